"""What window counts say of each word: its profile of neighbours, and short vectors of that."""

import numpy as np
from scipy.sparse import csr_array, hstack

from motjuste.core.arrays import Array, row_numbers
from motjuste.statistics.matrices import added, relation_matrix, row_blocks, transposed
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.vectors import unit_length
from motjuste.statistics.windows import BANDS

_ROLE_COLUMNS, _TOPIC_COLUMNS = 2_000, 6_000  # the commonest words
_TEACHERS = 20_000  # the commonest words set the axes
_POWER_STEPS = 3


def neighbour_counts(windows: PairCounts) -> csr_array:
    """Count how often each two words are near each other, in either order."""
    ordered = added(*(relation_matrix(windows, band) for band in sorted(set(BANDS.values()))))
    return added(ordered, transposed(ordered))


def role_vectors(windows: PairCounts, rows: int, dimensions: int, seed: int) -> Array:
    """Words that stand between the same words get like vectors."""
    bands = (relation_matrix(windows, BANDS[distance]) for distance in (1, 2))
    sides = [side[:rows, :_ROLE_COLUMNS] for band in bands for side in (band, transposed(band))]
    return _reduced(hstack(sides, "csr"), dimensions, seed)


def topic_vectors(windows: PairCounts, rows: int, dimensions: int, seed: int) -> Array:
    return _reduced(neighbour_counts(windows)[:rows, :_TOPIC_COLUMNS], dimensions, seed)


def _reduced(counts: csr_array, dimensions: int, seed: int) -> Array:
    """Reduce positive association to unit vectors by randomised SVD (Halko et al. 2011)."""
    shares = counts.sum(axis=0) ** 0.75
    total, lengths = max(1, shares.sum()), np.zeros(counts.shape[0], np.float32)
    for block, part in row_blocks(counts):
        rows = row_numbers(part.indptr)
        expected = part.sum(axis=1)[rows] * shares[part.indices] / total
        part.data = np.log((part.data + 0.5) / (expected + 0.5)).clip(0).astype(np.float32)
        lengths[block] = np.sqrt(part.power(2).sum(axis=1))
        cells = slice(*counts.indptr[[block.start, block.stop]])
        counts.data[cells] = part.data / np.maximum(lengths[block], 1e-9)[rows]
    teachers = counts[:_TEACHERS]
    axes = np.random.default_rng(seed).normal(size=(counts.shape[1], dimensions + 10))
    for _ in range(_POWER_STEPS + 1):
        axes = np.linalg.qr(teachers.T @ (teachers @ axes.astype(np.float32)))[0]
    _, values, turn = np.linalg.svd(teachers @ axes, full_matrices=False)
    size = np.count_nonzero(values[:dimensions] > 1e-4)
    vectors = unit_length(counts @ (axes @ turn[:size].T / np.sqrt(values[:size])))
    return unit_length((vectors - vectors[:_TEACHERS].mean(axis=0)) * (lengths > 0)[:, None])
