"""The translation table that both directions share.

Training for agreement gives the two directions the same expected count c(s, t), so one number a
cell serves both: t(t | s) = c / c(s) and t(s | t) = c / c(t). Each source word has its own small
hash table, which keeps the look-ups for one word of a sentence close together in memory.
"""

from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.runtime import memory
from motjuste.runtime.blocks import filled, where
from motjuste.statistics.kernel import kernel

EMPTY = -1
_FITS_IN_CACHE = 3_000_000  # word pairs
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing
_SHIFT = np.uint64(32)
_ONE = np.uint64(1)


class Table(NamedTuple):
    """Slot `n` is `keys[n, 0]`, a target word, and `counts[n, 1]`: two views of one array."""

    starts: Array  # of each source word's slots; their number is a power of two
    keys: Array
    counts: Array


def build_table(starts: Array, targets: Array, counts: Array) -> Table:
    """Hash the rows of a sparse matrix. Every row keeps an empty slot, whose count is 0."""
    room = 4 if len(targets) < _FITS_IN_CACHE else 1.5  # emptier rows end a look-up sooner
    sizes = 2 ** np.ceil(np.log2(room * np.diff(starts) + 1)).astype(np.int64)
    slot_starts = starts_of(sizes).astype(np.uint64)
    keys = memory.zeros((int(slot_starts[-1]), 2), np.int32)
    keys[:, 0] = EMPTY
    table = Table(slot_starts, keys, keys.view(np.float32))
    targets, counts = np.asarray(targets, np.int32), np.asarray(counts, np.float32)
    _insert(table, starts.astype(np.int64), targets, counts)
    return table


def table_rows(table: Table, counts: Array, least: float) -> tuple[Array, Array, Array]:
    """Data, columns and row starts of the pairs whose slot in `counts` holds `least` or more."""
    slots = where(len(counts), lambda b: (counts[b] >= least) & (table.keys[b, 0] != EMPTY))
    return (
        filled(len(slots), np.float32, lambda block: counts[slots[block]]),
        filled(len(slots), np.int32, lambda block: table.keys[slots[block], 0]),
        slots.searchsorted(table.starts.astype(slots.dtype)),
    )


@kernel
def _home(target: int, mask: np.uint64) -> np.uint64:
    return ((np.uint64(target) * _MULTIPLIER) >> _SHIFT) & mask


@kernel
def _insert(table: Table, starts: Array, targets: Array, counts: Array) -> None:
    keys, values = table.keys, table.counts
    for source in range(len(starts) - 1):
        first = table.starts[source]
        mask = table.starts[source + 1] - first - _ONE
        for cell in range(starts[source], starts[source + 1]):
            target, count = targets[cell], counts[cell]
            place = _home(target, mask)
            while keys[first + place, 0] != EMPTY:
                # The commoner pair takes the slot, so that most look-ups end at their first.
                if values[first + place, 1] < count:
                    target, keys[first + place, 0] = keys[first + place, 0], target
                    count, values[first + place, 1] = values[first + place, 1], count
                place = (place + _ONE) & mask
            keys[first + place, 0], values[first + place, 1] = target, count


@kernel
def look_up(table: Table, sources: Array, targets: Array, slots: Array, counts: Array) -> None:
    """Fill `slots[i, j]` and `counts[i, j]` for every pair of words in a sentence pair."""
    keys, values = table.keys, table.counts
    # With no branch in this first pass, the processor waits for many cache misses at once.
    for i in range(len(sources)):
        first = table.starts[sources[i]]
        mask = table.starts[sources[i] + 1] - first - _ONE
        for j in range(len(targets)):
            slot = first + _home(targets[j], mask)
            slots[i, j], counts[i, j] = slot, values[slot, 1]
    for i in range(len(sources)):
        first = table.starts[sources[i]]
        mask = table.starts[sources[i] + 1] - first - _ONE
        for j in range(len(targets)):
            slot = np.uint64(slots[i, j])
            while (keys[slot, 0] != targets[j]) & (keys[slot, 0] != EMPTY):
                slot = first + ((slot - first + _ONE) & mask)
                slots[i, j], counts[i, j] = slot, values[slot, 1]
