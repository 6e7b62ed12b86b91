"""A user's own rules, as a table: a word, its translation and, if it matters, a word near it.

In place of the near word, a rule may quote its one sentence, with the word between ⟦ and ⟧.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from motjuste.core.errors import InputError
from motjuste.core.inert import inert
from motjuste.core.language import same_language
from motjuste.core.vocabulary import fold, tidy
from motjuste.formats.files.access import StrPath, editing, file_name, read_blocks
from motjuste.formats.files.encodings import telling_language
from motjuste.formats.files.summary import Summary
from motjuste.formats.files.text import Opened
from motjuste.formats.tables.columns import Arrangement, Schema
from motjuste.formats.tables.editing import (
    EditedFile,
    Revision,
    first_read_right,
    with_header,
    with_rows_replaced,
)
from motjuste.formats.tables.header import Header
from motjuste.formats.tables.headings import SIDES, language_in
from motjuste.formats.tables.pairing import (
    NO_SOURCE,
    NO_TARGET,
    REJECTED,
    barred_columns,
    status_columns,
)
from motjuste.formats.tables.rows import (
    cell_at,
    delimiter_of,
    format_row,
    read_rows,
    read_tables,
    tidy_rows,
    width_of,
    without_comments,
)
from motjuste.formats.tables.sheets import is_label, leave_sheet_out, sheet_title
from motjuste.formats.tables.workbook import Row

_FIELDS: tuple[str, ...] = (*SIDES, "near")
_HEADER = ["word", "translation", "near"]
_REMEDY = "head the columns word, translation and near, and any other notes"
_MOST_UNSPLIT = 20  # A file with more such lines is no table of rules.
_QUOTED = re.compile("([^⟦⟧]*)⟦([^⟦⟧]+)⟧([^⟦⟧]*)")


class Override(NamedTuple):
    word: str
    translation: str
    near: str = ""
    line: int = 0

    @property
    def sentence(self) -> tuple[str, ...]:
        """Give the text before the word, the word and the rest, if the rule quotes them."""
        return found.groups() if (found := _QUOTED.fullmatch(self.near)) else ()

    @property
    def case(self) -> tuple[str, ...]:
        """Of two rules for the same case, only the later can ever apply."""
        if self.sentence:
            return tuple("".join(filter(str.isalnum, fold(part))) for part in self.sentence)
        return fold(self.word), fold(self.near)

    def tidied(self) -> "Override":
        return Override(tidy(self.word), tidy(self.translation), tidy(self.near))


def revised(
    rules: Sequence[Override], removed: Sequence[Override], added: Sequence[Override]
) -> list[Override]:
    """Give the rules after a change. A new rule comes last, and ousts the others for its case."""
    kept, line = [*rules], max((rule.line for rule in rules), default=0)
    for rule in removed:
        # Lines may have moved, so a rule's own line only tells it from its duplicates.
        same = [own for own in kept if own[:3] == rule.tidied()[:3]]
        if not same:
            raise InputError(
                f"the correction of “{rule.word}” was changed elsewhere, so nothing was saved; "
                "look at it again"
            )
        kept.remove(next((own for own in same if own.line == rule.line), same[-1]))
    for rule in map(Override.tidied, added):
        if not all(rule[:2]) or any(inert(cell) != cell for cell in rule[:3]):
            raise InputError("a rule needs a word and a translation, without control characters")
        rivals = [own for own in kept if own.case == rule.case]
        same = [own for own in rivals if own[:3] == rule[:3]]
        kept = [own for own in kept if own not in rivals or own in same]
        if not same:
            kept.append(rule._replace(line=(line := line + 1)))
    return kept


class _Parsed(NamedTuple):
    columns: Sequence[str]  # The field of each, or nothing.
    rules: list[Override]
    summary: Summary
    is_doubtful: bool
    header_line: int
    faults: list[str]  # Each says why a row is no rule.


def read_overrides(
    path: StrPath, languages: tuple[str, str], encoding: str | None, *, quiet: bool = False
) -> list[Override]:
    """`quiet` keeps back the line on what was understood, unless it is a warning."""
    file, found = Opened(path, telling_language(languages), encoding), []
    for name, rows in read_tables(file, hidden=True):
        if sheet_title(name) and (cause := _why_unused(rows, name, languages)):
            leave_sheet_out(name, cause)
            continue
        parsed = _parse(rows, name, languages)
        if parsed.faults:
            raise InputError(parsed.faults[0])
        if parsed.is_doubtful or not quiet:
            parsed.summary.report(warn=parsed.is_doubtful)
        found += parsed.rules
    return found


def _why_unused(rows: Sequence[Row], name: str, languages: tuple[str, str]) -> str:
    header = _arrange(without_comments(rows), name, languages).header
    if header:
        return header.doubt if header.is_foreign else ""
    is_cover = all(width_of(cells) < 2 or is_label(cells) for _, cells in rows)
    return "it looks like a cover or notes" if is_cover else ""


def _arrange(rows: Sequence[Row], name: str, languages: tuple[str, str]) -> Arrangement:
    schema = Schema(_FIELDS, languages)
    table = schema.arrange(rows, name)
    # Below our own header, a rule such as "front, English" is no second row of headings.
    is_ours = bool(rows) and list(rows[0][1][:2]) == _HEADER[:2]
    if is_ours and not (len(rows) > 1 and _names_languages(rows[1][1], languages)):
        table = replace(schema.arrange(rows[:1], name), body=rows[1:])
    is_first = not any(width_of(cells) > 1 for line, cells in rows if line in table.title_lines)
    if table.header and _is_sure(table.header, is_first=is_first):
        table.places |= {side: table.places[side][:1] for side in SIDES}
        return table
    table = Arrangement(name, rows)
    table.name_columns(_FIELDS)
    return table


def _names_languages(cells: Sequence[str], languages: tuple[str, str]) -> bool:
    """Many short words, such as *mot*, are also the codes of small languages."""

    def names_one(cell: str) -> bool:
        if not (tag := language_in(cell, languages)):
            return False
        return len(cell) != 3 or any(same_language(tag, language) for language in languages)

    return names_one(cell_at(cells, 0)) and names_one(cell_at(cells, 1))


def _is_sure(header: Header, *, is_first: bool) -> bool:
    """A header must be beyond doubt here, since it would hide a rule and all above it."""
    if header.names_languages or (is_first and header.is_foreign):
        return True
    if header.is_guess or header.lists_terms or not is_first:
        return False
    filled = [cell for cell in header.cells if cell]
    is_usual = filled[0] in ("word", "term", "source", "id") or not "".join(filled).islower()
    return len(filled) != 3 or is_usual or bool(header.having("near", "status", "forbidden"))


def _take_unknown_as_near(table: Arrangement, header: Header) -> None:
    """A third column has always held near words, unless its heading says that it does not."""
    cells = [cell for _, row in table.body if (cell := cell_at(row, 2)) and "⟦" not in cell]
    if 2 * sum(len(cell.split()) > 2 for cell in cells) > len(cells):
        raise InputError(
            f"{table.name}, line {table.header_line}: the column {header.cells[2]!r} could hold "
            f"near words or notes; {_REMEDY}"
        )
    table.places["near"] = [2]


def _parse(rows: Sequence[Row], name: str, languages: tuple[str, str]) -> _Parsed:
    table = _arrange(without_comments(rows), name, languages)
    table.refuse_doubt(_REMEDY)
    header = table.header
    width = len(header.cells) if header else len(_FIELDS)
    if header and header.unknown() == [2] and width_of(header.cells) == 3:
        _take_unknown_as_near(table, header)
    fields = {places[0]: field for field, places in table.places.items()}
    columns = [fields.get(place, "") for place in range(width)]
    has_others = bool(header and width_of(header.cells) > len(fields))
    statuses = status_columns(header, table.places) if header else {}
    summary, rules = Summary(name, "rules", table.describe(status=statuses)), []
    faults = []
    for number, cells in table.body:
        if any(cells[width:]):
            faults.append(
                f"{name}, line {number}: more cells than columns; {_REMEDY}, "
                "or quote a cell that holds the separator"
            )
            continue
        row = dict(zip(columns, cells, strict=False))
        word, translation, near = (tidy(row.get(field, "")) for field in _FIELDS)
        if barred_columns(header, statuses, cells):
            summary.leave_out(REJECTED, number)
        elif word and translation:
            rules.append(Override(word, translation, near, number))
            summary.keep(word, translation)
        elif has_others:  # The row may be there for another language.
            summary.leave_out(NO_TARGET if word else NO_SOURCE, number)
        else:
            faults.append(
                f"{name}, line {number}: give a word and its translation, and perhaps a word "
                "that must be near, with tabs between"
            )
    is_unsure = header and (header.unknown() or max(map(len, header.sides.values())) > 1)
    is_doubtful = bool(is_unsure or summary.left_out.keys() - {REJECTED})
    return _Parsed(columns, rules, summary, is_doubtful, table.header_line, faults)


def _split(lines: Sequence[str], name: str) -> tuple[list[Row], list[str]]:
    """Give the rows, and why some lines cannot be split. Those are given as empty rows."""
    readable, faults = [*lines], list[str]()
    while True:
        try:
            return [*read_rows(readable, name, spaces=True)], faults
        except InputError as error:
            place = re.match(rf"{re.escape(name)}, line (\d+):", str(error))
            if not place or len(faults) == _MOST_UNSPLIT:
                raise
            readable[int(place[1]) - 1] = ""
            faults.append(str(error))


def _line(rule: Override) -> int:
    return rule.line


def _noted(rows: Sequence[Row], lines: set[int], columns: Sequence[str]) -> list[Sequence[str]]:
    """Give the cells of those rows on the lines that hold more than a rule."""
    others = [place for place, column in enumerate(columns) if not column]
    chosen = (cells for line, cells in rows if line in lines)
    return [cells for cells in chosen if any(cell_at(cells, place) for place in others)]


def _row_of(rule: Override, columns: Sequence[str], notes: Sequence[str], delimiter: str) -> str:
    """`notes` are the cells of an older row, which fill the columns that are not a rule's."""
    own = dict(zip(_FIELDS, rule[:3], strict=True))
    cells = (own.get(column, cell_at(notes, place)) for place, column in enumerate(columns))
    return format_row(cells, delimiter)


