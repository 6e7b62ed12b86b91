"""The ranker's weights for every word, and the terms that they give in a context."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, ranges, row_numbers, starts_of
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
        # A feature counts once, as in training.
        order = np.argsort(features, axis=1, kind="stable")
        ordered = np.take_along_axis(features, order, axis=1)
        is_first = np.diff(ordered, axis=1, prepend=np.uint32(ABSENT)) != 0
        words, places = np.nonzero(is_first & (lemmas != UNKNOWN)[:, None])
        wanted, low, high = (
            ordered[words, places],
            np.zeros(len(words), int),
            np.zeros(len(words), int),
        )
        by_lemma = np.argsort(lemmas[words], kind="stable")
        for group in np.split(by_lemma, np.flatnonzero(np.diff(lemmas[words][by_lemma])) + 1):
            if len(group):
                lemma = lemmas[words[group[0]]]
                start, row = (
                    self.starts[lemma],
                    self.arrays["features"][slice(*self.starts[lemma : lemma + 2])],
                )
                low[group] = start + row.searchsorted(wanted[group])
                high[group] = start + row.searchsorted(wanted[group], "right")
        cells, owners = ranges(low, high - low), row_numbers(starts_of(high - low))
        columns = order[words, places][owners]
        terms = self.arrays["weights"][cells] * STEP * VALUES[columns]
        return Hits(
            words[owners],
            columns,
            self.arrays["outcomes"][cells].astype(int),
            terms,
            self.arrays["seen"][cells],
        )
