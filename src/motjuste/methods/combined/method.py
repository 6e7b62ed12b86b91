"""Rank candidates by the sum of their terms."""

from collections.abc import Sequence
from functools import cached_property

from motjuste.core.arrays import Arrays, nest, section
from motjuste.core.report import Column, Report, Section
from motjuste.methods.base import Method, Reason, Verdict
from motjuste.methods.combined.calibration import softmax
from motjuste.methods.combined.cues import CueFinder
from motjuste.methods.combined.options import CombinedOptions
from motjuste.methods.combined.reasons import Explainer
from motjuste.methods.combined.scoring import Scorer
from motjuste.methods.material import Material
from motjuste.methods.passage import Passage, Word

_CUES = 8  # words for each translation, and translations


class Combined(Method[CombinedOptions]):
    name = "combined"
    options_type = CombinedOptions

    @classmethod
    def learn(cls, material: Material, options: CombinedOptions) -> Arrays:
        from motjuste.methods.combined.learning import learn  # selection needs no Numba

        return nest(cls.name, learn(material, options))

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.knowledge, section(self.name, self.arrays))

    def rank(self, passage: Passage, words: Sequence[Word], *, explain: bool) -> list[Verdict]:
        if not words:
            return []
        scored, weights = self.scorer.score(passage, words), self.scorer.weights
        starts, guesses = scored.context.starts, scored.context.guesses
        probabilities = softmax(scored.terms() @ weights, starts).tolist()
        explainer, verdicts = None, []
        if explain:
            explainer = Explainer(passage, self.scorer, scored)
        for number, (word, start) in enumerate(zip(words, starts.tolist(), strict=False)):
            own = probabilities[start : start + len(word.candidates)]
            if guesses[number].is_blind and not self._is_listed(word):
                verdicts.append(
                    Verdict(own, False, [Reason("the model has seen none of the candidates")])
                )
            else:
                verdicts.append(
                    Verdict(own, True, explainer.reasons(number, word) if explainer else ())
                )
        return verdicts

    def _is_listed(self, word: Word) -> bool:
        """In the model's own dictionary, whose order is then all that there is to go by."""
        dictionary = self.knowledge.dictionary
        return bool(word.entries and dictionary and dictionary.entries(word.entries[0].source))

    @cached_property
    def cue_finder(self) -> CueFinder:
        return CueFinder(self.knowledge, self.scorer)

    def describe(self, lemma: str, *, target: bool) -> Report:
        candidates, entries = self.knowledge.translations(lemma, "")
        if target or not candidates:
            return []
        shares = self.scorer.guesser.guess(lemma, candidates, entries).probabilities.tolist()
        cues = self.cue_finder.typical(lemma, candidates, _CUES)
        rows = sorted(zip(candidates, shares, cues, strict=True), key=lambda row: -row[1])
        report = []
        if entries:  # with links alone, `prior` says the same
            column = Column("Estimated probability", [row[:2] for row in rows])
            report.append(Section("Out of context", tables={"": [column]}))
        if columns := [Column.of(name, own) for name, _, own in rows[:_CUES] if own]:
            report.append(Section("Cue words", tables={"": columns}))
        return report
