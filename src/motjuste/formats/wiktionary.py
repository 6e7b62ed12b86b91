"""Wiktionary as JSON Lines, as Wiktextract writes it for kaikki.org."""

import logging
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.core.language import base_language
from motjuste.core.vocabulary import tidy
from motjuste.formats.glosses import alternatives, without_notes
from motjuste.formats.jsonl import parse_json
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

_LONGEST_GLOSS = 4  # words; a longer one is a definition
_NOT_A_MEANING = ("form-of", "alt-of", "misspelling")
_REMARK = re.compile(r"(?i)(especially|usually|often|such as|used|e\.g\.|synonym of) ")
_ARTICLES = {"VERB": "to ", "NOUN": "(?:an?|the) "}
_language = lru_cache(maxsize=1 << 14)(base_language)


def looks_like_wiktionary(start: str) -> bool:
    return bool(re.match(r'\s*\{\s*"[^"\n]*"\s*:', start))


def read_wiktionary(file: Opened, languages: tuple[str, str]) -> Iterator[Entry]:
    """A word's translation tables or, into English, the English edition's short glosses."""
    unused = 0
    for number, line in enumerate(file.lines(), 1):
        if not line.strip():
            continue
        page = parse_json(line, where := f"{file.name}, line {number}")
        if not isinstance(page, dict) or not (_text(page, "word") or "redirect" in page):
            raise InputError(
                f'{where}: no "word"; give a file of Wiktionary entries from kaikki.org'
            )
        found = []
        if (
            _text(page, "word")
            and _language(_text(page, "lang_code") or languages[0]) == languages[0]
        ):
            pos = universal_pos(_text(page, "pos"))
            found = [*_translations(page, languages[1])]
            # The other editions, which gloss in their own languages, have a "pos_title".
            if not found and languages[1] == "en" and "pos_title" not in page:
                found = [*_glosses(page, pos)]
        unused += not found
        for rank, (target, sense) in enumerate(found, 1):
            yield Entry(_text(page, "word"), target, pos, sense, rank**-0.5)
    if unused:
        log.info(
            "%s: %s entries give no %s to %s translation", file.name, f"{unused:,}", *languages
        )


def _translations(page: Mapping[str, Any], language: str) -> Iterator[tuple[str, str]]:
    for holder in (page, *_items(page, "senses", dict)):
        for item in _items(holder, "translations", dict):
            code = _text(item, "lang_code") or _text(item, "code")
            if _language(code) == language and (word := without_notes(_text(item, "word"))):
                yield word, _text(item, "sense")


def _glosses(page: Mapping[str, Any], pos: str) -> Iterator[tuple[str, str]]:
    for number, sense in enumerate(_items(page, "senses", dict), 1):
        tags = _items(sense, "tags", str)
        if "form_of" in sense or "alt_of" in sense or any(tag in _NOT_A_MEANING for tag in tags):
            continue
        # The glosses before the last are those of the senses above it.
        for gloss in _items(sense, "glosses", str)[-1:]:
            for part in alternatives(without_notes(gloss).rstrip(".:")):
                word = re.sub(f"(?i)^{_ARTICLES.get(pos, '')}", "", part)
                if 0 < len(word.split()) <= _LONGEST_GLOSS and not _REMARK.match(word):
                    yield word, str(number)


def _text(fields: Mapping[str, Any], name: str) -> str:
    value = fields.get(name)
    return tidy(value).encode(errors="replace").decode() if isinstance(value, str) else ""


def _items(fields: Mapping[str, Any], name: str, kind: type) -> list[Any]:
    values = fields.get(name)
    return (
        [value for value in values if isinstance(value, kind)] if isinstance(values, list) else []
    )
