"""TWS: the decision rule on the tuples of a parsed target corpus, with section 6's remedies."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array, Arrays, nest, section
from motjuste.core.errors import UsageError
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.dagan_itai.base import DecisionOptions, Stage, TargetWordSelection
from motjuste.methods.dagan_itai.database import (
    COMMON_WORDS,
    count_tuples,
    general_code,
    specific_code,
)
from motjuste.methods.dagan_itai.decision import Constraint, Propagation
from motjuste.methods.dagan_itai.order import Neighbours, learn_neighbours
from motjuste.methods.dagan_itai.relations import (
    BACKED_OFF,
    CLASS_OF,
    NAMES,
    WEIGHTS,
    SourceTuple,
    parsed_tuples,
    target_relations,
)
from motjuste.methods.dagan_itai.sentence import Sentence
from motjuste.methods.dagan_itai.window import local_constraints
from motjuste.methods.material import Material
from motjuste.methods.options import option
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.syntax import Relation

log = logging.getLogger(__name__)

ENOUGH = 10  # occurrences of a specific tuple's best alternative, for it to replace its class
_LEAST_TUPLES_A_TOKEN = 0.1  # English has about 0.5
_WIDEST = 30  # words on each side, so that time stays linear


@dataclass(frozen=True)
class TupleOptions(DecisionOptions):
    specific: bool = option(True, selection=True)
    local: bool = option(False, selection=True)
    similar: bool = option(True, selection=True)
    context: bool = option(False, selection=True)


class TupleMethod(TargetWordSelection[TupleOptions]):
    name = "tuples"
    needs = "parsed target text, from a spacy:NAME analyser or CoNLL-U"
    options_type = TupleOptions
    needs_parse = True

    @classmethod
    def can_learn(cls, material: Material) -> bool:
        return material.target.heads is not None

    @classmethod
    def learn(cls, material: Material, options: TupleOptions) -> Arrays:
        from motjuste.methods.dagan_itai import association

        units = material.target_units
        database = count_tuples(units, material.min_count, material.threads)
        if database.counts.sum() < _LEAST_TUPLES_A_TOKEN * len(units.lemmas):
            log.warning(
                "the target text gave few tuples; check that all of it is parsed, with "
                "Universal Dependencies labels or those of spaCy's English pipelines"
            )
        return {
            **nest("tuples.database", database.to_arrays()),
            **nest("tuples.sentences", association.shared_sentences(units).to_arrays()),
            "tuples.similar": association.similar_words(database),
            **learn_neighbours(material),
        }

    def _table(self, name: str) -> PairCounts:
        arrays = section(f"tuples.{name}", self.arrays)
        return PairCounts.from_arrays(arrays, len(self.knowledge.target.lemmas))

    @cached_property
    def _database(self) -> PairCounts:
        return self._table("database")

    def source_tuples(
        self, passage: Passage, words: Sequence[Word], owners: list[int]
    ) -> Iterable[SourceTuple]:
        if passage.tuples is None and words:
            raise UsageError(
                "tuples needs parsed source text; train with --source-analyser spacy:NAME, "
                "select --from conllu, or use --method window"
            )
        return parsed_tuples(passage, owners) if words else ()

    def stages(self) -> list[Stage]:
        options = self.options
        remedies = (
            (options.local, self._local),
            (options.similar, self._similar),
            (options.context, self._wider),
        )
        return [self._syntactic, *(stage for is_on, stage in remedies if is_on)]

    def _syntactic(self, sentence: Sentence, state: Propagation) -> Iterator[Constraint]:
        for relation, head, dependent, preposition in sentence.open_tuples(state):
            assert relation is not None
            heads, dependents = sentence.targets(head)[:, None], sentence.targets(dependent)
            mapped = np.array(target_relations(relation, sentence.words[head]))[:, None]
            name = CLASS_OF[relation]
            counts = self._database.count(general_code(mapped), heads, dependents)
            if self.options.specific and relation != Relation.CONJ:
                codes = specific_code(mapped, self._prepositions(preposition)[:, None, None])
                specific = self._database.count(codes, heads, dependents).sum(axis=0)
                if specific.max() >= ENOUGH:
                    name, counts = NAMES[relation], specific
            yield Constraint(name, (head, dependent), counts, WEIGHTS[relation])

    def _prepositions(self, source: str) -> Array:
        """Translate a preposition. If it has no translation, UNKNOWN stands for any."""
        candidates = self.knowledge.translations(source, "ADP").candidates if source else ()
        numbers = {self.knowledge.target.number(candidate) for candidate in candidates}
        return np.array([n for n in sorted(numbers) if 0 <= n < COMMON_WORDS] or [UNKNOWN])

    def _local(self, sentence: Sentence, state: Propagation) -> Iterator[Constraint]:
        neighbours = Neighbours(self.arrays, len(self.knowledge.target.lemmas), {})
        return local_constraints(neighbours, sentence, state, backed_off=True)

    def _similar(self, sentence: Sentence, state: Propagation) -> Iterator[Constraint]:
        """Only the other word is replaced: a word's candidates resemble one another."""
        for relation, head, dependent, _ in sentence.open_tuples(state):
            assert relation is not None
            mapped = general_code(np.array(target_relations(relation, sentence.words[head])))
            name, weight = f"{CLASS_OF[relation]}, similar words", WEIGHTS[relation] * BACKED_OFF
            words, count = (head, dependent), self._database.count
            if sentence.is_open(head, state):
                others = self._resembling(sentence.remaining(dependent, state))
                counts = count(mapped[:, None], sentence.targets(head)[:, None], others)
                yield Constraint(name, words, counts.sum(axis=1)[:, None], weight, (True, False))
            if sentence.is_open(dependent, state):
                others = self._resembling(sentence.remaining(head, state))[:, None]
                code = mapped[state.chosen.get(head, 0)]
                counts = count(code, others, sentence.targets(dependent))
                yield Constraint(name, words, counts.sum(axis=0)[None], weight, (False, True))

    def _resembling(self, words: Array) -> Array:
        return np.union1d(words, self.arrays["tuples.similar"][words[words != UNKNOWN]])

    def _wider(self, sentence: Sentence, state: Propagation) -> Iterator[Constraint]:
        shared, words, weight = self._table("sentences"), sentence.words, BACKED_OFF**2
        in_order = sorted(sentence.numbers, key=lambda number: words[number].first)
        for place, number in enumerate(in_order):
            if not sentence.is_open(number, state):
                continue
            for other in in_order[max(0, place - _WIDEST) : place + _WIDEST]:
                if words[other].lemma != words[number].lemma:
                    others = sentence.remaining(other, state)
                    counts = shared.count(0, sentence.targets(number)[:, None], others).max(axis=1)
                    if counts.any():
                        pair, column = (number, other), counts[:, None]
                        yield Constraint("same sentence", pair, column, weight, (True, False))
