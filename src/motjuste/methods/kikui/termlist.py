"""Term-list translation, from target text alone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Arrays, nest
from motjuste.core.errors import UsageError
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.base import Method, Ranking, Reason
from motjuste.methods.kikui.alternatives import NEVER_USED, AlternativeFinder
from motjuste.methods.kikui.coherence import Combination, most_coherent
from motjuste.methods.material import Material
from motjuste.methods.options import option
from motjuste.methods.passage import Passage, Word
from motjuste.statistics.vectors import windows

MOST_TERMS = 1_000  # The time of the search grows with the square of a list.
_MOST_SHOWN = 100  # Terms in the evidence for one of them.


@dataclass(frozen=True)
class TermListOptions:
    terms: int = option(6, 2, 100, selection=True)  # in a list, with the word itself
    window: int = option(50, 1, 1_000, selection=True)  # tokens on each side to take them from


class TermList(Method[TermListOptions]):
    name = "termlist"
    options_type = TermListOptions
    gives_probabilities = False

    @classmethod
    def learn(cls, material: Material, options: TermListOptions) -> Arrays:
        return nest("vectors.target", material.target_vectors.to_arrays())

    @cached_property
    def _finder(self) -> AlternativeFinder:
        return AlternativeFinder(self.knowledge, self.vectors("target"))

    def rank(self, passage: Passage, words: Sequence[Word], *, explain: bool) -> list[Ranking]:
        everything, owners = passage.with_context(words)
        weights = [self._idf(word) for word in everything]
        around = windows(passage.text, *passage.edges(words), self.options.window)
        rankings = []
        for word, tokens in zip(words, around, strict=True):
            scores: Counter[str] = Counter()
            nearest: dict[str, Word] = {}
            for number in dict.fromkeys(owners[tokens[tokens != UNKNOWN]].tolist()):
                if number >= 0 and weights[number] and everything[number].lemma != word.lemma:
                    scores[everything[number].lemma] += weights[number]
                    nearest[everything[number].lemma] = everything[number]
            others = [nearest[lemma] for lemma, _ in scores.most_common(self.options.terms - 1)]
            rankings.append(self.translate([word, *others], explain=explain, wanted=1)[0])
        return rankings

    def _idf(self, word: Word) -> float:
        """Of the word's commonest translation, since there may be no source text; 0 without one."""
        if word.lemma in self.knowledge.source.stop_words:
            return 0
        return float(self._finder.vectors.weights(self._finder.of(word.candidates).rows[:1]).sum())

    def translate(
        self, terms: Sequence[Word], *, explain: bool, wanted: int | None = None
    ) -> list[Ranking]:
        """Rankings for a list of terms, or for the first `wanted` of them."""
        if len(terms) > MOST_TERMS:
            raise UsageError(
                f"{len(terms):,} terms are too many for one list; give at most {MOST_TERMS:,} "
                "that belong together"
            )
        usable = [term for term in terms if len(self._finder.of(term.candidates).rows)]
        combination = Combination([], [])
        if len(usable) > 1:
            rows = (self._finder.of(term.candidates).rows for term in usable)
            combination = most_coherent([*map(self._finder.vectors.take, rows)])
        return [self._verdict(term, usable, combination, explain) for term in terms[:wanted]]

    def _verdict(
        self, term: Word, usable: list[Word], combination: Combination, explain: bool
    ) -> Ranking:
        size, own = len(term.candidates), self._finder.of(term.candidates)
        if term not in usable:
            return Ranking([0] * size, False, [Reason(NEVER_USED)])
        if len(usable) < 2:
            reason = Reason("no decision: no other term has a translation in the target text")
            return Ranking(own.spread(np.zeros(len(own.rows)), size), False, [reason])
        position = usable.index(term)
        scores = own.spread(combination.scores[position], size)
        if not explain:
            return Ranking(scores, True)
        first = max(0, min(position - _MOST_SHOWN // 2, len(usable) - _MOST_SHOWN))
        shown = slice(first, first + _MOST_SHOWN)
        chosen = [
            (other.lemma, other.candidates[self._finder.of(other.candidates).places[choice]])
            for other, choice in zip(usable[shown], combination.choices[shown], strict=True)
        ]
        listed = ", ".join(f"{source} → {target}" for source, target in chosen)
        tokens = [
            token
            for other in usable[shown]
            if other is not term
            for token in range(other.first, other.end)
        ]
        details = {
            "terms": [list(pair) for pair in chosen],
            "coherence": {term.candidates[place]: round(scores[place], 4) for place in own.places},
        }
        return Ranking(
            scores, True, [Reason(f"most coherent ({max(scores):.3f}): {listed}", tokens, details)]
        )
