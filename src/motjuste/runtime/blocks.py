"""Work on arrays as long as a corpus, a block at a time, so that only results take memory."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import DTypeLike

from motjuste.core.arrays import Array, row_numbers
from motjuste.runtime import memory
from motjuste.runtime.spools import ArraySpool

BLOCK = 1 << 19  # elements
ByBlock = Callable[[slice], Array]


def blocks(size: int) -> Iterator[slice]:
    """There is always at least one block, even if it is empty."""
    return (slice(start, min(size, start + BLOCK)) for start in range(0, max(1, size), BLOCK))


def runs(starts: Array, size: int | None = None) -> Iterator[slice]:
    """Cut a ragged array into runs of whole rows, each of about `size` elements or a block."""
    size, rows = size or BLOCK, len(starts) - 1
    cuts = starts.searchsorted(np.arange(size, starts[-1], size, dtype=starts.dtype))
    return (slice(*ends) for ends in pairwise(np.unique([0, *cuts, rows]).tolist()))


def filled(size: int, dtype: DTypeLike, values: ByBlock) -> Array:
    if size <= BLOCK:
        return np.ascontiguousarray(values(slice(0, size)), dtype)
    array = memory.zeros(size, dtype)
    for block in blocks(size):
        array[block] = values(block)
    return array


def full(size: int, value: int) -> Array:
    """Make an array of 32-bit integers that all have this value."""
    array = memory.zeros(size, np.int32)
    array.fill(value)
    return array


def taken(table: Array, indexes: Array) -> Array:
    return filled(len(indexes), table.dtype, lambda block: table[indexes[block]])


def joined(parts: Iterable[Array], dtype: DTypeLike) -> Array:
    spool = ArraySpool(dtype)
    for part in parts:
        spool.append(part)
    return spool.whole()


def where(size: int, test: ByBlock) -> Array:
    """Find the places that pass `test`, as 32-bit integers. Widen them before multiplying."""
    return joined((block.start + np.flatnonzero(test(block)) for block in blocks(size)), np.int32)


def tally(parts: Iterable[Array], size: int) -> Array:
    """How often each number below `size` occurs. Negative ones do not count."""
    counts = np.zeros(size, np.int64)
    for part in parts:
        for block in blocks(len(part)):
            counts += np.bincount(part[block][part[block] >= 0], minlength=size)
    return counts


def narrowed(counts: Array) -> Array:
    """Do what `narrow` does, a block at a time."""
    return filled(len(counts), np.min_scalar_type(int(counts.max(initial=0))), counts.__getitem__)


def rows_of(starts: Array) -> Array:
    """Do what `row_numbers` does, a block at a time."""

    def rows(block: slice) -> Array:
        ends = np.array([block.start, block.stop], starts.dtype)
        first, end = starts.searchsorted(ends[0], "right") - 1, starts.searchsorted(ends[1])
        numbers: Array = row_numbers(starts[first : end + 1].clip(*ends)) + first
        return numbers

    size = int(starts[-1])
    return row_numbers(starts) if size <= BLOCK else filled(size, np.int32, rows)
