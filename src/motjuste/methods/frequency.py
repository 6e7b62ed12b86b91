"""The baseline that needs no parallel text: the candidate that is commonest in the target text.

This is the "Word Frequencies" procedure of Dagan and Itai (1994). A word's frequency is not the
probability that it is the translation, so the method gives none.
"""

from collections.abc import Sequence

from motjuste.methods.base import Method, NoOptions, Ranking, Reason
from motjuste.methods.material import Material
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word


class Frequency(Method[NoOptions]):
    name = "frequency"
    gives_probabilities = False

    @classmethod
    def can_learn(cls, material: Material) -> bool:
        return len(material.knowledge.target.lemmas) > 0

    def rank(self, passage: Passage, words: Sequence[Word], *, explain: bool) -> list[Ranking]:
        return [self._rank(word, explain) for word in words]

    def _rank(self, word: Word, explain: bool) -> Ranking:
        counts = [self.knowledge.target.count(candidate) for candidate in word.candidates]
        if not any(counts):
            return Ranking(counts, False, [Reason("the target text has none of the candidates")])
        reasons = [count_reason(self.knowledge.target.where, word, counts)] if explain else []
        return Ranking(counts, True, reasons)


def count_reason(where: str, word: Word, counts: Sequence[int]) -> Reason:
    ranked = sorted(zip(word.candidates, counts, strict=True), key=lambda pair: -pair[1])
    listed = ", ".join(f"{candidate} {count:,}" for candidate, count in ranked[:4])
    return Reason(f"{where}: {listed}", details={"counts": dict(ranked)})
