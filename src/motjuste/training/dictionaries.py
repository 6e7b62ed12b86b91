"""Check that a model's dictionaries match its text."""

import logging
from collections.abc import Sequence

from motjuste.resources.dictionary import Entry
from motjuste.resources.wordlist import WordList

log = logging.getLogger(__name__)

LEAST_MATCH = 0.1
_COMMON_WORDS = 1_000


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
        where = f"{side} {'language' if words.is_everyday else 'text'}"
        log.warning(
            "%s matches almost nothing in the %s (%.0f%%): %s", name, where, 100 * right, advice
        )
        return


def _match(listed: set[str], words: WordList) -> float:
    """A small glossary is judged by its own words, and a large dictionary by the text's."""
    common = words.lemmas.strings[:_COMMON_WORDS]
    of_dictionary = sum(words.count(word) > 0 for word in listed) / len(listed)
    return max(of_dictionary, sum(word in listed for word in common) / len(common))
