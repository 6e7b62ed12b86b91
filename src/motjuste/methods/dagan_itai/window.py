"""TWS′: the decision rule on ordered co-occurrence, with no target parser (section 5.1)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Arrays
from motjuste.methods.dagan_itai.base import DecisionOptions, Stage, TargetWordSelection
from motjuste.methods.dagan_itai.decision import Constraint, Propagation
from motjuste.methods.dagan_itai.order import ORDERS, ROLES, Neighbours, learn_neighbours
from motjuste.methods.dagan_itai.relations import (
    BACKED_OFF,
    NAMES,
    WEIGHTS,
    SourceTuple,
    parsed_tuples,
    target_relations,
)
from motjuste.methods.dagan_itai.sentence import Sentence
from motjuste.methods.material import Material
from motjuste.methods.options import option
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word

_ORDER = ("auto", *ORDERS)
_CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


@dataclass(frozen=True)
class WindowOptions(DecisionOptions):
    distance: int = option(3, 1, 20, selection=True)  # of source words paired without a parse
    subject: str = option("auto", choices=_ORDER, selection=True)
    object: str = option("auto", choices=_ORDER, selection=True)
    adjective: str = option("auto", choices=_ORDER, selection=True)
    modifier: str = option("auto", choices=_ORDER, selection=True)


class WindowMethod(TargetWordSelection[WindowOptions]):
    name = "window"
    options_type = WindowOptions

    @classmethod
    def learn(cls, material: Material, options: WindowOptions) -> Arrays:
        return learn_neighbours(material)

    @cached_property
    def _neighbours(self) -> Neighbours:
        orders = {role: getattr(self.options, role) for role in ROLES}
        return Neighbours(self.arrays, len(self.knowledge.target.lemmas), orders)

    def source_tuples(
        self, passage: Passage, words: Sequence[Word], owners: list[int]
    ) -> Iterable[SourceTuple]:
        if passage.tuples is not None:
            return parsed_tuples(passage, owners)
        return self._nearby(passage, words, owners)

    def stages(self) -> list[Stage]:
        return [lambda sentence, state: local_constraints(self._neighbours, sentence, state)]

    def _nearby(
        self, passage: Passage, words: Sequence[Word], owners: list[int]
    ) -> Iterator[SourceTuple]:
        sentences = passage.text.sentence_numbers.tolist()
        is_content = [self._is_content(word) for word in words]
        for number, word in enumerate(words):
            for token in range(word.end, min(len(owners), word.end + self.options.distance)):
                other = owners[token]
                is_near = other >= 0 and sentences[token] == sentences[word.first]
                if is_near and is_content[number] and is_content[other]:
                    yield SourceTuple(None, number, other)

    def _is_content(self, word: Word) -> bool:
        if word.pos:
            return word.pos in _CONTENT
        if self.knowledge.source.stop_words:
            return word.lemma not in self.knowledge.source.stop_words
        # With no source text, a function word shows in its translations.
        return not self.knowledge.target.stop_words.issuperset(word.candidates)


def local_constraints(
    neighbours: Neighbours, sentence: Sentence, state: Propagation, *, backed_off: bool = False
) -> Iterator[Constraint]:
    for relation, head, dependent, _ in sentence.open_tuples(state):
        heads, dependents = sentence.targets(head), sentence.targets(dependent)
        if relation is None:
            yield Constraint("near", (head, dependent), neighbours.count(None, heads, dependents))
            continue
        mapped = target_relations(relation, sentence.words[head])
        by_relation = {r: neighbours.count(r, heads, dependents) for r in set(mapped)}
        counts = np.array([by_relation[r][row] for row, r in enumerate(mapped)])
        # A window blurs the relations, so they differ less in what they say.
        name, weight = NAMES[relation], WEIGHTS[relation] ** 0.5
        if backed_off:
            name, weight = f"{name}, nearby", weight * BACKED_OFF
        yield Constraint(name, (head, dependent), counts, weight)
