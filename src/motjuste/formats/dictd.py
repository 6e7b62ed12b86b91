"""dictd dictionaries, in the layout that FreeDict gives them.

Each line of the index has a key, then an offset and a length in base 64. The key is stripped of
case and punctuation, so the headword is read from the article itself.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.formats.files import read_blocks
from motjuste.formats.glosses import without_notes
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.text import read_lines

_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_DIGITS = {digit: value for value, digit in enumerate(_ALPHABET)}
_PRONUNCIATION = re.compile(r"\s/[^/\s][^/]*/(?=[\s,]|$)")
_GRAMMAR = re.compile(r"<([^<>]*)>")
_ASIDE = re.compile(r'\s*(?:"|see:|Synonyms?:|Antonyms?:|Note:|$)')
_SENSE_NUMBER = re.compile(r"\s*\d+\.(?:\s|$)")
_PLACEHOLDER = re.compile(r"\b(?:sth|sb|etw|jd[mns]?)\.(?:/(?:sth|sb|etw|jd[mns]?)\.)?(?:['’]s)?")


def read_dictd(index: Path) -> Iterator[Entry]:
    """Later translations in an article weigh less."""
    paths = [index.with_suffix(suffix) for suffix in (".dict.dz", ".dict")]
    path = next(filter(Path.exists, paths), None)
    if path is None:
        raise InputError(f"{index} has no {paths[0].name} beside it; keep the two files together")
    articles, seen = b"".join(read_blocks(path)), set()
    for number, line in enumerate(read_lines(index), 1):
        if not line or line.startswith(("00database", "00-database")):
            continue
        try:
            offset, length = map(_number, line.split("\t")[1:3])
            article = articles[offset : offset + length]
            if len(article) < length:
                raise ValueError
            text = article.decode()
        except (ValueError, KeyError):
            raise InputError(
                f"{index}, line {number}: points to no UTF-8 article in {path.name}; "
                "install the dictionary again"
            ) from None
        if offset not in seen:
            seen.add(offset)
            yield from _entries(text)


def _number(digits: str) -> int:
    value = 0
    for digit in digits:
        value = value * 64 + _DIGITS[digit]
    return value


def _entries(article: str) -> Iterator[Entry]:
    head, *body = article.split("\n")
    source = _bare(_PRONUNCIATION.split(head)[0])
    body = [line for line in body if not _ASIDE.match(line)]
    # In some dictionaries, an unnumbered line after the translations is a definition.
    lines = [
        _SENSE_NUMBER.sub("", line, 1)
        for n, line in enumerate(body)
        if not n or _SENSE_NUMBER.match(line)
    ]
    labels = (
        label for group in _GRAMMAR.findall(" ".join([head, *lines])) for label in group.split(",")
    )
    pos = next(filter(None, map(universal_pos, labels)), "")
    parts = (
        part for line in lines for part in re.split("[,;]", _bare(_PRONUNCIATION.sub("", line)))
    )
    for rank, target in enumerate(filter(None, map(str.strip, parts)), 1):
        if source:
            yield Entry(source, target, pos, weight=rank**-0.5)


def _bare(text: str) -> str:
    return without_notes(_PLACEHOLDER.sub("", text))
