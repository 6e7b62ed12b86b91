"""What dictionaries write around a translation."""

import re

from motjuste.core.language import same_language
from motjuste.core.vocabulary import tidy

DATED_WEIGHT = 0.25  # of a sense that is obsolete or rare
LONGEST_GLOSS = 4  # words; a longer one is a definition

_NOTE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}|（[^（）]*）")
_OPENING = re.compile(r"[(\[<{（]")
# In a table, "colo(u)r" and "f(x)" are words, and angle brackets are just text.
_FREE_NOTE = re.compile(
    r"(?<![^\s(\[{;,/])(?:\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\})|（([^（）]*)）"
    r"|\(([0-9]{1,2}|[a-z]{1,4}\.|[A-Z]{2})\)(?![^\s()\[\]{};,|/])"
)
_DEEPEST = 5
_BETWEEN_WORDS = r"[;|\n；、،؛]|(?<!\d),|,(?!\d)|，|\s/\s|(?<=[^\W\d]{3})/(?=[^\W\d]{3})"
_BETWEEN_PHRASES = r"[;|\n；؛]"
_NUMBERING = re.compile(r"(?:^|\s)[1-9][.)]\s+")
_ENTITY = re.compile(r"&#?\w+;")
_NO_INFINITIVE = re.compile(
    r"to (?:the|an?|my|your|his|her|its|our|their|one's|me|you|him|it|us|them|this|that|these"
    r"|those|some|any|all|no|what|which|whom|where|and|date|[A-Z\d]\w*)(?: |$)"
)


def without_notes(text: str) -> str:
    """Drop whatever stands in brackets of any shape."""
    for _ in range(_DEEPEST):
        if not _OPENING.search(text):
            break
        text = _NOTE.sub("", text)
    return tidy(text)


def split_notes(cell: str) -> tuple[str, list[str]]:
    """A cell without its notes in brackets, unless they are all it has, and the notes."""
    text, notes = cell, []
    for _ in range(_DEEPEST):
        if not (found := _FREE_NOTE.findall(text)):
            break
        notes += [tidy("".join(groups)) for groups in found]
        text = _FREE_NOTE.sub("", text)
    return (text, notes) if text.strip() else (cell, [])


def alternatives(cell: str, *, is_phrase: bool = False) -> list[str]:
    """The words that a cell lists. In a phrase, a comma or a slash divides nothing."""
    if _ENTITY.search(cell) or "</" in cell or "://" in cell:
        return [tidy(cell)]
    if _NUMBERING.match(cell):
        cell = _NUMBERING.sub(";", cell)
    parts = re.split(_BETWEEN_PHRASES if is_phrase else _BETWEEN_WORDS, cell)
    return [*dict.fromkeys(filter(None, map(tidy, parts)))] or [tidy(cell)]


def without_to(english: str, pos: str, *, is_likely_verb: bool) -> str:
    """An infinitive without its "to". With no part of speech, "to the left" is still no verb."""
    if not english.startswith("to "):
        return english
    is_verb = pos in ("VERB", "AUX") or (
        not pos and is_likely_verb and not _NO_INFINITIVE.match(english)
    )
    return english[3:] if is_verb else english


def bare_verbs(source: str, target: str, pos: str, languages: tuple[str, str]) -> tuple[str, str]:
    """Drop an English side's "to". Unlike "à ce jour", "prendre" is likely to be a verb."""
    if source.startswith("to ") and same_language(languages[0], "en"):
        return without_to(source, pos, is_likely_verb=" " not in target), target
    if target.startswith("to ") and same_language(languages[1], "en"):
        return source, without_to(target, pos, is_likely_verb=" " not in source)
    return source, target
