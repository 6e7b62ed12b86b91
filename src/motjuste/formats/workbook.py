"""Excel workbooks, in which every cell is read as what it shows."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from motjuste.core.errors import InputError
from motjuste.formats.files import check_archive

Row = tuple[int, list[str]]  # its number, and its cells
MOST_ROWS = 1_048_576  # Excel's own limit


def read_sheets(file: io.BytesIO, name: str) -> Iterator[tuple[str, list[Row]]]:
    """What messages call each sheet, and its rows. A formula gives the value that was saved."""
    import openpyxl

    try:
        with zipfile.ZipFile(file) as archive:
            check_archive(archive, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that it does not keep
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            sheets = [(sheet.title, _rows(sheet, name)) for sheet in book.worksheets]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets any error of zip, XML or its own through
        raise InputError(
            f"{name} is no readable xlsx workbook ({error}); save it as xlsx, CSV or text"
        ) from None
    filled = [(title, rows) for title, rows in sheets if rows]
    return ((f"{name}, sheet {t!r}" if len(filled) > 1 else name, rows) for t, rows in filled)


def _rows(sheet: Any, name: str) -> list[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > MOST_ROWS:
            raise InputError(f"{name} has over {MOST_ROWS:,} rows; save it as CSV")
        if any(value is not None for value in values):
            rows.append((number, [*map(_shown, values)]))
    return rows


def _shown(value: object) -> str:
    from openpyxl.utils.escape import unescape

    if isinstance(value, str):
        return str(unescape(value))
    if isinstance(value, bool):  # Excel makes one of the typed word
        return str(value).lower()
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
