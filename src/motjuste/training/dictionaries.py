"""Fit a model's dictionaries to its text: find their terms, and check that they match."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from motjuste.core.folding import Folding
from motjuste.model.contents import LanguageSettings
from motjuste.resources.dictionary import Entry
from motjuste.resources.wordlist import WordList
from motjuste.statistics.terms import TermFinder

log = logging.getLogger(__name__)

LEAST_MATCH = 0.1
_COMMON_WORDS = 1_000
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


def check_match(name: str, entries: Sequence[Entry], source: WordList, target: WordList) -> None:
    """Warn of a dictionary that is for other languages, or the wrong way round."""
    sources, targets = (
        {source.folding.key(entry.source) for entry in entries},
        {target.folding.key(entry.target) for entry in entries},
    )
    for listed, other, words, side in (
        (targets, sources, target, "target"),
        (sources, targets, source, "source"),
    ):
        if not len(words.lemmas):
            continue
        right, swapped = _match(listed, words), _match(other, words)
        if swapped > 2 * right:
            advice = "its columns seem to be swapped; try --invert-dictionary"
        elif right < LEAST_MATCH:
            advice = "check its languages, and that its columns are not swapped"
        else:
            continue
        log.warning(
            "%s matches almost nothing in the %s text (%.0f%%): %s", name, side, 100 * right, advice
        )
        return


def _match(listed: set[str], words: WordList) -> float:
    """A small glossary is judged by its own words, and a large dictionary by the text's."""
    common = words.lemmas.strings[:_COMMON_WORDS]
    of_dictionary = sum(words.count(word) > 0 for word in listed) / len(listed)
    return max(of_dictionary, sum(word in listed for word in common) / len(common))
