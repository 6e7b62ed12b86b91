"""A dictionary as a table: source, target, and optional further columns."""

import logging
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

from motjuste.core.dictionary import SLOTS, Entry
from motjuste.core.errors import InputError
from motjuste.core.vocabulary import fold, tidy
from motjuste.formats.columns import SIDES, Layout, by_field, without_comments
from motjuste.formats.glosses import alternatives, split_notes
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.tables import Table
from motjuste.formats.workbook import Row

log = logging.getLogger(__name__)

_SLOT = "|".join(SLOTS)
_FRAME = re.compile(rf"-?(?:{_SLOT}|pp:\S+)")
_MAPPING = re.compile(r"(?:subj|obj|iobj|pp)>(?:subj|obj|iobj|pp)")


def read_table(
    tables: Iterable[Table], name: str, languages: tuple[str, str], columns: str | None
) -> Iterator[Entry]:
    sheets = [(title, without_comments(rows)) for title, rows in tables]
    usable = [any(sum(map(bool, cells)) > 1 for _, cells in rows) for _, rows in sheets]
    if not any(usable):
        number = next((rows[0][0] for _, rows in sheets if rows), 1)
        raise InputError(
            f"{name}, line {number}: no entry; "
            "write a word and its translation on each line, with a tab or a comma between"
        )
    for (title, rows), is_usable in zip(sheets, usable, strict=True):
        if is_usable:
            yield from _read_rows(rows, title, Layout(Entry._fields, languages, columns))
        else:
            log.warning("%s has no two columns, and is not used", title)


def _read_rows(rows: Sequence[Row], name: str, layout: Layout) -> Iterator[Entry]:
    columns, body = layout.arrange(rows, name)
    columns = columns or _unnamed_columns([cells for _, cells in body], name)
    unknown: dict[str, int] = {}
    untranslated = []
    for number, fields in by_field(body, columns, name, are_all=layout.given is None):
        if fields.get(SIDES[0]) and fields.get(SIDES[1]) == "":
            untranslated.append(number)
            continue
        pos = universal_pos(label := fields.get("pos", ""))
        if label and not pos:
            unknown.setdefault(label, number)
        yield from _listed(_entry(fields, pos, f"{name}, line {number}"), layout.languages)
    if untranslated:
        size, first = len(untranslated), untranslated[0]
        log.warning(
            "%s: rows with no translation, not used: %d, first on line %d", name, size, first
        )
    if unknown:
        label, number = next(iter(unknown.items()))
        log.warning(
            "%s, line %d: %r is no known part of speech (labels like that: %d), so its entries "
            "suit any; use tags such as NOUN, or name the columns in a header or with --columns",
            name, number, label, len(unknown),
        )  # fmt: skip


def _unnamed_columns(rows: Sequence[Sequence[str]], name: str) -> list[str]:
    """In the order of `Entry`, except that a third and last column of numbers is the weight."""
    margin = min(next(n for n, cell in enumerate(cells) if cell) for cells in rows)
    rows = [cells[margin:] for cells in rows]
    thirds = [cells[2] for cells in rows if len(cells) > 2 and cells[2]]
    if thirds and all(cells[0].isdigit() for cells in rows):
        raise InputError(
            f"{name}: its first column holds numbers, and no header names the others; "
            "say which are the source and the target, like --columns 2,3"
        )
    is_weight = all(_number(cell) >= 0 for cell in thirds) and not any(any(c[3:]) for c in rows)
    return [""] * margin + ([*SIDES, "weight"] if thirds and is_weight else [*Entry._fields])


def _listed(row: Entry, languages: tuple[str, str]) -> Iterator[Entry]:
    """An entry for each word that the row's cells list. Later translations weigh less."""
    (source, notes), (target, target_notes) = map(split_notes, row[:2])
    pos = row.pos or next(filter(None, map(universal_pos, notes)), "")
    sense = row.sense or next((note for note in notes if note.isdigit()), "")
    targets = alternatives(target, is_phrase=bool(re.search("[,/，、]", source)))
    if len(targets) == 1:
        pos = pos or next(filter(None, map(universal_pos, target_notes)), "")
    # Without a part of speech, "prendre: to take" is a verb, but "à ce jour: to date" is none.
    is_verb = pos == "VERB" or (not pos and " " not in source.strip())
    for word in alternatives(source.replace("\n", " "), is_phrase=True):
        for rank, translation in enumerate(targets, 1):
            ends = (
                own.removeprefix("to ") if is_verb and language == "en" else own
                for own, language in zip((word, translation), languages, strict=True)
            )
            yield Entry(next(ends), next(ends), pos, sense, row.weight * rank**-0.5, *row[5:])


def _entry(fields: Mapping[str, str], pos: str, where: str) -> Entry:
    for side in SIDES:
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
    sense = tidy(fields.get("sense", ""))
    return Entry(fields["source"], fields["target"], pos, sense, weight, frame, mapping)


def _number(text: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        return math.nan
