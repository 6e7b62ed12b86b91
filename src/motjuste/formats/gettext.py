"""gettext catalogues, PO and MO, as pairs of text."""

import logging
import re
import struct
import tempfile
from collections.abc import Iterator
from gettext import c2py
from pathlib import Path
from typing import Any

from motjuste.core.errors import InputError
from motjuste.core.language import base_language
from motjuste.core.vocabulary import tidy
from motjuste.formats.encodings import is_encoding
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

_MO_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
_CLOSED = re.compile(r'[^"]*"(?:[^"\\]|\\.)*+"\s*')
_ESCAPES = re.compile(r"((?:\\[0-7]{1,3}|\\x[0-9A-Fa-f]{1,2})+)|\\.")
_ACCELERATOR = re.compile(r"(?!(?<=[A-Z]).[A-Z])[&_](?=[^\W\d_])")


def looks_like_catalogue(file: Opened) -> bool:
    is_po = re.search(r'(?:^|[\r\n])msgid\s+"', file.rough_start)
    return file.start[:4] in _MO_ORDERS or bool(is_po) or file.suffix in (".po", ".mo", ".gmo")


def read_catalogue(file: Opened, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """The header names the language of the translations; the messages are in the other one."""
    catalogue = _parsed(file)
    tag = catalogue.metadata.get("Language", "")
    # Messages are nearly always written in English.
    own = base_language(tag) or languages[languages[1] != "en"]
    if own not in languages:
        raise InputError(
            f"{file.name} translates into {tag!r}, not {' or '.join(languages)}; check -s and -t"
        )
    if "en" not in languages:
        other = languages[own == languages[0]]
        log.warning("%s: its messages are taken to be in %r, not English", file.name, other)
    unused, (one, many) = 0, _plural_forms(catalogue.metadata.get("Plural-Forms", ""))
    for entry in catalogue:
        forms = entry.msgstr_plural
        pairs = [(entry.msgid, forms.get(one, "") if forms else entry.msgstr)]
        pairs += [(entry.msgid_plural, forms.get(many, ""))] * (one != many)
        pairs = [(_plain(a), _plain(b)) for a, b in pairs if a and b]
        if entry.obsolete or "fuzzy" in getattr(entry, "flags", ()) or not pairs:
            unused += 1
        else:
            yield from (pair if own == languages[1] else (pair[1], pair[0]) for pair in pairs)
    if unused:
        log.warning("%s: %d messages are fuzzy, obsolete or untranslated", file.name, unused)


def _plural_forms(header: str) -> tuple[int, int]:
    """Those for one thing and for five. In Arabic, the first form is for none."""
    try:
        form = c2py(header.partition("plural=")[2].rstrip("; "))
        return form(1), form(5)
    except (ValueError, ArithmeticError, RecursionError):
        return 0, 1


def _plain(text: str) -> str:
    """Without the mark of a menu's key, which may stand inside a word; but R&D and a_b stay."""
    text = re.sub(r"\([&_]\w\)", "", text)
    if len(_ACCELERATOR.findall(text)) == 1 and not text[:1].islower():
        text = _ACCELERATOR.sub("", text)
    return tidy(text)


def _parsed(file: Opened) -> Any:
    import polib

    declared = re.search(r"charset=([\w.-]+)", file.start.decode("latin-1"))
    charset = declared[1] if declared and is_encoding(declared[1]) else "utf-8"
    # Given text, polib would also end a line at U+2028, and take a short text for a path.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "catalogue"
        try:
            if order := _MO_ORDERS.get(file.start[:4]):
                copy.write_bytes(data := file.whole().getvalue())
                _check_tables(data, order)
                return polib.mofile(str(copy), encoding=file.encoding or charset)
            file.encoding = file.encoding or (None if "utf" in charset.lower() else charset)
            lines = (_for_polib(line, n, charset) for n, line in enumerate(file.lines(), 1))
            copy.write_text("".join(lines), "utf-8", errors="replace")
            return polib.pofile(str(copy), encoding="utf-8")
        except (OSError, ValueError, LookupError, struct.error) as error:
            cause = str(error).replace(f"{copy} ", "")
            raise InputError(
                f"{file.name} is no valid gettext catalogue ({cause}); check it with msgfmt"
            ) from None


def _for_polib(line: str, number: int, charset: str) -> str:
    """It takes a string's last character for the closing quote, and knows no numeric escapes."""
    from polib import escape

    def spelt_out(found: re.Match[str]) -> str:
        codes = (int(c[1:], 16) if c[0] == "x" else int(c, 8) for c in found[0].split("\\")[1:])
        return str(escape(bytes(codes).decode(charset))) if found[1] else found[0]

    if not line.lstrip().startswith("#") and '"' in line:
        if not _CLOSED.fullmatch(line):
            raise ValueError(f"line {number}: a quote is missing or not escaped")
        try:
            line = _ESCAPES.sub(spelt_out, line)
        except ValueError:
            raise ValueError(f"line {number}: its escapes are not {charset}") from None
    return line.replace("\r", " ") + "\n"


def _check_tables(data: bytes, order: str) -> None:
    """polib believes the sizes in a file, and reads whatever is left of one that was cut short."""
    count, *tables = struct.unpack_from(f"{order}3I", data, 8)
    cells = [
        cell
        for table in tables
        for cell in struct.iter_unpack(f"{order}2I", data[table : table + 8 * count])
    ]
    is_inside = all(length + offset <= len(data) for length, offset in cells)
    if len(cells) < 2 * count or not is_inside or sum(size for size, _ in cells) > 2 * len(data):
        raise ValueError("it is cut short or damaged")
