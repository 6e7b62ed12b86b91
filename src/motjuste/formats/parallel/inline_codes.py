"""The words of a memory's or a catalogue's text, without the codes that tools leave in it."""

import html.entities
import re
from collections.abc import Iterator

from motjuste.core.literals import PLACEHOLDER
from motjuste.core.vocabulary import is_word, tidy
from motjuste.formats.files.summary import Summary

Pair = tuple[str, str]

_ENTITY = re.compile(r"&#?\w{1,32};")
_MOST_ESCAPINGS = 3
_LONGEST_TRUE_COPY = 3  # words; a name may be the same in both languages, but no sentence is
# Comments and scripts, and the macros of printf, which would pass for tags.
_HIDDEN = re.compile(
    r"%[\d$]*<PRI\w+>|<!--[^<]*?-->|<(style|script)\b[^<>]*>[^<]*</\1>", re.IGNORECASE
)
_TAG = re.compile(
    r"""<(?P<closes>/?)(?P<name>[A-Za-z][\w:.-]*+|\d++)
    (?P<attributes>(?:\s[^<>=]*+)?=[^<>]*?)?\s*+(?P<is_empty>/?)>""",
    re.VERBOSE,
)
# These may stand inside a word. Any other tag parts words.
_FORMATTING = re.compile(r"a|b|big|em|font|i|s|small|span|strong|su[bp]|tt|u|cf|[a-z]?\d+")
_UNCLOSED = re.compile(r"br|hr|p|li|[ou]l|t[dhr]|div|img|html|body|qt|[a-z]*\d+")
_PLACEHOLDER = re.compile(
    r"""\{\d+[>\]] | [<\[]\d+\} | \{[a-z]{1,3}> | <[a-z]{1,3}\}  # memoQ and Phrase
    | &t[A-Z0-9];  # Wordfast Classic
    | \\[nrt](?![a-z]) |"""
    + PLACEHOLDER,
    re.VERBOSE,
)
_MAY_HOLD_CODES = re.compile(r"[<{%&\\}]")
_ADDED_KEY = re.compile(r"\([&_~]\w\)")
_KEY = re.compile(r"(?!(?<=[A-Z]).[A-Z])[&_~](?=[^\W\d_])")


def translated_pair(
    source: str, target: str, summary: Summary, *, is_confirmed: bool = False
) -> Iterator[Pair]:
    """Yield the plain text of a unit if it is a translation, and count it either way."""
    pair = plain_pair(source, target)
    if not (source.strip() and target.strip()):
        summary.leave_out("with no translation")
    elif not all(map(is_word, pair)):
        summary.leave_out("with no words")
    elif pair[0] == pair[1] and (not is_confirmed or len(pair[0].split()) > _LONGEST_TRUE_COPY):
        summary.leave_out("with a copy for a translation")
    else:
        summary.keep(*pair)
        yield pair


def plain_pair(source: str, target: str) -> Pair:
    source, target = _without_codes(source), _without_codes(target)
    if _KEY.search(source) or _KEY.search(target):
        source, target = _without_key(source, target), _without_key(target, source)
    return tidy(source), tidy(target)


def _without_codes(text: str) -> str:
    if not (_MAY_HOLD_CODES.search(text) or "(" in text):
        return text
    for _ in range(_MOST_ESCAPINGS):
        text = _ENTITY.sub(_character, text)
    closed = {tag["name"] for tag in _TAG.finditer(text) if tag["closes"]}

    def replacement(tag: re.Match[str]) -> str:
        name = tag["name"].lower()
        if _FORMATTING.fullmatch(name) and not tag["is_empty"]:
            return ""
        is_tag = tag["attributes"] or tag["is_empty"] or tag["name"] in closed
        # In "copy <file>", the word is translated like any other.
        return " " if is_tag or _UNCLOSED.fullmatch(name) else tag[0]

    text = _TAG.sub(replacement, _HIDDEN.sub(" ", text))
    return _ADDED_KEY.sub("", _PLACEHOLDER.sub(" ", text))


def _character(entity: re.Match[str]) -> str:
    """html.unescape alone would also find "&not" in "&notes;"."""
    is_known = entity[0][1] == "#" or entity[0][1:] in html.entities.html5
    return html.unescape(entity[0]) if is_known else entity[0]


def _without_key(text: str, other: str) -> str:
    """Drop the mark of a menu's key, which may stand inside a word; but R&D and a_b stay."""
    if len(marks := [*_KEY.finditer(text)]) != 1:
        return text
    before, after = text[: marks[0].start()], text[marks[0].end() :]
    if before[-1:].isalnum():
        word = before.split()[-1] + marks[0][0] + after.split()[0]
        is_name = word.strip(".,:;!?") in other
        is_label = not text[:1].islower() or (_KEY.search(other) and not other[:1].islower())
        if is_name or not is_label:
            return text
    return before + after
