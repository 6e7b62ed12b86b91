"""A user's own rules, as a table: a word, its translation and, if it matters, a word near it."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from motjuste.core.errors import InputError
from motjuste.core.inert import inert
from motjuste.core.vocabulary import tidy
from motjuste.formats.columns import SIDES, Layout, by_field, without_comments
from motjuste.formats.encodings import telling_language
from motjuste.formats.files import StrPath, file_name, write_file
from motjuste.formats.tables import delimiter_of, format_row, read_rows, read_tables, tidy_rows
from motjuste.formats.text import Opened
from motjuste.formats.workbook import Row

_FIELDS: tuple[str, ...] = (*SIDES, "near")
_NEW_FILE = ["word\ttranslation\tnear"]


class Override(NamedTuple):
    word: str
    translation: str
    near: str = ""
    line: int = 0


def read_overrides(
    path: StrPath, languages: tuple[str, str], encoding: str | None
) -> list[Override]:
    tables = read_tables(Opened(path, telling_language(languages), encoding))
    return [own for name, rows in tables for own in _parse(rows, name, languages)[1]]


def _parse(
    rows: Sequence[Row], name: str, languages: tuple[str, str]
) -> tuple[Sequence[str], list[Override]]:
    """The columns, and the rules."""
    rows = without_comments(rows)
    # A header must be beyond doubt here, since it would hide a rule and all above it.
    first = next((n for n, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1), None)
    named = None if first is None else Layout(_FIELDS, languages).header(rows[first][1])
    if (
        first is not None
        and named
        and all(own or not cell for own, cell in zip(named, rows[first][1], strict=True))
    ):
        columns, rows = tuple(named), rows[first + 1 :]
    else:
        columns = _FIELDS
    found = []
    for number, fields in by_field(rows, columns, name, are_all=True):
        word, translation, near = (tidy(fields.get(field, "")) for field in _FIELDS)
        if not (word and translation):
            raise InputError(
                f"{name}, line {number}: give a word and its translation, and perhaps a word "
                "that must be near, with tabs between"
            )
        found.append(Override(word, translation, near, number))
    return columns, found


def _tidied(rule: Override) -> Override:
    return Override(tidy(rule.word), tidy(rule.translation), tidy(rule.near))


class OverridesFile:
    """Edits that leave a person's other lines and comments as they are. It is saved as UTF-8."""

    def __init__(self, path: StrPath, languages: tuple[str, str]) -> None:
        self.path, self._languages = Path(path), languages

    def read(self) -> list[Override]:
        return read_overrides(self.path, self._languages, None) if self.path.exists() else []

    def add(self, override: Override) -> None:
        """At the end, where it wins over an earlier rule for the same case."""
        override, lines = _tidied(override), self._lines() or _NEW_FILE
        if not all(override[:2]) or any(inert(cell) != cell for cell in override[:3]):
            raise InputError("a rule needs a word and a translation, without control characters")
        same_case = [
            r for r in self._parsed(lines)[1] if (r.word, r.near) == (override.word, override.near)
        ]
        if same_case and same_case[-1].translation == override.translation:
            return
        columns, delimiter = self._parsed(lines)[0], delimiter_of(lines, spaces=True)
        if delimiter == " ":  # which cannot part a third column, or hold a phrase
            lines = [line if line.startswith("#") else "\t".join(line.split()) for line in lines]
            delimiter = "\t"
        if override.near and "near" not in columns:
            raise InputError(f"{self.path} has no column for a near word; add one called near")
        cells = dict(zip(_FIELDS, override[:3], strict=True))
        lines = [*lines, format_row((cells.get(c, "") for c in columns), delimiter)]
        rules = self._parsed(lines)[1]
        if not rules or rules[-1] != (*cells.values(), len(lines)):
            raise InputError(f"{self.path} cannot hold a rule for {override.word!r}; reword it")
        self._write(lines)

    def remove(self, override: Override) -> None:
        """The last rule that says the same, since lines may have moved."""
        lines = self._lines()
        same = [rule.line for rule in self._parsed(lines)[1] if rule[:3] == _tidied(override)[:3]]
        if not same:
            raise InputError(f"{self.path} no longer has that rule; reload the page")
        self._write(line for number, line in enumerate(lines, 1) if number != same[-1])

    def _lines(self) -> list[str]:
        if not self.path.exists():
            return []
        file = Opened(self.path, telling_language(self._languages), None)
        if file.is_workbook:
            raise InputError(f"{self.path} is a workbook, which is only read; save it as CSV")
        return list(file.lines())

    def _parsed(self, lines: Sequence[str]) -> tuple[Sequence[str], list[Override]]:
        name = file_name(self.path)
        return _parse(tidy_rows(read_rows(lines, name, spaces=True), " "), name, self._languages)

    def _write(self, lines: Iterable[str]) -> None:
        # Excel takes a file for UTF-8 only by this mark.
        mark = "\ufeff" * (self.path.suffix.lower() == ".csv")
        write_file(
            self.path, [(mark + "".join(f"{line}\n" for line in lines)).encode(errors="replace")]
        )
