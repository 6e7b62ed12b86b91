"""Which words a reader needs no gloss for: the commonest, and those that they know."""

import logging
from collections.abc import Collection
from functools import cached_property, lru_cache
from itertools import count, islice

import numpy as np

from motjuste.analysis.lemmas import Lemmatiser
from motjuste.analysis.words import WordSplitter
from motjuste.core.arrays import Array
from motjuste.core.errors import UsageError
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import UNKNOWN
from motjuste.languages.facts import facts_of
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage
from motjuste.methods.words import Words
from motjuste.resources.cited_forms import cited_forms, without_pronoun
from motjuste.resources.frequencies import as_listed, everyday_forms
from motjuste.resources.reflexives import nearness_to_pronouns

log = logging.getLogger(__name__)

MOST_RANKED = 50_000  # Every rarer word has the next rank.
_ELISION = "'"


class Ranks:
    """A word's rank in everyday language, from 1.

    A model's own text would be a poor guide: *député* is among the starter's commonest words.
    """

    def __init__(self, knowledge: Knowledge) -> None:
        self._source = knowledge.source

    @property
    def are_known(self) -> bool:
        return bool(self._by_key)

    def of(self, form: str, lemma: str) -> int:
        """A word is as common as its form or its lemma.

        An expression is no commoner than any of its words, nor than the model found it as a whole.
        One that the model never counted is rare, since it may well be an idiom.
        """
        key = self._source.folding.key(form).replace("' ", _ELISION).rstrip(_ELISION)
        listed = min(self._listed(key), self._listed(lemma))
        pieces = lemma.replace(_ELISION, "' ").replace("-", " ").split()
        if len(pieces) < 2 or (listed <= MOST_RANKED and " " not in key):
            return listed
        # wordfreq lists only the pieces of a word such as *d'abord* or *peut-être*.
        ranks = [self.of(piece, piece) for piece in pieces]
        if " " in lemma or "-" in lemma:
            seen = self._source.count(lemma)
            whole = int(np.count_nonzero(self._source.counts > seen)) if seen else MOST_RANKED
            ranks.append(whole + 1)
        return min(MOST_RANKED + 1, max(ranks))

    def _listed(self, key: str) -> int:
        folding = self._source.folding
        if self._is_everyday and not key.isascii():
            key = folding.key(as_listed(key, folding.language))
        # A Korean word with one of the usual endings is as common as its stem.
        endings = facts_of(folding.language).unlisted_endings
        stems = {key, *map(key.removesuffix, endings)} & self._by_key.keys()
        return self._by_key[max(stems, key=len)] if stems else MOST_RANKED + 1

    @cached_property
    def _is_everyday(self) -> bool:
        return bool(_everyday_ranks(self._source.folding))

    @cached_property
    def _by_key(self) -> dict[str, int]:
        counted = zip(self._source.lemmas, range(1, MOST_RANKED + 1), strict=False)
        return _everyday_ranks(self._source.folding) or dict(counted)


@lru_cache(maxsize=2)
def _everyday_ranks(folding: Folding) -> dict[str, int]:
    ranks: dict[str, int] = {}
    splitter = WordSplitter(folding.language, None)
    for rank, (form, _) in enumerate(islice(everyday_forms(folding.language), MOST_RANKED), 1):
        ranks.setdefault(folding.key(form), rank)
        # wordfreq lists *jusqu'à* and *don't* whole, where our text has two tokens.
        for start, end in splitter.spans(form, 0, len(form)) if _ELISION in form else ():
            ranks.setdefault(folding.key(form[start:end]).rstrip(_ELISION), rank)
    return ranks


