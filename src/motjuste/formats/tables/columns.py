"""What each column of a table holds: as the user says, as a header says, or by its place."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from motjuste.core.errors import InputError, UsageError
from motjuste.formats.files.remedies import remedies
from motjuste.formats.tables.header import Header, joined_headers, read_header
from motjuste.formats.tables.headings import SIDES, SOURCE, TARGET, read_heading
from motjuste.formats.tables.rows import cell_at, width_of
from motjuste.formats.tables.sheets import is_label
from motjuste.formats.tables.workbook import Row

_FIELDS = (*SIDES, "pos", "sense", "weight", "frame", "mapping", "near")
_TOP, _HEADER_TRIES = 30, 12  # rows


@dataclass
class Arrangement:
    """One table, as far as it is understood."""

    name: str
    body: Sequence[Row]  # The rows below any title and header.
    header: Header | None = None
    header_line: int = 0
    title_lines: Sequence[int] = ()
    # The columns of each field. It is empty until something names them.
    places: dict[str, list[int]] = field(default_factory=dict)
    is_given: bool = False  # The user named the columns.

    def name_columns(self, fields: Sequence[str]) -> None:
        self.places = {name: [n] for n, name in enumerate(fields) if name}

    def refuse_doubt(self, remedy: str = "") -> None:
        if self.header and self.header.doubt and not self.is_given:
            remedy = remedy or remedies().columns
            if self.header.is_foreign:
                remedy = f"give a table of those languages, or {remedy}"
            raise InputError(f"{self.name}, line {self.header_line}: {self.header.doubt}; {remedy}")

    def describe(self, **heeded: Collection[int]) -> str:
        """Say what was taken, as in: source 'French', target 'English', not 'Notes'.

        `heeded` names the columns that fill no field, but decide which rows count.
        """
        headings = self.header.cells if self.header else []
        width = max((len(cells) for _, cells in self.body[:_TOP]), default=0)

        def called(places: Sequence[int]) -> str:
            names = (repr(c) if (c := cell_at(headings, n)) else f"column {n + 1}" for n in places)
            return " + ".join(names)

        filled = [n for n in range(width) if any(cell_at(c, n) for _, c in self.body[:_TOP])]
        taken = self.places | {name: sorted(places) for name, places in heeded.items() if places}
        used = {n for places in taken.values() for n in places}
        parts = [] if self.header else ["no header"]
        parts += [
            f"{name} {called(places)}"
            for name, places in taken.items()
            if name in SIDES or self.header or {*places} & {*filled}
        ]
        if unused := [*dict.fromkeys(called([n]) for n in filled if n not in used)]:
            more = f" and {len(unused) - 4} more" if len(unused) > 4 else ""
            parts.append(f"not {' or '.join(unused[:4])}{more}")
        return ", ".join(parts)


@dataclass(frozen=True)
class Schema:
    """The fields that a reader wants from a table. It finds the columns that hold them."""

    fields: Sequence[str]  # in their order where nothing names them
    languages: tuple[str, str]
    given: str | None = None  # the value of --columns

    def named(self) -> list[str] | None:
        """The columns as --columns gives them: by name, or as the numbers of the first fields."""
        if self.given is None:
            return None
        parts = [part.strip().lower() for part in self.given.split(",")]
        if all(re.fullmatch("[1-9][0-9]{0,3}", part) for part in parts):
            places = dict(zip(map(int, parts), self.fields, strict=False))
            parts = [places.get(number, "-") for number in range(1, max(places) + 1)]
        used = [part for part in parts if part not in ("-", "")]
        if not set(SIDES) <= set(used) <= set(_FIELDS) or len(set(used)) < len(used):
            raise UsageError(
                f"cannot use the columns {self.given!r}; name each in order, like -,target,source, "
                "with - for one to leave out; or give the numbers of source and target, like 3,2"
            )
        return [part * (part in self.fields) for part in parts]

    def arrange(self, rows: Sequence[Row], name: str) -> Arrangement:
        top = [*rows[:_TOP]]
        wide = [n for n, (_, cells) in enumerate(top) if width_of(cells) > 1]
        first = wide[0] if wide else 0
        start, end, header = self._find_header(top, wide) or (first, first, None)
        table = Arrangement(name, rows[end:], header, title_lines=[n for n, _ in top[:start]])
        if header:
            table.header_line, table.places = top[start][0], self._places(header)
        if given := self.named():
            table.name_columns(given)
            table.is_given = True
        return table

    def _find_header(self, top: list[Row], wide: list[int]) -> tuple[int, int, Header] | None:
        """Give the header's first row, the row after its last, and what it says."""
        for tried, place in enumerate(wide[:_HEADER_TRIES]):
            cells = top[place][1]
            if self._states_language(cells):
                continue
            header = read_header(cells, self.languages)
            both = place + 1 < len(top) and self._two_rows(cells, top[place + 1][1], header)
            if not (header := both or header):
                continue
            if _is_repeated(header, top):
                continue
            # Below the first row, "terme, translation" is an entry, unless it widens the table.
            above = [top[n][1] for n in wide[:tried]]
            is_wider = all(width_of(row) < width_of(header.cells) for row in above)
            is_labelled = all(is_label(row) or self._states_language(row) for row in above)
            is_plain = all(header.headings[n].is_plain for p in header.sides.values() for n in p)
            if is_labelled or (header.names_languages and is_plain) or (is_wider and is_plain):
                return place, place + 1 + bool(both), header
        return None

    def _states_language(self, cells: Sequence[str]) -> bool:
        """Say whether the row is like "Source language, French", which may stand above a table."""
        headings = [read_heading(cell, self.languages) for cell in cells if cell]
        return (
            len(headings) == 2
            and headings[0].says_language
            and not headings[0].tag
            and bool(headings[1].tag and not headings[1].role)
        )

    def _two_rows(
        self, upper: Sequence[str], lower: Sequence[str], alone: Header | None
    ) -> Header | None:
        """The header that two rows make, unless the lower one could be an entry."""
        known = [cell for cell in lower if read_heading(cell, self.languages).is_known]
        tops = [read_heading(cell, self.languages) for cell in upper if cell]
        if len(known) < 2 or 3 * len(known) < 2 * width_of(lower) or is_label(upper):
            return None
        if not any(top.is_known for top in tops):
            return None
        spans = any(cell and not cell_at(upper, n) for n, cell in enumerate(lower))
        below = read_header(lower, self.languages)
        if alone and not spans:
            if sum(top.says_language for top in tops) == 2 < len(tops):
                return None  # Each row names its own languages.
            is_capital = len(known) == width_of(lower) and not "".join(known).islower()
            if below and below.names_languages:
                return alone if alone.names_languages else below
            if not (is_capital and (below or len(known) > 2 or {*known} == {"Term"})):
                return None
        return read_header(joined_headers(upper, lower), self.languages)

    def _places(self, header: Header) -> dict[str, list[int]]:
        places = {side: [*columns] for side, columns in header.sides.items()}
        for name in self.fields[2:]:
            sides = {header.side_of(n): n for n in reversed(header.having(name))}
            if found := [sides[side] for side in (SOURCE, None, TARGET) if side in sides]:
                places[name] = found[:1]
        return places


def _is_repeated(header: Header, rows: Sequence[Row]) -> bool:
    """Rows such as "fr, chat, en, cat" all name the languages, and none of them is a header."""
    places = [places[0] for places in header.sides.values() if places]
    alike = {tuple(c) for _, c in rows if all(cell_at(c, n) == header.cells[n] for n in places)}
    return header.names_languages and len(alike) > 1 and len(alike) > len(rows) / 2
