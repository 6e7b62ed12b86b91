"""Accuracy, applicability, precision and SemEval's "best", with bootstrap intervals.

Words of one sentence are not independent, so whole sentences are resampled. Every method gets the
same resamples, which is what makes the comparison of two methods paired.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import fold

RESAMPLES = 2_000
CONFIDENCE = 0.95
_ONE_SIDED_95 = 1.65  # as Dagan and Itai round it

WORDS, ANSWERED, RIGHT, VOTES = range(4)
MEASURES = {
    "accuracy": (RIGHT, WORDS),  # an abstention is wrong
    "applicability": (ANSWERED, WORDS),
    "precision": (RIGHT, ANSWERED),
    "best": (VOTES, WORDS),
}


@dataclass(frozen=True)
class Judgements:
    """What one method did on each labelled word."""

    table: Array  # [word, WORDS to VOTES]
    sentences: Array  # [word]
    probabilities: Array  # [word]; NaN where there is none

    @classmethod
    def of(
        cls,
        choices: Sequence[str | None],
        golds: Sequence[Mapping[str, float]],
        sentences: Sequence[int],
        probabilities: Sequence[float | None] = (),
    ) -> "Judgements":
        rows = []
        for choice, gold in zip(choices, golds, strict=True):
            votes = sum(n for word, n in gold.items() if choice and fold(word) == fold(choice))
            rows.append((1, choice is not None, votes > 0, votes / sum(gold.values())))
        numbers = np.unique(sentences, return_inverse=True)[1]
        return cls(
            np.array(rows, float), numbers, np.array(probabilities or [None] * len(rows), float)
        )

    def resample(self, seed: int) -> Array:
        """Column totals: first of the words themselves, then of each resample."""
        by_sentence = np.stack([np.bincount(self.sentences, c) for c in self.table.T], axis=1)
        size, random = len(by_sentence), np.random.default_rng(seed)
        draws = (
            np.bincount(random.integers(size, size=size), minlength=size) for _ in range(RESAMPLES)
        )
        return np.array([by_sentence.sum(axis=0), *(draw @ by_sentence for draw in draws)])


def percentages(totals: Array, measure: str) -> Array:
    part, whole = MEASURES[measure]
    rates: Array = 100 * totals[:, part] / np.maximum(totals[:, whole], 1)
    return rates


def estimate(values: Array) -> tuple[float, list[float]]:
    """The observed value, which comes first, and the percentile interval of the rest."""
    tail = (1 - CONFIDENCE) / 2
    interval = np.quantile(values[1:], [tail, 1 - tail])
    return round(float(values[0]), 2), [round(float(end), 2) for end in interval]


def p_value(differences: Array, groups: int) -> float:
    """Two-sided: how often resamples, centred on no difference, stray as far as observed."""
    observed, resampled = differences[0], differences[1:]
    as_far = np.count_nonzero(np.abs(resampled - observed) >= abs(observed) - 1e-9)
    # A few groups resample into much the same, but may all agree by chance.
    return round(max(float(as_far + 1) / (len(resampled) + 1), 0.5 ** (groups - 1)), 4)


def two_by_two(method: Judgements, baseline: Judgements) -> dict[str, Any]:
    """Dagan and Itai's Table 2, on the words that `method` answers, with their one-sided bounds."""
    answered = method.table[:, ANSWERED] > 0
    ours, theirs = (judgements.table[answered, RIGHT] > 0 for judgements in (method, baseline))
    table = [[int(np.count_nonzero(a & b)) for b in (theirs, ~theirs)] for a in (ours, ~ours)]
    size, z = max(1, len(ours)), _ONE_SIDED_95
    precision, won, lost = sum(table[0]) / size, table[0][1] / size, table[1][0] / size
    spread = won * (1 - won) + lost * (1 - lost) + 2 * won * lost
    return {
        "table": table,
        "precision_at_least": round(precision - z * (precision * (1 - precision) / size) ** 0.5, 4),
        "gain_at_least": round(won - lost - z * (spread / size) ** 0.5, 4),
    }


def calibration_error(judgements: Judgements) -> float | None:
    """The mean gap, in points, between probability and precision, over ten bins of probability."""
    answered = ~np.isnan(judgements.probabilities)
    if not answered.any():
        return None
    probabilities, right = judgements.probabilities[answered], judgements.table[answered, RIGHT]
    gaps = np.bincount(np.minimum(10 * probabilities, 9).astype(int), probabilities - right)
    return round(float(100 * np.abs(gaps).sum() / len(right)), 2)
