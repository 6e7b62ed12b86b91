"""A dictionary as a table: source, target, and optional further columns."""

import logging
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from motjuste.core.errors import InputError
from motjuste.core.vocabulary import fold, tidy
from motjuste.formats.dictionaries.glosses import alternatives, bare_verbs, split_notes
from motjuste.formats.files.remedies import remedies
from motjuste.formats.files.summary import Summary
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.tables.anki_stardict import plain_rows, unescaped
from motjuste.formats.tables.columns import Arrangement, Schema
from motjuste.formats.tables.headings import SIDES
from motjuste.formats.tables.pairing import paired_rows, report, why_unused
from motjuste.formats.tables.rows import Table, cell_at, width_of, without_comments
from motjuste.formats.tables.sheets import leave_sheet_out
from motjuste.resources.dictionary import COLUMNS, SLOTS, Entry

log = logging.getLogger(__name__)

_SLOT = "|".join(SLOTS)
_FRAME = re.compile(rf"-?(?:{_SLOT}|pp:\S+)")
_MAPPING = re.compile(r"(?:subj|obj|iobj|pp)>(?:subj|obj|iobj|pp)")


def read_table(
    tables: Iterable[Table],
    name: str,
    languages: tuple[str, str],
    columns: str | None,
    forbidden: list[Entry] | None = None,
) -> Iterator[Entry]:
    schema = Schema(COLUMNS, languages, columns)
    sheets = [(title, without_comments(plain_rows(rows, languages))) for title, rows in tables]
    usable = {title for title, rows in sheets if any(width_of(cells) > 1 for _, cells in rows)}
    if not usable:
        number = next((rows[0][0] for _, rows in sheets if rows), 1)
        raise InputError(
            f"{name}, line {number}: no entry; "
            "write a word and its translation on each line, with a tab or a comma between"
        )
    arranged = [schema.arrange(rows, title) for title, rows in sheets]
    causes = [
        (why_unused(table, languages) or _why_unlike(table, arranged))
        if table.name in usable
        else "it has no two columns"
        for table in arranged
    ]
    if all(causes):
        for table in arranged:
            table.refuse_doubt()
    for table, cause in zip(arranged, causes, strict=True):
        if cause:
            leave_sheet_out(table.name, cause)
        else:
            table.refuse_doubt()
            yield from _read_rows(table, languages, forbidden)


def _why_unlike(table: Arrangement, sheets: list[Arrangement]) -> str:
    """A sheet with no header is read only if the headers of the others agree with its order."""
    headed = [sheet.places for sheet in sheets if sheet.header and not sheet.header.doubt]
    starts = [[places[side][:1] for side in SIDES] for places in headed]
    if table.places or all([n + 1 for n in source] == target for source, target in starts):
        return ""
    return "it has no header, and other sheets order their columns otherwise; give it one"


def _read_rows(
    table: Arrangement, languages: tuple[str, str], forbidden: list[Entry] | None
) -> Iterator[Entry]:
    has_spare_columns = not table.places and _name_by_place(table)
    summary, unknown = Summary(table.name, "rows"), dict[str, int]()
    details = {name: places[0] for name, places in table.places.items() if name not in SIDES}

    def forbid(source: str, target: str) -> None:
        assert forbidden is not None
        forbidden.extend(_listed(Entry(source, target), languages))

    rows = paired_rows(table, languages, summary, None if forbidden is None else forbid)
    for line, sources, targets, cells in rows:
        if not (sources and targets):
            continue
        fields = {name: cell_at(cells, place) for name, place in details.items()}
        pos = universal_pos(label := fields.get("pos", ""))
        if label and not pos:
            unknown.setdefault(label, line)
        translations = "\n".join(targets if table.header else map(unescaped, targets))
        row = _entry(fields, pos, f"{table.name}, line {line}")
        entries = [
            entry
            for source in sources
            for entry in _listed(row._replace(source=source, target=translations), languages)
        ]
        summary.keep(*entries[0][:2])
        yield from entries
    report(table, summary, warn=has_spare_columns)
    if unknown:
        label, number = next(iter(unknown.items()))
        log.warning(
            "%s, line %d: %r is no known part of speech (labels like that: %d), so its entries "
            "suit any; use tags such as NOUN, or %s",
            table.name, number, label, len(unknown), remedies().columns,
        )  # fmt: skip


def _name_by_place(table: Arrangement) -> bool:
    """Name the columns in the order of `Entry`, if the cells agree. Say if one is left over."""
    rows = [cells for _, cells in table.body]
    margin = min(next(n for n, cell in enumerate(cells) if cell) for cells in rows)
    end = max(max(n for n, cell in enumerate(cells) if cell) for cells in rows) + 1
    _, seconds, thirds, _, fifths = (
        [cell for cells in rows if (cell := cell_at(cells, margin + n))] for n in range(5)
    )
    if thirds and all(cell_at(cells, margin).isdigit() for cells in rows):
        raise InputError(
            f"{table.name}: its first column holds numbers, and no header names the others; "
            + remedies().columns
        )
    fields = [*COLUMNS]
    if not seconds:  # An empty column keeps the two sides apart.
        fields = [SIDES[0], "", SIDES[1]]
    elif thirds and all(map(universal_pos, seconds)) and not any(map(universal_pos, thirds)):
        fields = [SIDES[0], "pos", SIDES[1]]
    elif thirds and end == margin + 3 and all(_number(cell) >= 0 for cell in thirds):
        fields = [*SIDES, "weight"]
    elif thirds and not any(map(universal_pos, thirds)):
        # OmegaT keeps comments there, but it may also be a third language.
        fields = fields if fifths and _number(fifths[0]) >= 0 else [*SIDES]
    table.name_columns([""] * margin + fields)
    return end > margin + len(fields)


def _listed(row: Entry, languages: tuple[str, str]) -> Iterator[Entry]:
    """An entry for each word that the row's cells list. Later translations weigh less."""
    (source, notes), (target, target_notes) = map(split_notes, row[:2])
    pos = row.pos or next(filter(None, map(universal_pos, notes)), "")
    sense = row.sense or next((note for note in notes if note.isdigit()), "")
    targets = alternatives(target, is_phrase=bool(re.search("[,/，、]", source)))
    if len(targets) == 1:
        pos = pos or next(filter(None, map(universal_pos, target_notes)), "")
    for word in alternatives(source.replace("\n", " "), is_phrase=True):
        for rank, translation in enumerate(targets, 1):
            words = bare_verbs(word, translation, pos, languages)
            yield Entry(*words, pos, sense, row.weight * rank**-0.5, row.frame, row.mapping)


def _entry(fields: Mapping[str, str], pos: str, where: str) -> Entry:
    """Make an entry with all of the row's details, but without its two words."""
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
    return Entry("", "", pos, sense, weight, frame, mapping)


def _number(text: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        return math.nan