def known_keys(knowledge: Knowledge, line: str) -> set[str]:
    """The words that a line of a reader's list stands for: "la maison (f.)" covers *maison*."""
    folding, keys = knowledge.source.folding, set[str]()
    for forms in cited_forms(line, folding.language):
        keys.update(found := [*map(folding.key, forms)])
        if knowledge.dictionary and any(knowledge.translations(key, "").entries for key in found):
            break
    # Unless the model tells *se rendre* from *rendre*, the one must stand for the other.
    verbs = {without_pronoun(key, folding.language) for key in keys} - {""}
    if verbs and not any(knowledge.translations(key, "").candidates for key in keys):
        keys |= verbs
    return keys - {""}


def report_matches(knowledge: Knowledge, lines: Collection[str]) -> None:
    """Say how much of a reader's list is of use, since a misread list would fail in silence."""
    lemmatiser = Lemmatiser(knowledge.source.folding)

    def is_word(key: str) -> bool:
        is_counted = knowledge.source.number(key) != UNKNOWN or lemmatiser.is_known(key)
        return is_counted or bool(knowledge.translations(key, "").candidates)

    strange = [line for line in lines if not any(map(is_word, known_keys(knowledge, line)))]
    matched = len(lines) - len(strange)
    counts = f"{matched:,} of {len(lines):,} known words match words of the model's language"
    if matched < len(strange):
        remedy = "check the list's language, or head the column of its words “word”"
        log.warning("only %s, and “%.40s” does not; %s", counts, strange[0], remedy)
    elif lines:
        log.info("%s%s", counts, f"; “{strange[0]:.40}” does not" if strange else "")


class Familiar:
    """A known word may be given as a lemma, which covers its forms, or as one form."""

    def __init__(
        self, knowledge: Knowledge, commonest: int, known: Collection[str], *, quiet: bool = False
    ) -> None:
        self._commonest, self._ranks = commonest, Ranks(knowledge)
        self._key = knowledge.source.folding.key
        self._language = knowledge.source.folding.language
        self._known = {key for line in known for key in known_keys(knowledge, line)}
        self._reflexive_verbs = {without_pronoun(key, self._language) for key in self._known} - {""}
        if not 0 <= commonest <= MOST_RANKED:
            raise UsageError(
                f"cannot skip the {commonest:,} commonest words; give from 0 to {MOST_RANKED:,}"
            )
        if commonest and not self._ranks.are_known:
            raise UsageError(
                f"the model cannot tell which {knowledge.source.folding.language!r} words are "
                "common; train it with source text, or give a list of known words"
            )
        if known and not quiet:
            report_matches(knowledge, known)

    def is_known(self, form: str, lemma: str) -> bool:
        return lemma in self._known or self._key(form) in self._known

    def among(self, passage: Passage, words: Words) -> Array:
        near_pronouns = set[int]()
        if self._reflexive_verbs:
            nearness = nearness_to_pronouns(passage.text, self._language)
            near_pronouns = set(np.flatnonzero(nearness).tolist())

        in_known_words = self._pieces_of_known_words(passage)

        def is_familiar(tokens: Collection[int], lemma: str) -> bool:
            if in_known_words and in_known_words.issuperset(tokens):
                return True
            if lemma in self._reflexive_verbs and not near_pronouns.isdisjoint(tokens):
                return True
            form = " ".join(passage.text.reading(token).form for token in tokens)
            is_common = self._commonest and self._ranks.of(form, lemma) <= self._commonest
            return bool(is_common) or self.is_known(form, lemma)

        lemmas = (word.lemma for word in words)
        return np.fromiter(map(is_familiar, passage.tokens_of(words), lemmas), bool, len(words))

    def _pieces_of_known_words(self, passage: Passage) -> set[int]:
        """A reader who knows *Haustür* needs no gloss for the pieces that it was cut into."""
        found, cut = set[int](), passage.continuations if self._known else frozenset()
        for first in (token - 1 for token in cut if token - 1 not in cut):
            end = next(token for token in count(first + 1) if token not in cut)
            *others, last = map(passage.text.reading, range(first, end))
            stem = "".join(piece.form for piece in others)
            if self.is_known(stem + last.form, self._key(stem + last.lemma)):
                found.update(range(first, end))
        return found
