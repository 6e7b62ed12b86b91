"""Index a dictionary's terms, so that they can be found in text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from motjuste.core.folding import Folding
from motjuste.model.contents import LanguageSettings
from motjuste.resources.wordlist import WordList
from motjuste.statistics.terms import TermFinder

_LONGEST_TERM = 8  # words; anything longer is a definition or an example


def term_finder(
    terms: Iterable[str], language: LanguageSettings, words: WordList | None = None
) -> TermFinder | None:
    """It finds terms of several words and, given `words`, those taken for inflected forms."""

    def spellings() -> Iterator[tuple[str, list[str]]]:
        distinct = [*dict.fromkeys(map(Folding(language.code).key, terms))]
        if words:
            yield from ((term, [term]) for term in distinct if term in words.forms)
        # Letters alone make one word, except in scripts that have no spaces.
        complex_terms = [t for t in distinct if not t.isalpha() or max(t) >= "\u3000"]
        found = language.term_analyser().tokenise(complex_terms, spans=False)
        forms = [found.readings[token].key for token in found.tokens.tolist()]
        for term, (start, end) in zip(complex_terms, pairwise(found.sentence_starts), strict=True):
            # Other analysers split every hyphen, or none.
            for parts in (forms[start:end], re.findall(r"-|[^-\s]+", term), term.split()):
                if 1 < len(parts) <= _LONGEST_TERM:
                    yield term, parts

    finder = TermFinder.of(spellings())
    return finder if finder.terms else None
