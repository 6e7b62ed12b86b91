"""How common words are in everyday language, from wordfreq, for a language that has no text."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from motjuste.analysis.lemmas import Lemmatiser
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import is_word
from motjuste.resources.wordlist import EVERYDAY_WORDS, WordList
from motjuste.runtime import progress
from motjuste.statistics.words import list_words

log = logging.getLogger(__name__)

CREDIT = (
    "Word frequencies are adapted from wordfreq 3 by Robyn Speer "
    "(https://github.com/rspeer/wordfreq), under CC BY-SA 4.0 "
    "(https://creativecommons.org/licenses/by-sa/4.0/). Its sources include Wikipedia, "
    "OpenSubtitles, Google Books Ngrams, ParaCrawl, the Leeds Internet Corpus, and the freely "
    "available SUBTLEX lists of Marc Brysbaert and others."
)
MOST_FORMS = 100_000  # Rarer ones are slow to lemmatise, and are mostly names and misspellings.

# These are other codes of the same languages. wordfreq itself would settle for a neighbour.
_WORDFREQ_CODES = {
    **dict.fromkeys(("bs", "hr", "sr", "hbs"), "sh"),
    "no": "nb",
    "tl": "fil",
    "arb": "ar",
    "pes": "fa",
    "zsm": "ms",
    "cmn": "zh",
    "lvs": "lv",
}


def everyday_words(language: str, side: str) -> WordList:
    """Give the language's words as if counted in a text. There are none if wordfreq lacks it."""
    folding = Folding(language)
    lemmatiser, counts = Lemmatiser(folding), list[tuple[str, str, int]]()
    with progress.task(f"Listing everyday {language!r} words"):
        for form, count in islice(everyday_forms(language), MOST_FORMS):
            # wordfreq writes *Straße* as *strasse*.
            spelling = next(filter(lemmatiser.is_known, folding.variants(form)), form)
            if spelling != form and lemmatiser.is_known(form):
                counts.append((folding.key(form), lemmatiser.lemma(form), count))
            counts.append((folding.key(spelling), lemmatiser.lemma(spelling), count))
    if not counts:
        loss = "which translations are usual" if side == "target" else "which words are common"
        log.warning(
            "wordfreq has no list for %r, so the model cannot tell %s; give --%s-text if you "
            "have some", language, loss, side,
        )  # fmt: skip
    return replace(list_words(counts, folding), is_everyday=bool(counts))


def everyday_forms(language: str) -> Iterator[tuple[str, int]]:
    """Yield written words, commonest first, each with its count in EVERYDAY_WORDS words."""
    import wordfreq

    path = wordfreq.available_languages().get(_WORDFREQ_CODES.get(language, language))
    for centibels, forms in enumerate(wordfreq.read_cBpack(path) if path else ()):
        count = max(1, round(EVERYDAY_WORDS * wordfreq.cB_to_freq(-centibels)))
        yield from ((form, count) for form in forms if is_word(form) and "0" not in form)
