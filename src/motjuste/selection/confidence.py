"""How much evidence stands behind a word's candidates, and what that does to their probabilities.

A method shares all probability among the candidates. But a word that was seen a few times may well
have a translation that the model never met. So a few imaginary links are kept for such a one.
The table "confidence" of `resources/fitted.json` says how many. Its values were chosen on Tatoeba
and Europarl, so that a lone candidate's probability is close to how often the translator used it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.columnar import objects
from motjuste.core.vocabulary import fold
from motjuste.methods.base import Rankings, Reason
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.words import Words
from motjuste.resources.fitted import fitted
from motjuste.resources.lexicon import Lexicon

ONLY_ENTRY = "only entry"  # the note on a word for which a dictionary has one translation
PROPOSED = "proposed"  # the note on a word whose translation no dictionary or text gives
_AMPLE_LINKS = 50  # With so many, a method's probabilities stand as they are.
_FEW_LINKS = 10  # With fewer, people are told the number.


class Support(NamedTuple):
    trust: float = 1  # the chance that the translation is among the candidates
    note: str = ""  # for people, where the evidence is thin
    reason: Reason | None = None


_FULL = Support()
_LISTED_ALONE = Support(note=ONLY_ENTRY)


class Supports:
    def __init__(self, knowledge: Knowledge) -> None:
        self._lexicon = knowledge.lexicon
        self._by_links: Callable[[str, tuple[str, ...]], Support] = lru_cache(1 << 16)(self._weigh)

    def of(self, words: Words, is_given: Array) -> "WordSupports":
        """The caller answers for candidates that were given, and a dictionary for its entries."""
        supports = [
            (_LISTED_ALONE if len(word.candidates) == 1 and not word.ruled_out else _FULL)
            if word.entries
            else self._by_links(word.lemma, word.candidates)
            for word in words.types
        ]
        return WordSupports([*supports, _FULL], np.where(is_given, len(supports), words.type_of))

    def _weigh(self, lemma: str, candidates: tuple[str, ...]) -> Support:
        return _by_links(self._lexicon, lemma, candidates) if self._lexicon else _FULL


class WordSupports(NamedTuple):
    distinct: list[Support]
    numbers: Array  # [word]: into distinct

    def notes(self) -> Array:
        notes: Array = objects(support.note for support in self.distinct)[self.numbers]
        return notes

    def discount(self, rankings: Rankings, *, explain: bool) -> Rankings:
        """Scale each word's probabilities alike, so that no choice changes."""
        trust = np.array([support.trust for support in self.distinct])[self.numbers]
        reasons = rankings.reasons
        if explain:
            added = (self.distinct[number].reason for number in self.numbers.tolist())
            reasons = [[*r, more] if more else r for r, more in zip(reasons, added, strict=True)]
        scores = rankings.scores * trust.repeat(np.diff(rankings.starts))
        return replace(rankings, scores=scores, reasons=reasons)


def note_proposals(notes: Array, proposals: Array, translations: Sequence[str | None]) -> None:
    """A proposal also ends the claim that an entry is the only one."""
    for number, (proposed, translation) in enumerate(zip(proposals, translations, strict=True)):
        if translation in proposed:
            notes[number] = PROPOSED
        elif proposed and notes[number] == ONLY_ENTRY:
            notes[number] = ""


def _by_links(lexicon: Lexicon, lemma: str, candidates: tuple[str, ...]) -> Support:
    counts = lexicon.translations(lemma)
    if not (links := sum(counts.get(candidate, 0) for candidate in candidates)):
        return _FULL
    if len(candidates) == 1:
        trust = _lone_trust(lexicon, lemma, candidates[0])
    elif links < _AMPLE_LINKS:
        unseen = fitted("confidence")["unseen beside several"]
        trust = links / (links + unseen) * (_AMPLE_LINKS + unseen) / _AMPLE_LINKS
    else:
        return _FULL
    times = {1: "once", 2: "twice"}.get(links, f"{links:,} times")
    said = f"seen translated {times}"
    if 1 - trust >= 0.005:
        said += f", which leaves {1 - trust:.0%} for a translation that is not listed"
    return Support(
        trust, f"seen {times}" * (links < _FEW_LINKS), Reason(said, (), {"links": links})
    )


def _lone_trust(lexicon: Lexicon, lemma: str, candidate: str) -> float:
    """Two links say more of a word that was seen twice than of one that was seen ten times."""
    connections = lexicon.connections(lemma)
    links = sum(connections.values())
    occurrences = int(lexicon.source_fertilities[lexicon.sources.number(lemma)].sum())
    # What the word is as a name, or inside an expression, says nothing against its candidate.
    apart = sum(lexicon.translations(lemma).values()) - connections[candidate]
    links, occurrences = links - apart, occurrences - apart
    weights = fitted("confidence")
    # A name that stays as it is seldom turns out otherwise.
    unseen = weights["unseen beside copy" if fold(candidate) == lemma else "unseen beside one"]
    total = links + weights["unlinked"] * max(0, occurrences - links) + unseen
    return (connections[candidate] + weights["head start"]) / (total + weights["head start"])
