"""A person's text table, for edits that leave its other rows as they are."""

import codecs
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from motjuste.core.errors import InputError
from motjuste.formats.files.access import editing, read_blocks, write_file
from motjuste.formats.files.text import Opened
from motjuste.formats.tables.rows import format_row, with_delimiter_declared
from motjuste.formats.tables.workbook import Row


class Revision(NamedTuple):
    """A file's bytes before and after an edit. Only these can bring back its notes and order."""

    path: Path
    before: bytes
    after: bytes

    def undo(self) -> "Revision":
        """Give the revision that would redo the edit."""
        with editing(self.path):
            if _content_of(self.path) != self.after:
                raise InputError(
                    f"{self.path} has changed since, so nothing was undone; "
                    "make the change anew, or edit the file by hand"
                )
            write_file(self.path, [self.before])
        return Revision(self.path, self.after, self.before)


def _content_of(path: Path) -> bytes:
    return b"".join(read_blocks(path)) if path.exists() else b""


class EditedFile:
    """It is saved as UTF-8, with the line ends and the byte-order mark that it had."""

    def __init__(self, path: Path, language: str | None, encoding: str | None) -> None:
        self._path, self.lines = path, list[str]()
        self._ending, self._has_mark, self._shows_utf8 = "\n", False, False
        if not path.exists():
            return
        file = Opened(path, language, encoding)
        if file.is_workbook:
            raise InputError(f"{path} is a workbook, which is only read; save it as CSV")
        self.lines = [*file.lines()]
        endings = re.findall("\r\n?|\n", file.rough_start)
        self._ending = max(("\n", "\r\n", "\r"), key=endings.count)
        self._has_mark = file.start.startswith(codecs.BOM_UTF8)
        self._shows_utf8 = not file.start.decode(errors="ignore").isascii()

    def write(self, lines: Sequence[str]) -> Revision:
        text = "".join(line + self._ending for line in lines)
        # Excel takes a file for UTF-8 only by this mark.
        needs_mark = self._path.suffix.lower() == ".csv" and not (
            self._shows_utf8 or text.isascii()
        )
        mark = "\ufeff" * (self._has_mark or needs_mark)
        before, after = _content_of(self._path), (mark + text).encode(errors="replace")
        write_file(self._path, [after])
        return Revision(self._path, before, after)


def first_read_right(
    layouts: Sequence[list[str]], delimiter: str, is_right: Callable[[list[str]], bool]
) -> list[str] | None:
    """Give the first of an edited file's layouts that is read back as it was meant.

    The layout is guessed from the rows, so an edit may change the guess. A header, or a line that
    names the delimiter, then says what the layout was. The last two layouts are also tried with
    such a line, and so they must have that delimiter.
    """
    for lines in [*layouts, *(with_delimiter_declared(t, delimiter) for t in layouts[-2:])]:
        with suppress(InputError):
            if is_right(lines):
                return lines
    return None


def with_header(lines: Sequence[str], headings: Sequence[str], delimiter: str) -> list[str]:
    """It goes below any opening comments and settings."""
    first = next((n for n, line in enumerate(lines) if not re.match("#|(?i:sep)=.$", line)), 0)
    return [*lines[:first], format_row(headings, delimiter), *lines[first:]]


def with_rows_replaced(
    lines: Sequence[str], rows: Sequence[Row], replacements: Mapping[int, Sequence[str]]
) -> list[str]:
    """Put lines in place of whole rows, which are given by their first lines.

    `rows` must include the empty ones, since a row with line breaks lasts until the next begins.
    """
    starts, edited = [number for number, _ in rows], [*lines]
    for start, end in reversed([*zip(starts, [*starts[1:], len(lines) + 1], strict=False)]):
        if start in replacements:
            edited[start - 1 : end - 1] = replacements[start]
    return edited
