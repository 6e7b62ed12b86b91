"""What `tuples` and `window` share: all but where the counts come from."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from motjuste.methods.base import Method, Ranking, Reason
from motjuste.methods.dagan_itai.decision import Constraint, Propagation
from motjuste.methods.dagan_itai.relations import SourceTuple
from motjuste.methods.dagan_itai.sentence import Sentence
from motjuste.methods.dagan_itai.table import explain_sentence
from motjuste.methods.options import option
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word


@dataclass(frozen=True)
class DecisionOptions:
    alpha: float = option(0.1, 1e-9, 0.5, selection=True)
    theta: float = option(0.2, -10, 100, selection=True)
    partial: bool = option(True, selection=True)  # decide one word of a tuple, if not both
    weights: bool = option(True, selection=True)  # trust some relations less
    shared: bool = option(True, selection=True)  # discount targets that translate many words


Options = TypeVar("Options", bound=DecisionOptions)
# Each stage sees only the words that the stages before it left open.
Stage = Callable[[Sentence, Propagation], Iterable[Constraint]]


class TargetWordSelection(Method[Options]):
    gives_probabilities = False

    @abstractmethod
    def source_tuples(
        self, passage: Passage, words: Sequence[Word], owners: list[int]
    ) -> Iterable[SourceTuple]: ...

    @abstractmethod
    def stages(self) -> list[Stage]: ...

    def rank(self, passage: Passage, words: Sequence[Word], *, explain: bool) -> list[Ranking]:
        everything, owners = passage.with_context(words)
        places = passage.text.sentence_numbers[[word.first for word in everything]].tolist()
        sentences: dict[int, Sentence] = {}
        for number, place in enumerate(places):
            if number < len(words) and place not in sentences:
                sentences[place] = Sentence(passage, everything)
            if place in sentences:
                sentences[place].numbers.append(number)
        for found in dict.fromkeys(self.source_tuples(passage, everything, owners.tolist())):
            if (place := places[found.head]) in sentences:
                sentences[place].tuples.append(found)

        rankings: dict[int, Ranking] = {}
        options, stages = self.options, self.stages()
        for sentence in sentences.values():
            state = Propagation(options.alpha, options.theta, partial=options.partial)
            for stage in stages:
                state.add([self._discounted(sentence, c) for c in stage(sentence, state)])
            reasons: dict[int, list[Reason]] = defaultdict(list)
            if explain:
                reasons = explain_sentence(sentence, state)
            for number in sentence.numbers:
                if number < len(words):
                    rankings[number] = _ranking(words[number], number, state, reasons[number])
        return [rankings[number] for number in range(len(words))]

    def _discounted(self, sentence: Sentence, constraint: Constraint) -> Constraint:
        if not self.options.weights:
            constraint = replace(constraint, weight=1)
        if not self.options.shared:
            return constraint
        first, second = (
            sentence.shares(word) if decides else np.ones(1)
            for word, decides in zip(constraint.words, constraint.decides, strict=True)
        )
        return replace(constraint, shares=first[:, None] * second)


def _ranking(word: Word, number: int, state: Propagation, reasons: list[Reason]) -> Ranking:
    """Candidates rank by their best alternative in any tuple, but the chosen one first."""
    scores = [0.0] * len(word.candidates)
    for constraint in state.touching(number):
        side = constraint.words.index(number)
        if constraint.decides[side]:
            scores = list(map(max, scores, constraint.evidence.max(axis=1 - side).tolist()))
    if number in state.chosen:
        scores[state.chosen[number]] = float("inf")
    return Ranking(scores, number in state.chosen, reasons)
