"""Check that a model's dictionaries match its text."""

import logging
from collections.abc import Iterable, Sequence
from itertools import chain

import regex

from motjuste.core.arrays import nest
from motjuste.core.folding import Folding
from motjuste.formats.files.remedies import remedies
from motjuste.languages.facts import facts_of
from motjuste.resources.dictionary import Dictionary, Entry
from motjuste.resources.wordlist import WordList
from motjuste.training.everyday import everyday_counts
from motjuste.training.form_shares import form_shares

log = logging.getLogger(__name__)

LEAST_MATCH = 0.1
_MOSTLY = 0.9
_COMMON_WORDS = 1_000
# An elided word, as in "mot d'ordre", is passed over, since analysers differ on its form.
_WORD = regex.compile(r"\b(?!\w{1,2}['’])\w{2,}")


def with_true_case(entries: Sequence[Entry], folding: Folding) -> Iterable[Entry]:
    """A glossary that starts nearly every headword with a capital means nothing by it."""
    capitals = sum(entry.source[:1].isupper() for entry in entries)
    if capitals < _MOSTLY * len(entries) or facts_of(folding.language).nouns_have_capitals:
        return entries
    return (entry._replace(source=folding.key(entry.source)) for entry in entries)


def merge_dictionaries(dictionaries: Iterable[Sequence[Entry]], source: WordList) -> Dictionary:
    cased = (with_true_case(entries, source.folding) for entries in dictionaries)
    merged = Dictionary.of(chain.from_iterable(cased), source.folding.key)
    if not (merged.articles and len(merged.articles.arrays["owners"])):
        return merged
    shares = form_shares(merged.articles.arrays, everyday_counts(source))
    return Dictionary({**merged.arrays, **nest("articles", shares)})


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
            advice = f"its columns seem to be swapped; {remedies().direction}"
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
    if words.is_everyday:  # A rare headword is seldom made of everyday words alone.
        listed = {word for headword in listed for word in headword.split()} or listed
    of_dictionary = sum(_occurs(headword, words) for headword in listed) / len(listed)
    return max(of_dictionary, sum(word in listed for word in common) / len(common))


def _occurs(headword: str, words: WordList) -> bool:
    """The list has no phrases yet, so one counts as found if each of its words is."""
    return words.count(headword) > 0 or all(map(words.count, _WORD.findall(headword) or [headword]))
