"""Buckshot clustering (Cutting et al. 1992), and the centres of its clusters."""

import math

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from motjuste.core.arrays import Array
from motjuste.statistics.vectors import unit_length

_ASSIGNMENTS = 3


def buckshot(vectors: Array, count: int, random: np.random.Generator) -> Array:
    """The cluster of each unit vector, numbered from 0; there may be fewer than `count`.

    Group-average agglomeration of a sample of √(count × n) gives the first centroids.
    """
    size = min(len(vectors), max(2, math.isqrt(count * len(vectors))))
    members = vectors[random.choice(len(vectors), size, replace=False)]
    if size < 2:
        return np.zeros(len(vectors), np.int64)
    distances = (1 - members @ members.T)[np.triu_indices(size, 1)].clip(0)
    labels = fcluster(linkage(distances, "average"), count, "maxclust")
    for _ in range(_ASSIGNMENTS):
        centroids = unit_length((labels == np.unique(labels)[:, None]).astype(np.float32) @ members)
        members, labels = vectors, (vectors @ centroids.T).argmax(axis=1)
    return np.unique(labels, return_inverse=True)[1]


def central(directions: Array, vectors: Array, members: Array, share: float) -> Array:
    """That share of the members whose directions lie closest to the centroid of their vectors."""
    closeness = directions[members] @ vectors[members].sum(axis=0)
    return members[np.argsort(-closeness, kind="stable")[: math.ceil(share * len(members))]]
