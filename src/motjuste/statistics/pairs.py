"""Counts of (relation, word, word), as sorted keys: counted by shard, found by binary search."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from motjuste.core.arrays import Array, Arrays, narrow
from motjuste.core.vocabulary import UNKNOWN

Counted = tuple[Array, Array]  # distinct keys in order, and their counts


def pair_keys(relations: Array | int, firsts: Array, seconds: Array, size: int) -> Array:
    """One integer for each triple; `size` is the number of words."""
    keys: Array = (np.asarray(relations, np.int64) * size + firsts) * size + seconds
    return keys


def count_keys(keys: Array) -> Counted:
    distinct, counts = np.unique(keys, return_counts=True)
    return distinct, counts


def merge_counts(shards: Iterable[Counted]) -> Counted:
    """Merge parts of like size, so that no count is copied more than a logarithm of times."""
    stack: list[Counted] = [(np.empty(0, np.int64), np.empty(0, np.int64))]
    for shard in shards:
        stack.append(shard)
        while len(stack) > 1 and len(stack[-2][0]) <= 2 * len(stack[-1][0]):
            stack.append(_merge(stack.pop(), stack.pop()))
    while len(stack) > 1:
        stack.append(_merge(stack.pop(), stack.pop()))
    return stack[0]


def _merge(one: Counted, other: Counted) -> Counted:
    keys, counts = np.concatenate([one[0], other[0]]), np.concatenate([one[1], other[1]])
    order = np.argsort(keys, kind="stable")  # linear for two sorted runs
    keys = keys[order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[firsts], np.add.reduceat(counts[order], firsts) if len(keys) else counts


@dataclass(frozen=True, eq=False)
class PairCounts:
    keys: Array
    counts: Array
    size: int

    @classmethod
    def merged(cls, shards: Iterable[Counted], size: int, min_count: int = 1) -> "PairCounts":
        keys, counts = merge_counts(shards)
        kept = counts >= min_count
        return cls(keys[kept], narrow(counts[kept]), size)

    def count(self, relations: Array | int, firsts: Array, seconds: Array) -> Array:
        """The arguments broadcast. Anything UNKNOWN has count 0."""
        keys = pair_keys(relations, firsts, seconds, self.size)
        if not len(self.keys):
            return np.zeros(keys.shape, np.int64)
        places = np.minimum(self.keys.searchsorted(keys), len(self.keys) - 1)
        known = (firsts != UNKNOWN) & (seconds != UNKNOWN)
        return np.where(known & (self.keys[places] == keys), self.counts[places], 0).astype(
            np.int64
        )

    def cells(self, relation: int) -> tuple[Array, Array, Array]:
        """The first words, second words and counts of one relation."""
        low, high = self.keys.searchsorted(np.array([relation, relation + 1]) * self.size**2)
        firsts, seconds = np.divmod(self.keys[low:high] - relation * self.size**2, self.size)
        return firsts, seconds, self.counts[low:high].astype(np.int64)

    def to_arrays(self) -> Arrays:
        return {"keys": self.keys, "counts": self.counts}

    @classmethod
    def from_arrays(cls, arrays: Arrays, size: int) -> "PairCounts":
        return cls(arrays["keys"], arrays["counts"], size)
