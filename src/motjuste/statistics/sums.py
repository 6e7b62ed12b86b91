"""Sums of vectors over the words of many windows."""

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.vocabulary import UNKNOWN

_WORTH_SCIPY = 5_000  # cells; for fewer, its import takes longer than the sums


def row_sums(table: Array, rows: Array) -> Array:
    """[window, dimension]: the sum of `table[row]` over each window's `rows` but UNKNOWN.

    Both ways add in the same order, so a sum does not depend on the size of its batch.
    """
    present = rows != UNKNOWN
    if np.count_nonzero(present) < _WORTH_SCIPY:
        sums = np.zeros((len(rows), table.shape[1]), np.float32)
        for window, own in enumerate(rows):
            sums[window] = table[own[present[window]]].sum(axis=0, dtype=np.float32)
        return sums
    from scipy.sparse import csr_array

    columns, starts = rows[present], starts_of(present.sum(axis=1))
    counts = csr_array((np.ones(len(columns), "f4"), columns, starts), (len(rows), len(table)))
    return np.asarray(counts @ table.astype(np.float32, copy=False))
