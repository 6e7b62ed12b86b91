"""A reader's list of known words: one on each line, or a column of a table."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from motjuste.core.errors import InputError
from motjuste.core.inert import inert
from motjuste.core.language import same_language
from motjuste.core.vocabulary import fold, tidy
from motjuste.formats.files.access import StrPath, editing
from motjuste.formats.files.text import Opened
from motjuste.formats.tables.anki_stardict import anki_settings, field_words
from motjuste.formats.tables.editing import (
    EditedFile,
    Revision,
    first_read_right,
    with_header,
    with_rows_replaced,
)
from motjuste.formats.tables.headings import language_in, read_heading
from motjuste.formats.tables.learning_status import Status, headed_status, unheaded_status
from motjuste.formats.tables.rows import (
    cell_at,
    delimiter_of,
    format_row,
    read_rows,
    read_tables,
    tidy_rows,
    width_of,
)
from motjuste.formats.tables.workbook import Row
from motjuste.resources.cited_forms import is_annotated

log = logging.getLogger(__name__)

_BULLET = re.compile(r"\A(?:[-*•]|\d+[.)]) ")
_HEADINGS = ("word", "words", "lemma", "term", "front")
_TOP = 10  # rows among which a header may be


class _Listed(NamedTuple):
    line: int
    place: int
    word: str  # as the reader wrote it, perhaps with an article or a note


class _Table(NamedTuple):
    rows: Sequence[Row]
    column: int | None  # of the words; None if every cell is one
    status: Status | None = None
    header: Sequence[str] = ()

    def cells(self) -> Iterator[_Listed]:
        for line, cells in self.rows:
            for place, cell in enumerate(cells):
                if self.column in (None, place):
                    words = (_BULLET.sub("", word) for word in field_words(cell))
                    yield from (_Listed(line, place, w) for w in words if any(map(str.isalpha, w)))

    def known(self, language: str) -> list[_Listed]:
        left_out = {line for lines in self.left_out(language).values() for line in lines}
        return [listed for listed in self.cells() if listed.line not in left_out]

    def left_out(self, language: str) -> dict[str, list[int]]:
        """Give the lines that hold no known word, by the reason."""
        if self.status is None:
            return {}
        # Lute exports the words of all languages together.
        languages = language, language
        places = [n for n, cell in enumerate(self.header) if fold(cell) == "language"][:1]
        foreign, unlearnt = [], []
        for line, cells in self.rows:
            tags = filter(None, (language_in(cell_at(cells, n), languages) for n in places))
            if any(not same_language(tag, language) for tag in tags):
                foreign.append(line)
            elif self.status.says_known(cells) is False:
                unlearnt.append(line)
        return {"of other languages": foreign, "not yet learnt": unlearnt}


def read_known(
    path: StrPath, language: str, encoding: str | None = None, *, quiet: bool = False
) -> list[str]:
    file = Opened(path, language, encoding)
    if file.is_workbook:
        tables = [_table(rows, "\t", language) for _, rows in read_tables(file)]
    else:
        tables = [_TextList([*file.lines()], file.name, language).table]
    words = [listed.word for table in tables for listed in table.known(language)]
    if not quiet:
        _report(file.name, words, tables, language)
    return words


def _report(name: str, words: Sequence[str], tables: Sequence[_Table], language: str) -> None:
    left_out = Counter[str]()
    for table in tables:
        left_out.update({why: len(lines) for why, lines in table.left_out(language).items()})
        if (status := table.status) and table.header:
            strange = (
                cell_at(c, status.column) for _, c in table.rows if status.says_known(c) is None
            )
            if example := next(filter(None, strange), ""):
                log.warning(
                    "%s: words of the status “%.40s” are taken as known; write “learning” for "
                    "those that are not",
                    name,
                    example,
                )
    example = f", such as “{words[-1]}”" if words else ""
    others = " and ".join(f"{count:,} {why}" for why, count in left_out.items() if count)
    level = logging.WARNING if not words and any(table.rows for table in tables) else logging.INFO
    others = f"; left out {others}" if others else ""
    log.log(level, "%s: %s known words%s%s", name, f"{len(words):,}", example, others)


class _TextList:
    def __init__(self, lines: Sequence[str], name: str, language: str) -> None:
        self.lines, self.delimiter = lines, delimiter_of(lines, spaces=False)
        self.all_rows = [*read_rows(lines, name, spaces=False, comments=True)]
        settings = anki_settings(lines)
        numbers = (value for key, value in settings.items() if key.endswith(" column"))
        others = {int(number) - 1 for number in numbers if re.fullmatch(r"\d{1,4}", number)}
        # The ID that Anki gives a note may begin with #, and is then quoted.
        rows = [
            row for row in tidy_rows(self.all_rows, "\n") if 0 in others or row[1][0][:1] != "#"
        ]
        if others or settings.keys() & {"separator", "html"}:
            labels = [*map(fold, settings.get("columns", "").split(self.delimiter))]
            headed = (n for n, label in enumerate(labels) if label in _HEADINGS)
            self.table = _Table(rows, next(headed, _first_with_words(rows, others)))
            return
        self.table = _table(rows, self.delimiter, language)
        if self.table.column is None:  # "der Hund, -e" is no list of two words.
            whole = (
                (
                    line,
                    [f"{self.delimiter} ".join(cells)] if is_annotated(cells, language) else cells,
                )
                for line, cells in rows
            )
            self.table = _Table([*whole], None)


def _table(rows: Sequence[Row], delimiter: str, language: str) -> _Table:
    """Take the column that is headed as the words', or else the first that mostly has words.

    A line of several words, alone or among lines of one, is a list and no row of a table.
    """
    rows = list(rows)
    width = min((width_of(cells) for _, cells in rows[-_TOP:]), default=0)
    is_below_titles = False
    for number, (_, cells) in enumerate(rows[:_TOP]):
        body, status = rows[number + 1 :], headed_status(cells)
        headed = [place for place, cell in enumerate(cells) if fold(cell) in _HEADINGS]
        is_sure = status is not None and status.is_headed_by(cells, body)
        if status and is_sure and not (headed or is_below_titles):
            roles = [read_heading(cell, (language, language)).role for cell in cells]
            first = _first_with_words(body, {status.column})
            headed = [roles.index("term") if "term" in roles else first]
        if headed and len(cells) > 1 and (is_sure or not is_below_titles):
            return _Table(body, headed[0], status, cells)
        # Only titles stand above a header. Further down, *word* or *front* is an entry.
        is_below_titles |= width_of(cells) >= max(2, width)
    if delimiter != "\t" and sum(len(cells) > 1 for _, cells in rows) <= 1:
        return _Table(rows, None)
    return _Table(rows, _first_with_words(rows, ()), unheaded_status(rows))


def _first_with_words(rows: Sequence[Row], others: Container[int]) -> int:
    filled = {(line, place) for line, place, _ in _Table(rows, None).cells() if place not in others}
    counts = Counter(place for _, place in filled)
    return min((place for place, count in counts.items() if 2 * count > len(rows)), default=0)


class KnownFile:
    """Edits that leave a person's other words as they are, or else are refused."""

    def __init__(self, path: StrPath, language: str) -> None:
        self.path, self._language = Path(path), language

    def read(self, *, quiet: bool) -> list[str]:
        return read_known(self.path, self._language, quiet=quiet) if self.path.exists() else []

    def add(self, word: str) -> Revision | None:
        word = tidy(word)
        with editing(self.path):
            old = self._parsed((file := EditedFile(self.path, self._language, None)).lines)
            before = [listed.word for listed in old.table.known(self._language)]
            if word in before:
                return None
            line = format_row([*[""] * (old.table.column or 0), word], old.delimiter)
            # Or its comma might be taken for a delimiter.
            if not old.table.column and re.search("[,;]", line) and '"' not in line:
                line = f'"{line}"'
            lines = self._meaning([*before, word], [*old.lines, line], old)
            if inert(word) != word or lines is None:
                raise InputError(f"{self.path} cannot hold {word!r} as a known word")
            return file.write(lines)

    def remove(
        self, word: str, is_covered_by: Callable[[str], bool] | None = None
    ) -> Revision | None:
        """Remove the word as it is written, or else the entries that cover it: "le chat (m.)"."""
        with editing(self.path):
            old = self._parsed((file := EditedFile(self.path, self._language, None)).lines)
            known = old.table.known(self._language)
            gone = {listed for listed in known if fold(listed.word) == fold(word)}
            if not gone and is_covered_by:
                gone = {listed for listed in known if is_covered_by(listed.word)}
            if not gone:
                return None
            rest = [listed.word for listed in known if listed not in gone]
            if (lines := self._meaning(rest, _without(gone, old), old)) is None:
                raise InputError(
                    f"{self.path} cannot lose {word!r} without a change to its other words; "
                    "edit it by hand"
                )
            return file.write(lines)

    def _meaning(self, words: list[str], lines: list[str], old: _TextList) -> list[str] | None:
        """Give lines that are read as just these words."""
        trials = [lines]
        if old.table.column is not None and not old.table.header:
            header = [*[""] * old.table.column, "word", "note"]
            if status := old.table.status:
                header += [""] * (status.column + 1 - len(header))
                header[status.column] = "status"
            trials.append(with_header(lines, header, old.delimiter))

        def is_right(trial: list[str]) -> bool:
            known = self._parsed(trial).table.known(self._language)
            return [listed.word for listed in known] == words

        return first_read_right(trials, old.delimiter, is_right)

    def _parsed(self, lines: Sequence[str]) -> _TextList:
        return _TextList(lines, str(self.path), self._language)


def _without(gone: set[_Listed], old: _TextList) -> list[str]:
    """A row of a table goes whole, but a line that lists several words keeps the others."""
    places, rows = {listed[:2] for listed in gone}, dict(old.table.rows)
    replacements = {}
    for line, _ in places:
        rest = [cell for place, cell in enumerate(rows[line]) if (line, place) not in places]
        is_kept = old.table.column is None and any(rest)
        replacements[line] = [format_row(rest, old.delimiter)] * is_kept
    return with_rows_replaced(old.lines, old.all_rows, replacements)
