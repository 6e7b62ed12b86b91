"""The ranker's weights for every word, and the terms that they give in a context."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, ranges, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.features import VALUES
from motjuste.methods.combined.weight_index import WeightIndex

STEP = 1 / 32  # weights are stored as whole numbers of these
DIRECTION_STEP = 1 / 64
_TERM_STEPS = STEP * VALUES.astype(float)


class Hits(NamedTuple):
    """One row for each weight that applies."""

    words: Array
    columns: Array
    outcomes: Array  # places among the model's candidates for the word
    terms: Array
    weights: Array  # their places in the ranker's arrays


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

    @cached_property
    def _index(self) -> WeightIndex:
        return WeightIndex(self.arrays["features"], self.starts)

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
        known = np.flatnonzero(lemmas != UNKNOWN)
        places, firsts = self._index.find(lemmas[known], features[known])
        rows = places // features.shape[1]
        # Sorting a feature together with its word and column is far quicker than sorting indexes.
        packed = (rows << 40) | (firsts << 8) | (places - rows * features.shape[1])
        packed.sort(kind="stable")  # quick, since the words are in order already
        packed = packed.compress(np.diff(packed >> 8, prepend=-1) != 0)
        firsts = (packed >> 8) & 0xFFFFFFFF
        counts = self._index.counts.take(firsts)
        weights, packed = ranges(firsts, counts), packed.repeat(counts)
        columns = packed & 0xFF
        terms = self.arrays["weights"].take(weights) * _TERM_STEPS.take(columns)
        outcomes = self.arrays["outcomes"].take(weights)
        return Hits(known.take(packed >> 40), columns, outcomes, terms, weights)
