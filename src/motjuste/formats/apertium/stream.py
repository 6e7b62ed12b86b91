"""Apertium's stream format: lexical units, `^…$`, between blanks that are passed through whole.

The reader is our own, and not a library's, because warnings must name their line and character.
"""

import codecs
import logging
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

log = logging.getLogger(__name__)

NUL = "\0"
LONGEST_HELD = 1 << 16  # characters of an open unit or blank; a longer blank is passed on in parts
_MOST_WARNINGS = 20

_ESCAPE = r"\\[^\0]"
_SUPERBLANK = rf"\[(?!\[)(?:[^\\\]\0]++|{_ESCAPE})*+"
_WORDBOUND = rf"\[\[(?:[^\\\]\0]++|{_ESCAPE}|\](?=[^\]]))*+"
_UNIT = r"\^((?:[^\\^$\n\0]++|\\[^\n\0])*+)"
_BLANKS = rf"(?:[^\\\[^\0]++|{_ESCAPE}|{_SUPERBLANK}\]|{_WORDBOUND}\]\])*+"
_PIECE = re.compile(rf"({_BLANKS})(?:{_UNIT}\$)?")
_ANY_UNIT, _WHOLE_BLANK = re.compile(rf"{_UNIT}\$"), re.compile(_BLANKS)
_OPEN = re.compile(rf"{_SUPERBLANK}|{_WORDBOUND}|{_UNIT}")
_BLANK_PART = re.compile(rf"{_ESCAPE}|{_SUPERBLANK}\]|{_WORDBOUND}\]\]")
_FIELD = re.compile(r"/((?:[^\\/]|\\.)*)", re.DOTALL)
_LOOKS_LIKE_UNIT = re.compile(r"\^[^$^\n]*<[^<>\s]+>[^$^\n]*\$|\^\*[^$^\n]+\$")


class Pieces(NamedTuple):
    """Each unit, without its ^ and $, stands between two blanks. A blank may go on in the next."""

    blanks: list[str]
    units: list[str]

    def __str__(self) -> str:
        parts = [""] * (4 * len(self.units) + 1)
        parts[::4], parts[2::4] = self.blanks, self.units
        parts[1::4], parts[3::4] = "^" * len(self.units), "$" * len(self.units)
        return "".join(parts)

    def then(self, more: "Pieces") -> "Pieces":
        between = self.blanks[-1] + more.blanks[0]
        return Pieces([*self.blanks[:-1], between, *more.blanks[1:]], self.units + more.units)


def looks_like_stream(lines: Iterable[str]) -> bool:
    """Whether it begins with a lexical unit, after any superblanks, or most lines hold one."""
    lines = list(lines)
    filled = [line for line in lines if any(map(str.isalpha, line))]
    found = sum(bool(_LOOKS_LIKE_UNIT.search(line[:1_000])) for line in filled)
    start = _PIECE.match(text := "\n".join(lines))
    assert start
    starts_so = not bare_text(start[1]).strip() and bool(_LOOKS_LIKE_UNIT.match(text, start.end(1)))
    return starts_so or 2 * found > len(filled)


def decode_exactly(blocks: Iterable[bytes]) -> Iterator[str]:
    """Bytes that are not UTF-8 come back from `encode_exactly` as they were."""
    return codecs.iterdecode(blocks, "utf-8", "surrogateescape")


def encode_exactly(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def fields(unit: str) -> list[str]:
    """The parts between slashes, still escaped."""
    if "\\" not in unit:
        return unit.split("/")
    return _FIELD.findall(f"/{unit}")


def bare_text(blank: str) -> str:
    """What a blank holds outside its brackets and escapes."""
    return _BLANK_PART.sub("", blank)


def read_pieces(texts: Iterable[str], name: str) -> Iterator[Pieces]:
    """All of the text, as soon as each piece is whole. What is broken counts as blank."""
    scanner = _Scanner(name)
    for text in texts:
        yield scanner.scan(text, is_last=False)
    yield scanner.scan("", is_last=True)


def _simple_start(text: str) -> tuple[list[str], list[str], int]:
    """The units up to the first blank that is not whole, the blank before each, and their length.

    Splitting is far quicker than scanning. A false unit shows in the blank before it.
    """
    parts = _ANY_UNIT.split(text)
    blanks, units, rest = parts[:-1:2], parts[1::2], len(parts[-1])
    broken = {blank for blank in set(blanks) if not _WHOLE_BLANK.fullmatch(blank)}
    if broken:
        size = next(n for n, blank in enumerate(blanks) if blank in broken)
        rest = sum(map(len, parts[2 * size :])) + len("^$") * (len(units) - size)
        del blanks[size:], units[size:]
    return blanks, units, len(text) - rest


class _Scanner:
    def __init__(self, name: str) -> None:
        self._name = name
        self._held = ""
        self._reopened = 0  # characters at its start that stand for a long blank's beginning
        self._line, self._column = 1, 1  # of the held text
        self._opened_at = ""
        self._warnings_left = _MOST_WARNINGS
        self._is_utf8 = True  # so far

    def scan(self, more: str, *, is_last: bool) -> Pieces:
        text = self._held + more
        if self._is_utf8:
            self._check_encoding(text)
        blanks, units, place = _simple_start(text)
        last: list[str] = []  # parts of the last blank
        reopened, reopening = self._reopened, ""
        while place < len(text):
            for match in _PIECE.finditer(text, place):
                last.append(match[1])
                if match[2] is None:
                    place = match.end()
                    break
                blanks.append("".join(last))
                units.append(match[2])
                last.clear()
            if place == len(text):
                break
            opening = _OPEN.match(text, place)
            end = opening.end() if opening else place + 1
            # An escape, or the first bracket of two, may be all that has arrived.
            if not is_last and text[place] != NUL and text[end : end + 2] in ("", "\\", "]"):
                if len(text) - place <= LONGEST_HELD:
                    break
                if text[place] == "[":
                    self._opened_at = self._where(text, place)
                    reopening = "[[" if text[place + 1] == "[" else "[ "
            if opening and not reopening:
                self._warn(text, place)
            if text[place] == "^":
                end = place + 1  # a blank may begin where the unit broke off
            last.append(text[place:end])
            place = end
            if reopening:
                break
        blanks.append("".join(last))
        blanks[0] = blanks[0][reopened:]
        if place:
            self._line, self._column = self._position(text, place)
            self._held, self._reopened = reopening + text[place:], len(reopening)
        else:
            self._held = text
        return Pieces(blanks, units)

    def _check_encoding(self, text: str) -> None:
        try:
            text.encode()
        except UnicodeEncodeError as error:
            self._is_utf8 = False
            log.warning(
                "%s, %s: this is not UTF-8, so such words pass through unrecognised and give no "
                "context; convert the stream with iconv",
                self._name, self._where(text, error.start),
            )  # fmt: skip

    def _position(self, text: str, place: int) -> tuple[int, int]:
        newline = text.rfind("\n", 0, place)
        column = place - newline if newline >= 0 else self._column + place - self._reopened
        return self._line + text.count("\n", 0, place), column

    def _where(self, text: str, place: int) -> str:
        if place < self._reopened:
            return self._opened_at
        return "line {}, character {}".format(*self._position(text, place))

    def _warn(self, text: str, place: int) -> None:
        if self._warnings_left:
            self._warnings_left -= 1
            cause = "a lexical unit has no $" if text[place] == "^" else "a blank has no ]"
            more = "; later ones are not reported" * (not self._warnings_left)
            where = self._where(text, place)
            log.warning("%s, %s: %s, and is left as it is%s", self._name, where, cause, more)