def _with_near_column(
    lines: Sequence[str], rows: Sequence[Row], header_line: int, width: int, delimiter: str
) -> list[str]:
    """The header's own text stays, and a heading in it may hold a line break."""
    cells = dict(rows)[header_line]
    last = next((line for line, _ in rows if line > header_line), len(lines) + 1) - 2
    added = delimiter * (width - len(cells) + 1) + "near"
    return [*lines[:last], lines[last] + added, *lines[last + 1 :]]


def _with_tabs(lines: Sequence[str]) -> list[str]:
    """A comment stays as it is, and so does a line whose words cannot be told apart."""
    return [
        line if line.startswith("#") or len(line.split()) > 2 else "\t".join(line.split())
        for line in lines
    ]


class OverridesFile:
    """Edits that leave a person's other rules and comments as they are, or else are refused."""

    def __init__(
        self, path: StrPath, languages: tuple[str, str], encoding: str | None = None
    ) -> None:
        self.path, self._languages, self._old_encoding = Path(path), languages, encoding

    def read(self, *, quiet: bool = False) -> list[Override]:
        if not self.path.exists():
            return []
        return read_overrides(self.path, self._languages, self._encoding(), quiet=quiet)

    def read_past_faults(self, *, quiet: bool) -> tuple[list[Override], list[str]]:
        """Give the rules, and what is wrong with each line that is none."""
        try:
            return self.read(quiet=quiet), []
        except InputError:
            if Opened(self.path, None, self._encoding()).is_workbook:
                raise
        parsed = self._parsed(self._opened().lines)
        return parsed.rules, parsed.faults

    def add(self, override: Override) -> None:
        self.change([], [override])

    def remove(self, override: Override) -> None:
        self.change([override], [])

    def change(self, removed: Sequence[Override], added: Sequence[Override]) -> Revision | None:
        """Make all of the change, or none of it. A new row keeps the notes of one that it ousts."""
        with editing(self.path):
            lines = (file := self._opened()).lines or ["\t".join(_HEADER)]
            old = self._parsed(lines)
            if (rules := revised(old.rules, removed, added)) == old.rules:
                return None
            delimiter = delimiter_of(lines, spaces=True)
            new = sorted({*rules} - {*old.rules}, key=_line)
            rows, gone = _split(lines, file_name(self.path))[0], {*old.rules} - {*rules}
            notes = _noted(rows, {*map(_line, gone)}, old.columns)
            if new and delimiter == " ":  # A space cannot part a third column, or hold a phrase.
                lines, delimiter = _with_tabs(lines), "\t"
            columns = old.columns
            if any(rule.near for rule in new) and "near" not in columns:
                lines = _with_near_column(lines, rows, old.header_line, len(columns), delimiter)
                columns = [*columns, "near"]
            lines = with_rows_replaced(lines, rows, {rule.line: [] for rule in gone})
            for rule in new:
                lines.append(_row_of(rule, columns, notes.pop() if notes else [], delimiter))
            if (checked := self._meaning(rules, lines, delimiter)) is None:
                raise InputError(
                    f"{self.path} cannot take this change for {[*added, *removed][0].word!r} "
                    "without a change to its other rules; reword it, or edit the file by hand"
                )
            return file.write(checked)

    def _meaning(self, rules: list[Override], lines: list[str], delimiter: str) -> list[str] | None:
        """Give lines that are read as just these rules."""
        trials = [lines]
        if delimiter == " ":
            trials.append(_with_tabs(lines))
            delimiter = "\t"
        trials.append(with_header(trials[-1], _HEADER, delimiter))

        def is_right(trial: list[str]) -> bool:
            return [rule[:3] for rule in self._parsed(trial).rules] == [r[:3] for r in rules]

        return first_read_right(trials, delimiter, is_right)

    def _encoding(self) -> str | None:
        """The one that the user named holds only until an edit has saved the file as UTF-8."""
        if self._old_encoding is None:
            return None
        content = b"".join(read_blocks(self.path))
        is_utf8 = content.decode(errors="ignore").encode() == content and b"\0" not in content
        return None if is_utf8 else self._old_encoding

    def _opened(self) -> EditedFile:
        encoding = self._encoding() if self.path.exists() else None
        return EditedFile(self.path, telling_language(self._languages), encoding)

    def _parsed(self, lines: Sequence[str]) -> _Parsed:
        name = file_name(self.path)
        rows, unsplit = _split(lines, name)
        parsed = _parse(tidy_rows(rows, "\n"), name, self._languages)
        return parsed._replace(faults=[*unsplit, *parsed.faults])
