"""A word's candidates as rows of the target vectors."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.knowledge import Knowledge
from motjuste.statistics.vectors import WordVectors

MOST_ALTERNATIVES = 20  # the commonest; an inverted dictionary may give hundreds
NEVER_USED = "no decision: the target text never uses any candidate"


class Alternatives(NamedTuple):
    places: Array  # among the candidates
    rows: Array

    def spread(self, scores: Array, size: int) -> list[float]:
        """Give scores to all `size` candidates. Those without a vector rank last."""
        spread = np.full(size, -1.0)
        spread[self.places] = scores
        return [float(score) for score in spread]


class AlternativeFinder:
    def __init__(self, knowledge: Knowledge, vectors: WordVectors) -> None:
        self._knowledge = knowledge
        self.vectors = vectors
        self.of = lru_cache(maxsize=1 << 16)(self._find)

    def candidates(self, source: int) -> tuple[str, ...]:
        """The candidates of the source word with this number, in any part of speech."""
        return self._knowledge.translations(self._knowledge.source.lemmas[source], "").candidates

    def _find(self, candidates: Sequence[str]) -> Alternatives:
        target = self._knowledge.target
        numbers = np.array([*map(target.number, candidates)], np.int64)
        rows = self.vectors.rows(numbers)
        places = np.flatnonzero(rows != UNKNOWN)
        commonest = np.argsort(-target.counts[numbers[places]].astype(np.int64), kind="stable")
        places = places[commonest[:MOST_ALTERNATIVES]]
        return Alternatives(places, rows[places])
