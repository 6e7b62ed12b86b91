"""Ask a word's questions, and show them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array, Arrays, nest, section, starts_of
from motjuste.core.report import Report
from motjuste.methods.base import Method, Ranking, Reason
from motjuste.methods.brown.figure import describe_tree, name_value
from motjuste.methods.brown.options import QuestionOptions
from motjuste.methods.brown.sites import MISSING, SITES, Informants
from motjuste.methods.brown.store import Branch, Forest
from motjuste.methods.material import Material
from motjuste.methods.passage import Passage
from motjuste.methods.prior import rank_by_links
from motjuste.methods.words import Word
from motjuste.resources.corpus import Corpus


class Questions(Method[QuestionOptions]):
    name = "questions"
    needs = "parallel text"
    needs_links = True
    options_type = QuestionOptions

    @classmethod
    def can_learn(cls, material: Material) -> bool:
        return material.links is not None

    @classmethod
    def learn(cls, material: Material, options: QuestionOptions) -> Arrays:
        from motjuste.methods.brown.learning import learn  # selection needs no Numba

        return nest(cls.name, learn(material, options))

    @cached_property
    def _source(self) -> Forest:
        return Forest(section("questions.source", self.arrays))

    def rank(self, passage: Passage, words: Sequence[Word], *, explain: bool) -> list[Ranking]:
        text = passage.text
        informants = Informants(text, self.knowledge.source.stop_words)
        firsts, ends = passage.edges(words)
        found: dict[str, Array] = {}

        def path(number: int) -> Iterator[tuple[int, str, int, str, Branch]]:
            node = self._source.root(self.knowledge.source.lemmas.number(words[number].lemma))
            while node is not None and (site := self._source.site(node)):
                if site not in found:
                    found[site] = informants.tokens(SITES[site], firsts, ends)
                token = int(found[site][number])
                value = informants.value(SITES[site], token)
                branch = self._source.answer(node, value)
                yield node, site, token, value, branch
                node = branch.child

        rankings = []
        for number, word in enumerate(words):
            steps = list(path(number))
            if not steps:
                rankings.append(rank_by_links(self.knowledge, word, {}, explain))
                continue
            expected = self._expected_links(word.lemma, steps[-1][-1].child)
            ranking = rank_by_links(self.knowledge, word, expected, explain)
            if explain and ranking.decided:
                reasons = [self._reason(text, word, *step) for step in steps]
                ranking = ranking._replace(reasons=[*reasons, *ranking.reasons])
            rankings.append(ranking)
        return rankings

    def _expected_links(self, lemma: str, node: int) -> dict[str, float]:
        """The word's links, shared out among its translations as in the sense `node`."""
        assert self.knowledge.lexicon
        translations = self.knowledge.lexicon.translations(lemma)
        total = sum(translations.values())
        shares = self._source.distribution(node)
        return {word: total * share for word, share in zip(translations, shares, strict=True)}

    def _reason(
        self, text: Corpus, word: Word, node: int, site: str, token: int, value: str, branch: Branch
    ) -> Reason:
        def probabilities(sense: int) -> Sequence[float]:
            expected = self._expected_links(word.lemma, sense)
            return rank_by_links(self.knowledge, word, expected, explain=False).scores

        before, after = probabilities(node), probabilities(branch.child)
        best = int(np.argmax(after))
        description = SITES[site].description
        if token == MISSING:
            found = f"there is no {description.removeprefix('first ')}"
        else:
            shown = name_value(site, value) if site == "tense" else f"“{text.reading(token).form}”"
            found = f"the {description} is {shown}"
        support = f"seen {branch.seen:,} times" if branch.seen else "rare or new here"
        effect = f"{word.candidates[best]} {before[best]:.0%} → {after[best]:.0%}"
        details = {
            "site": site,
            "value": value,
            "seen": branch.seen,
            "sense": self._source.children(node).index(branch.child) + 1,
            "bits": round(self._source.bits(node)[0], 3),
        }
        tokens = [] if token == MISSING else [token]
        return Reason(f"{found} ({support}): {effect}", tokens, details)

    def describe(self, lemma: str, *, target: bool) -> Report:
        knowledge = self.knowledge
        assert knowledge.lexicon
        if not target:
            root = self._source.root(knowledge.source.lemmas.number(lemma))
            return describe_tree(self._source, root, list(knowledge.lexicon.translations(lemma)))
        forest = Forest(section("questions.target", self.arrays))
        number = knowledge.target.lemmas.number(lemma)
        if (root := forest.root(number)) is None:
            return []
        low, high = starts_of(self.arrays["questions.target.mate_counts"])[number : number + 2]
        mates = self.arrays["questions.target.mates"][low:high]
        return describe_tree(forest, root, [knowledge.source.lemmas[mate] for mate in mates])
