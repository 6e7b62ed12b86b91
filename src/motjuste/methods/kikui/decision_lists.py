"""Yarowsky's (1995) self-training of a decision list, from seeds."""

from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN

SITES = ("word to the left", "word to the right", "word nearby")  # Models store their order.
THRESHOLD = 3.0  # log odds that a rule needs
MOST_RULES = 200
_SMOOTHING = 0.25
_ROUNDS = 8


class Rules(NamedTuple):
    """A decision list, with its strongest rule first."""

    features: Array
    labels: Array
    strengths: Array


def collocations(words: Array, is_content: Array) -> Array:
    """[context, feature] from windows of word numbers: `word * len(SITES) + site`, or UNKNOWN."""
    middle, words = words.shape[1] // 2, words.astype(np.int64)
    nearby = np.sort(np.where(is_content, words, UNKNOWN), axis=1)
    nearby[:, 1:][nearby[:, 1:] == nearby[:, :-1]] = UNKNOWN
    values = np.hstack([words[:, middle - 1 : middle + 1], nearby])
    sites = np.minimum(np.arange(values.shape[1]), len(SITES) - 1)
    return np.where(values == UNKNOWN, UNKNOWN, values * len(SITES) + sites)


def self_train(features: Array, seeds: Array) -> Rules:
    """`seeds` labels some contexts. Each round labels all anew by the strongest rule they meet."""
    distinct, numbers = np.unique(features, return_inverse=True)
    numbers, labels, width = numbers.reshape(features.shape), seeds, int(seeds.max()) + 1
    for _ in range(_ROUNDS):
        known = labels != UNKNOWN
        cells = numbers[known] * width + labels[known, None]
        counts = np.bincount(cells.ravel(), minlength=len(distinct) * width).reshape(-1, width)
        best, top = counts.argmax(axis=1), counts.max(axis=1)
        strengths = np.log((top + _SMOOTHING) / (counts.sum(axis=1) - top + _SMOOTHING))
        strengths[distinct == UNKNOWN] = 0
        strongest = numbers[np.arange(len(numbers)), strengths[numbers].argmax(axis=1)]
        # Seeds hold where no rule speaks, so that a small usage is not lost in the first round.
        before, labels = labels, np.where(strengths[strongest] >= THRESHOLD, best[strongest], seeds)
        if np.array_equal(before, labels):
            break
    kept = np.argsort(-strengths, kind="stable")[
        : min(MOST_RULES, np.count_nonzero(strengths >= THRESHOLD))
    ]
    return Rules(distinct[kept], best[kept], strengths[kept])
