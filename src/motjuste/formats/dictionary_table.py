"""A dictionary as TSV or CSV: source, target, and optional further columns."""

import logging
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

from motjuste.core.dictionary import SLOTS, Entry
from motjuste.core.errors import InputError
from motjuste.core.vocabulary import fold
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.tables import read_rows

log = logging.getLogger(__name__)

_HEADINGS = {
    **dict.fromkeys(("source", "src", "word", "term", "lemma", "headword"), "source"),
    **dict.fromkeys(("target", "tgt", "trg", "translation"), "target"),
    **dict.fromkeys(("pos", "upos", "part of speech", "word class"), "pos"),
    **dict.fromkeys(("sense", "sense label"), "sense"),
    **dict.fromkeys(("weight", "probability", "count", "frequency", "score"), "weight"),
    "frame": "frame",
    "mapping": "mapping",
}
_SLOT = "|".join(SLOTS)
_FRAME = re.compile(rf"-?(?:{_SLOT}|pp:\S+)")
_MAPPING = re.compile(r"(?:subj|obj|iobj|pp)>(?:subj|obj|iobj|pp)")


def read_table(lines: Sequence[str], name: str, languages: tuple[str, str]) -> Iterator[Entry]:
    rows = [row for row in read_rows(lines, name) if not _is_comment(row[1])]
    first = next((n for n, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1), None)
    if first is None:
        raise InputError(
            f"{name}, line {rows[0][0] if rows else 1}: no entry; "
            "write a word and its translation on each line, with a tab or a comma between"
        )
    columns = _header(rows[first][1], name, languages)
    if first and not columns:
        first = 0  # only a header shows that the lines above it are a title
    body = rows[first + 1 :] if columns else rows
    columns = columns or _unnamed_columns([cells for _, cells in body])
    unknown: dict[str, int] = {}
    for number, cells in body:
        where = f"{name}, line {number}"
        if any(cells[len(columns) :]):
            raise InputError(
                f"{where}: more cells than columns; quote a cell that holds the separator"
            )
        fields = dict(zip(columns, cells, strict=False))
        pos = universal_pos(label := fields.get("pos", ""))
        if label and not pos:
            unknown.setdefault(label, number)
        yield _entry(fields, pos, where)
    if unknown:
        label, number = next(iter(unknown.items()))
        log.warning(
            "%s, line %d: %r is no known part of speech (labels like that: %d), so its entries "
            "suit any; use tags such as NOUN, or name the columns in a header",
            name, number, label, len(unknown),
        )  # fmt: skip


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))


def _header(cells: Sequence[str], name: str, languages: tuple[str, str]) -> list[str] | None:
    """The field of each column, if this row names them."""
    names = _HEADINGS | dict(zip(languages, ("source", "target"), strict=True))
    columns = [names.get(re.sub(r"[_-]", " ", fold(cell)), "") for cell in cells]
    if "source" not in columns or "target" not in columns:
        if any(columns[:2]) or not {"pos", "sense", "weight"} & set(columns[2:]):
            return None
        columns[:2] = "source", "target"  # French, English, POS
    for number, (cell, column) in enumerate(zip(cells, columns, strict=True)):
        if cell and (not column or column in columns[:number]):
            log.warning("%s: the column %r is not used", name, cell)
            columns[number] = ""
    return columns


def _unnamed_columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """In the order of `Entry`, except that a third and last column of numbers is the weight."""
    thirds = [cells[2] for cells in rows if len(cells) > 2 and cells[2]]
    if (
        thirds
        and not any(any(cells[3:]) for cells in rows)
        and all(_number(c) >= 0 for c in thirds)
    ):
        return ["source", "target", "weight"]
    return list(Entry._fields)


def _entry(fields: dict[str, str], pos: str, where: str) -> Entry:
    for side in ("source", "target"):
        if not fields.get(side):
            raise InputError(f"{where}: no {side} word; give one, or delete the line")
    weight = _number(fields.get("weight") or "1")
    if not 0 <= weight < 1e30:
        raise InputError(f"{where}: the weight {fields['weight']!r} is no number; give 0 or more")
    frame, mapping = fold(fields.get("frame", "")), fold(fields.get("mapping", ""))
    for text, pattern, example in ((frame, _FRAME, "obj -clause"), (mapping, _MAPPING, "subj>obj")):
        if not all(map(pattern.fullmatch, text.split())):
            raise InputError(
                f"{where}: cannot read {text!r}; write it like {example!r}, "
                f"with slots from {', '.join(SLOTS)}"
            )
    sense = fields.get("sense", "")
    return Entry(fields["source"], fields["target"], pos, sense, weight, frame, mapping)


def _number(text: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        return math.nan
