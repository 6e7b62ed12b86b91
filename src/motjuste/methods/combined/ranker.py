"""The ranker's weights for every word, and the terms that they give in a context."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, ranges, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.features import ABSENT, VALUES

STEP = 1 / 32  # weights are stored as whole numbers of these
DIRECTION_STEP = 1 / 64


class Hits(NamedTuple):
    """One row for each weight that applies."""

    words: Array
    columns: Array
    outcomes: Array  # places among the model's candidates for the word
    terms: Array
    seen: Array  # how often training had the feature with that translation


class Ranker:
    """Rows by source word; in each, `features` ascend, and repeat for several outcomes.

    If it has vectors, each word also has a row of `directions`, one for each outcome.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays

    @cached_property
    def starts(self) -> Array:
        return starts_of(self.arrays["sizes"])

    @cached_property
    def direction_starts(self) -> Array:
        return starts_of(self.arrays["direction_sizes"])

    def direction_rows(self, lemma: int) -> dict[int, int]:
        """By outcome."""
        rows = range(*self.direction_starts[lemma : lemma + 2]) if lemma != UNKNOWN else ()
        return {int(self.arrays["direction_outcomes"][row]): row for row in rows}

    def directions(self, rows: Array) -> Array:
        """Zero for UNKNOWN."""
        found = np.zeros((len(rows), self.arrays["directions"].shape[1]), np.float32)
        found[rows != UNKNOWN] = self.arrays["directions"][rows[rows != UNKNOWN]]
        return found * np.float32(DIRECTION_STEP)

    def hits(self, lemmas: Array, features: Array) -> Hits:
        """In the order of their words. A feature counts once, as in training."""
        words = np.flatnonzero(lemmas != UNKNOWN)
        words = words[np.argsort(lemmas[words], kind="stable")]
        # Sorting a feature together with its column is far quicker than sorting indexes.
        packed = features[words].astype(np.uint64) << 8 | np.arange(features.shape[1], dtype="u8")
        packed.sort(axis=1)
        ordered = (packed >> 8).astype(np.uint32)
        is_first = np.diff(ordered, axis=1, prepend=np.uint32(ABSENT)) != 0
        wanted, columns, sizes = (
            ordered[is_first],
            packed[is_first].astype(np.uint8),
            is_first.sum(axis=1),
        )

        stored, low = self.arrays["features"], np.zeros(len(wanted), np.int64)
        used, firsts = np.unique(lemmas[words], return_index=True)
        bounds = starts_of(sizes)[[*firsts, len(words)]]
        rows = zip(self.starts[used].tolist(), self.starts[used + 1].tolist(), strict=True)
        for (start, end), (first, last) in zip(rows, pairwise(bounds.tolist()), strict=True):
            low[first:last] = stored[start:end].searchsorted(wanted[first:last])
        low += np.repeat(self.starts[used], np.diff(bounds))
        ends = np.repeat(self.starts[used + 1], np.diff(bounds))

        # A feature's weights, one for each of a few outcomes, lie together.
        found, counts = np.arange(len(low)), np.zeros(len(low), np.int64)
        while len(found := found[low[found] + counts[found] < ends[found]]):
            found = found[stored[low[found] + counts[found]] == wanted[found]]
            counts[found] += 1
        owners, found = np.repeat(words, sizes), np.flatnonzero(counts)
        found = found[np.argsort(owners[found], kind="stable")]
        cells, found = ranges(low[found], counts[found]), np.repeat(found, counts[found])
        terms = self.arrays["weights"][cells] * STEP * VALUES[columns[found]]
        outcomes = self.arrays["outcomes"][cells].astype(int)
        return Hits(owners[found], columns[found], outcomes, terms, self.arrays["seen"][cells])
