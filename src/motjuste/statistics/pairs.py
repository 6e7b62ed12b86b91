"""Counts of (relation, word, word), as sorted keys: counted by shard, found by binary search."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from motjuste.core.arrays import Array, Arrays
from motjuste.core.vocabulary import UNKNOWN
from motjuste.runtime.blocks import blocks, narrowed
from motjuste.runtime.spools import ArraySpool

Counted = tuple[Array, Array]  # distinct keys in order, and their counts


def pair_keys(relations: Array | int, firsts: Array, seconds: Array, size: int) -> Array:
    """One integer for each triple; `size` is the number of words."""
    keys: Array = (np.asarray(relations, np.int64) * size + firsts) * size + seconds
    return keys


def count_keys(keys: Array) -> Counted:
    distinct, counts = np.unique(keys, return_counts=True)
    return distinct, counts


def sum_keys(keys: Array, counts: Array) -> Counted:
    """Add up the counts of equal keys, and sort the keys."""
    order = np.argsort(keys, kind="stable")  # linear for two sorted runs
    keys = keys[order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[firsts], np.add.reduceat(counts[order], firsts) if len(keys) else counts


def merge_counts(shards: Iterable[Counted]) -> Counted:
    """Merge parts of like size, so that no count is copied more than a logarithm of times.

    Under a budget of memory, this is a merge sort of files.
    """
    stack: list[Counted] = [(np.empty(0, np.int64), np.empty(0, np.int64))]
    for shard in shards:
        stack.append(shard)
        while len(stack) > 1 and len(stack[-2][0]) <= 2 * len(stack[-1][0]):
            stack.append(_joined(_merged(stack.pop(), stack.pop())))
    while len(stack) > 1:
        stack.append(_joined(_merged(stack.pop(), stack.pop())))
    return stack[0]


def _merged(*parts: Counted) -> Iterator[Counted]:
    """Merge a range of keys at a time, so that memory holds at most a block of each part."""
    cuts = sorted(keys[b.start] for keys, _ in parts for b in blocks(len(keys)) if b.start)
    bounds = [[0, *keys.searchsorted(np.array(cuts, keys.dtype)), len(keys)] for keys, _ in parts]
    for ends in zip(*map(pairwise, bounds), strict=True):
        pieces = [
            (k[low:high], c[low:high]) for (k, c), (low, high) in zip(parts, ends, strict=True)
        ]
        yield sum_keys(*map(np.concatenate, zip(*pieces, strict=True)))


def _joined(parts: Iterable[Counted]) -> Counted:
    keys, counts = ArraySpool(np.int64), ArraySpool(np.int64)
    for part in parts:
        keys.append(part[0])
        counts.append(part[1])
    return keys.whole(), counts.whole()


@dataclass(frozen=True, eq=False)
class PairCounts:
    keys: Array
    counts: Array
    size: int

    @classmethod
    def merged(cls, shards: Iterable[Counted], size: int, min_count: int = 1) -> "PairCounts":
        keys, counts = merge_counts(shards)
        table = cls(keys, narrowed(counts), size)
        return table.only(lambda _, counts: counts >= min_count) if min_count > 1 else table

    @classmethod
    def in_order(cls, parts: Iterable[Counted], size: int) -> "PairCounts":
        """Join parts whose keys already ascend from each part to the next."""
        keys, counts = _joined(parts)
        return cls(keys, narrowed(counts), size)

    def only(self, test: Callable[[Array, Array], Array]) -> "PairCounts":
        """The pairs that pass a test of their keys and counts."""
        parts = ((self.keys[block], self.counts[block]) for block in blocks(len(self.keys)))
        tested = ((keys, counts, test(keys, counts)) for keys, counts in parts)
        return self.in_order(((keys[ok], counts[ok]) for keys, counts, ok in tested), self.size)

    def count(self, relations: Array | int, firsts: Array, seconds: Array) -> Array:
        """The arguments broadcast. Anything UNKNOWN has count 0."""
        keys = pair_keys(relations, firsts, seconds, self.size)
        if not len(self.keys):
            return np.zeros(keys.shape, np.int64)
        places = np.minimum(self.keys.searchsorted(keys), len(self.keys) - 1)
        known = (firsts != UNKNOWN) & (seconds != UNKNOWN)
        is_found = known & (self.keys[places] == keys)
        return np.where(is_found, self.counts[places], 0).astype(np.int64)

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
