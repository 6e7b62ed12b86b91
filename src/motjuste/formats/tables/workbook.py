"""Excel workbooks, in which every cell is read as what it shows."""

import io
import logging
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from motjuste.core.errors import InputError
from motjuste.formats.files.access import check_archive

log = logging.getLogger(__name__)

Row = tuple[int, list[str]]  # its number, and its cells
MOST_ROWS = 1_048_576  # Excel's own limit
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=[\"']([A-Z]{1,3})([0-9]+):[A-Z]+([0-9]+)")


def read_sheets(
    file: io.BytesIO, name: str, *, hidden: bool = False
) -> Iterator[tuple[str, list[Row]]]:
    """What messages call each sheet, and its rows. A formula gives the value that was saved.

    Hidden sheets are left out unless `hidden` asks for them.
    """
    import openpyxl

    try:
        with zipfile.ZipFile(file) as archive:
            check_archive(archive, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that it does not keep
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            sheets = [(sheet.title, _rows(sheet, name)) for sheet in book.worksheets]
            shown = {s.title for s in book.worksheets if hidden or s.sheet_state == "visible"}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets any error of zip, XML or its own through
        raise InputError(
            f"{name} is no readable xlsx workbook ({error}); save it as xlsx, CSV or text"
        ) from None
    for title, rows in sheets:
        if rows and title not in shown:
            log.warning(
                "%s, sheet %r is not used: it is hidden; unhide it if it should be", name, title
            )
    filled = [(title, rows) for title, rows in sheets if rows and title in shown]
    return ((f"{name}, sheet {t!r}" if len(filled) > 1 else name, rows) for t, rows in filled)


def _rows(sheet: Any, name: str) -> list[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > MOST_ROWS:
            raise InputError(f"{name} has over {MOST_ROWS:,} rows; save it as CSV")
        if any(value is not None for value in values):
            rows.append((number, [*map(_shown, values)]))
    _fill_merged(sheet, rows)
    return rows


def _fill_merged(sheet: Any, rows: list[Row]) -> None:
    """A cell that is merged over several rows stands in each. Across columns it is a title."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:  # openpyxl skips merges when it reads row by row.
        merges = _MERGED.findall(source.read())
    numbers = [number for number, _ in rows]
    for letters, top, bottom in merges:
        place = column_index_from_string(letters.decode()) - 1
        start, end = bisect_left(numbers, int(top)), bisect_right(numbers, int(bottom))
        if start < end and numbers[start] == int(top) and place < len(rows[start][1]):
            for _, cells in rows[start + 1 : end]:
                cells += [""] * (place + 1 - len(cells))
                cells[place] = rows[start][1][place]


def _shown(value: object) -> str:
    from openpyxl.utils.escape import unescape

    if isinstance(value, str):
        return str(unescape(value))
    if isinstance(value, bool):  # Excel makes one of the typed word
        return str(value).lower()
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
