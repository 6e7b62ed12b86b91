"""Where a word's features lie among the ranker's, found without a search.

A word's stored features are hashes in ascending order, so the leading bits of one say about where
it would be. Those bits number a *cell*, and some neighbouring cells make a *bucket*. Most features
of a context have no weight, and an empty cell says so in one step.
"""

import numpy as np

from motjuste.core.arrays import Array, ranges, starts_of
from motjuste.methods.combined.ranker.features import ABSENT

_CELL_BITS = 4  # a bucket has 2 ** this many cells, and holds a weight or two
_HASH_BITS = 32


class WeightIndex:
    """A word is entered when it is first met, so a short text pays for its own words alone."""

    def __init__(self, features: Array, starts: Array) -> None:
        self._features, self._starts = features, starts
        bits = np.log2(np.diff(starts).clip(1)).astype(np.int64) + _CELL_BITS
        self._shifts = (_HASH_BITS - bits).clip(0).astype(np.uint32)
        self._first_cells = starts_of(1 << bits)
        self._is_entered = np.zeros(len(bits), bool)
        self._is_filled = np.zeros(self._first_cells[-1], bool)
        self._buckets = np.zeros(len(self._is_filled) >> _CELL_BITS, np.uint32)  # first weights
        # A feature has weights for several outcomes. Their number is kept at the first of them.
        self.counts = np.zeros(len(features), np.uint16)

    def find(self, lemmas: Array, features: Array) -> tuple[Array, Array]:
        """Give the flat place of each stored one of `features[word, column]`, and first weight."""
        self._enter(np.unique(lemmas[~self._is_entered[lemmas]]))
        cells = self._cells(lemmas[:, None], features).ravel()
        places = np.flatnonzero(self._is_filled.take(cells) & (features != ABSENT).ravel())
        wanted = features.take(places)
        weights = self._buckets.take(cells.take(places) >> _CELL_BITS).astype(np.int64)
        behind = np.flatnonzero(self._features.take(weights) < wanted)
        ends = self._starts[lemmas + 1].take(places // features.shape[1])
        while len(behind):
            ahead = weights.take(behind)
            ahead += self.counts.take(ahead)
            inside = np.flatnonzero(ahead < ends.take(behind))
            behind, ahead = behind.take(inside), ahead.take(inside)
            weights[behind] = ahead
            behind = behind.compress(self._features.take(ahead) < wanted.take(behind))
        found = np.flatnonzero(self._features.take(weights) == wanted)
        return places.take(found), weights.take(found)

    def _cells(self, lemmas: Array, features: Array) -> Array:
        cells: Array = (features >> self._shifts[lemmas]).astype(np.int64)
        cells += self._first_cells[lemmas]
        return cells

    def _enter(self, lemmas: Array) -> None:
        """Threads may do this together, since a place is only ever given one value."""
        sizes = self._starts[lemmas + 1] - self._starts[lemmas]
        weights = ranges(self._starts[lemmas], sizes)
        features = self._features[weights]
        cells = self._cells(lemmas.repeat(sizes), features)
        self._is_filled[cells] = True
        buckets = cells >> _CELL_BITS
        opens_bucket = np.diff(buckets, prepend=-1) != 0
        self._buckets[buckets[opens_bucket]] = weights[opens_bucket]
        firsts = np.flatnonzero(opens_bucket | (np.diff(features, prepend=np.uint32(0)) != 0))
        self.counts[weights[firsts]] = np.diff(firsts, append=len(weights))
        self._is_entered[lemmas] = True
