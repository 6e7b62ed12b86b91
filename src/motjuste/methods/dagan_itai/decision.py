"""The decision rule, and constraint propagation across a sentence (sections 3.2 and 3.3)."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array


@lru_cache(maxsize=8)
def _confidence_coefficient(alpha: float) -> float:
    return NormalDist().inv_cdf(1 - alpha)


def bound(n1: float, n2: float, alpha: float) -> float:
    """B: with confidence 1 - alpha, the log odds ratio ln(p1 / p2) is at least this."""
    if not (n1 and n2):
        n1, n2 = n1 + 0.5, n2 + 0.5
    return math.log(n1 / n2) - _confidence_coefficient(alpha) * math.sqrt(1 / n1 + 1 / n2)


@dataclass(frozen=True, eq=False)
class Constraint:
    """A source tuple: `counts[i, j]` is for candidate i of its first word and j of its second."""

    relation: str
    words: tuple[int, int]
    counts: Array
    weight: float = 1  # multiplies B
    decides: tuple[bool, bool] = (True, True)  # a word that it does not decide has one column
    shares: Array | float = 1  # multiply the counts

    @cached_property
    def evidence(self) -> Array:
        return self.counts * self.shares


class Decision(NamedTuple):
    constraint: Constraint
    chosen: dict[int, int]  # word: candidate
    n1: float
    n2: float
    bound: float  # weighted


class Propagation:
    """It decides the strongest tuple first, and looks again only at the tuples that it touches."""

    def __init__(self, alpha: float, theta: float, *, partial: bool) -> None:
        self.alpha, self.theta, self.partial = alpha, theta, partial
        self.chosen: dict[int, int] = {}
        self.decisions: list[Decision] = []
        self.constraints: list[Constraint] = []
        self._touching: dict[int, list[int]] = defaultdict(list)
        self._latest: dict[int, Decision] = {}
        self._queue: list[tuple[bool, float, int, int, Decision]] = []
        self._entries = 0

    def add(self, constraints: Iterable[Constraint]) -> None:
        """Take in more tuples, and decide all that can now be decided."""
        for constraint in constraints:
            for word in constraint.words:
                self._touching[word].append(len(self.constraints))
            self.constraints.append(constraint)
            self._consider(len(self.constraints) - 1)
        while self._queue:
            _, _, number, _, decision = heapq.heappop(self._queue)
            if self._latest.get(number) is decision:
                self.decisions.append(decision)
                self.chosen |= decision.chosen
                for other in {n for word in decision.chosen for n in self._touching[word]}:
                    self._consider(other)

    def touching(self, word: int) -> list[Constraint]:
        return [self.constraints[number] for number in self._touching.get(word, ())]

    def _consider(self, number: int) -> None:
        self._latest.pop(number, None)
        constraint = self.constraints[number]
        decision, is_partial = self.assess(constraint), False
        if decision and decision.bound <= self.theta and self.partial and len(decision.chosen) > 1:
            halves = (self.assess(constraint, only=side) for side in (0, 1))
            decision, is_partial = max(filter(None, halves), key=lambda half: half.bound), True
        if decision and decision.bound > self.theta:
            self._latest[number] = decision
            self._entries += 1
            heapq.heappush(
                self._queue, (is_partial, -decision.bound, number, self._entries, decision)
            )

    def assess(self, constraint: Constraint, only: int | None = None) -> Decision | None:
        """The best of the alternatives that are left, or None if nothing is left to decide.

        With `only`, that one of the two words is judged, each candidate by its best alternative.
        """
        counts, open_sides = constraint.evidence, []
        for side, word in enumerate(constraint.words):
            if constraint.decides[side] and word in self.chosen:
                counts = counts.take([self.chosen[word]], axis=side)
            elif only == 1 - side:
                counts = counts.max(axis=side, keepdims=True)
            elif counts.shape[side] > 1:
                open_sides.append(side)
        if not open_sides:
            return None
        n2, n1 = np.partition(counts.ravel(), -2)[-2:].tolist()
        best = divmod(int(counts.argmax()), counts.shape[1])
        chosen = {constraint.words[side]: best[side] for side in open_sides}
        # However low theta is set, a tie says nothing.
        strength = constraint.weight * bound(n1, n2, self.alpha) if n1 > n2 else -math.inf
        return Decision(constraint, chosen, n1, n2, strength)
