"""Gather the scores of every kind of evidence, weigh them, and say what weighed most."""

from collections.abc import Sequence

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.methods.base import Reason
from motjuste.methods.combined.calibration import softmax
from motjuste.methods.combined.evidence.base import SHOWN, Contrast, Contribution, Finding, Unworded
from motjuste.methods.combined.evidence.registry import EVIDENCE
from motjuste.methods.combined.learnt import Learnt
from motjuste.methods.combined.slots import AskedWords, Slots
from motjuste.methods.combined.weights import LINKED, beside_encoder, unpack_weights
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word

UNSEEN_ODDS = 0.01  # A candidate that only the caller knows keeps these odds against the best.
HALF_LINKED = 10  # A word with this many links takes half of each of a score's two weights.


class Scorer(Learnt):
    """A model's tables and weights. Evidence that has no weight is not gathered."""

    def __init__(self, knowledge: Knowledge, arrays: Arrays) -> None:
        super().__init__(knowledge, arrays)
        self.weights = unpack_weights(section("weights", arrays))
        if knowledge.has_encoder:
            fitted = section("weights", knowledge.matcher.tuning)
            constants = beside_encoder(self.weights, has_profiles="profiles.starts" in arrays)
            self.weights = unpack_weights(fitted) if fitted else constants
        weighted = {name.removesuffix(LINKED) for name, weight in self.weights.items() if weight}
        self.evidence = [
            evidence
            for evidence in EVIDENCE
            if evidence.is_available(knowledge, arrays) and weighted.intersection(evidence.scores)
        ]

    def score(self, passage: Passage, words: Sequence[Word]) -> "Scores":
        scoring = PassageScorer(self, passage, words)
        return scoring.score(Slots(scoring.asked, slice(None)))

    def probabilities(self, passage: Passage, words: Sequence[Word]) -> Array:
        return self.score(passage, words).probabilities()


class PassageScorer:
    """It scores one passage's words, any run of them at a time."""

    def __init__(self, scorer: Scorer, passage: Passage, words: Sequence[Word]) -> None:
        self.asked, self._weights = AskedWords(passage, words, scorer.guesser), scorer.weights
        self._evidence = [evidence(scorer, self.asked) for evidence in scorer.evidence]

    def score(self, slots: Slots) -> "Scores":
        return Scores(slots, [evidence.weigh(slots) for evidence in self._evidence], self._weights)


class Scores:
    def __init__(self, slots: Slots, findings: list[Finding], weights: dict[str, float]) -> None:
        self.slots, self._findings, self._weights = slots, findings, weights
        self.by_name = {name: s for finding in findings for name, s in finding.scores.items()}
        links = np.bincount(slots.words, slots.links)[slots.words]
        self._linkedness = links / (links + HALF_LINKED)
        self.totals: Array = np.zeros(slots.size)
        for name, column in self.columns().items():
            self.totals += weights.get(name, 0) * column
        self._lifts = _lifts(slots, self.totals)
        self.totals += self._lifts

    def probabilities(self) -> Array:
        return softmax(self.totals, self.slots.starts)

    def columns(self) -> dict[str, Array]:
        """Give the values that each weight multiplies, under the weight's name."""
        columns = dict(self.by_name)
        for name, score in self.by_name.items():
            if name + LINKED in self._weights:
                columns[name + LINKED] = score * self._linkedness
                columns[name] = score * (1 - self._linkedness)
        return columns

    def reasons(self, number: int, word: Word) -> list[Reason]:
        """The reasons' `log_odds` add up to those of the best candidate against the next."""
        if len(word.candidates) == 1:
            return []
        start, end = self.slots.starts[number : number + 2].tolist()
        best, rival = (-self.totals[start:end]).argsort(kind="stable")[:2].tolist()
        names, share = (word.candidates[best], word.candidates[rival]), self._linkedness.item(start)
        weights = {name: self._weights.get(name, 0) for name in self.by_name}
        for name, weight in weights.items():
            weights[name] += share * (self._weights.get(name + LINKED, weight) - weight)
        contrast = Contrast(number, word, (start + best, start + rival), names, weights)
        parts = [part for finding in self._findings for part in finding.explain(contrast)]
        if lift := float(self._lifts[start + best] - self._lifts[start + rival]):
            wording = f"since “{names[1]}”, never seen for this word, cannot be ruled out"
            parts.append(Contribution(lift, wording, [], is_always_shown=True))
        others = sorted((p for p in parts if not p.is_always_shown), key=lambda p: -abs(p.log_odds))
        shown = [
            part.worded(part.log_odds) if isinstance(part, Unworded) else part
            for part in (*others[:SHOWN], *(part for part in parts if part.is_always_shown))
        ]
        if rest := others[SHOWN:]:
            wording = f"from {len(rest)} smaller contribution" + "s" * (len(rest) > 1)
            shown.append(Contribution(sum(part.log_odds for part in rest), wording, []))
        return [
            Reason(
                f"{part.log_odds:+.2f} {part.wording}",
                part.tokens,
                {"log_odds": round(float(part.log_odds), 4), "for": names[0], "against": names[1]},
            )
            for part in shown
        ]


def _lifts(slots: Slots, totals: Array) -> Array:
    """Raise the unseen candidates to their least odds. They keep their order, and none passes."""
    lifts = np.zeros(slots.size)
    if len(unseen := np.flatnonzero(slots.is_unseen)):
        gaps = np.maximum.reduceat(totals, slots.starts[:-1])[slots.words[unseen]] - totals[unseen]
        lifted = np.logaddexp(np.log1p(-UNSEEN_ODDS), np.log(UNSEEN_ODDS) + gaps)
        lifts[unseen] = lifted * (gaps > 0)
    return lifts
