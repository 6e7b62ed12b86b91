"""Whether a word and its candidate stand in like places, though function words have no entries.

Role vectors mostly tell which function words go beside a word. Canonical correlation (Hotelling
1936) over the likely pairs of the dictionary puts those of the two languages in one space.
"""

import numpy as np
from scipy.sparse import csr_array

from motjuste.core.arrays import Array
from motjuste.statistics.vectors import unit_length

_RIDGE = 1.0
_BLOCK = 10_000  # pairs


def role_cosines(
    ours: Array, theirs: Array, sources: Array, targets: Array, weights: Array
) -> Array:
    """Give the cosine of `ours[source]` and `theirs[target]` for each pair, in the shared space.

    It is 0 where either word has no vector. `weights` say how much each pair shapes that space.
    """
    cosines = np.zeros(len(sources))
    has_ours, has_theirs = (np.flatnonzero(vectors.any(axis=1)) for vectors in (ours, theirs))
    known = np.flatnonzero(np.isin(sources, has_ours) & np.isin(targets, has_theirs))
    if not weights[known].any():
        return cosines
    shares = (weights[known] / weights[known].sum()).astype(np.float32)
    pairs = csr_array((shares, (sources[known], targets[known])), (len(ours), len(theirs)))
    ridge = _RIDGE * float(shares @ shares)
    ours = _whitened(ours, pairs.sum(axis=1), ridge)
    theirs = _whitened(theirs, pairs.sum(axis=0), ridge)
    left, correlations, right = np.linalg.svd(ours.T @ (pairs @ theirs), full_matrices=False)
    ours = unit_length(ours @ (left * correlations))
    theirs = unit_length(theirs @ (right.T * correlations))
    for block in np.split(known, range(_BLOCK, len(known), _BLOCK)):
        cosines[block] = np.einsum("pd,pd->p", ours[sources[block]], theirs[targets[block]])
    return cosines


def _whitened(vectors: Array, shares: Array, ridge: float) -> Array:
    centred = vectors.astype(np.float32) - (shares @ vectors).astype(np.float32)
    variances, axes = np.linalg.eigh((centred.T * shares) @ centred)
    whitened: Array = centred @ (axes / np.sqrt(variances + ridge))
    return whitened
