"""A table written as an Excel workbook, in which no text becomes a formula."""

import io
from collections.abc import Iterable, Sequence

from motjuste.formats.workbook import MOST_ROWS


def format_workbook(title: str, rows: Iterable[Sequence[str | float]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    from motjuste.formats.markup import writable  # selection need not load lxml

    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for number, row in enumerate(rows):
        if not number % MOST_ROWS:
            sheet = book.create_sheet(title)
            sheet.freeze_panes = "A2"
            for letter in "AB":
                sheet.column_dimensions[letter].width = 28
        cells: list[object] = list(row)
        for place, value in enumerate(row):
            if isinstance(value, str):
                cells[place] = cell = WriteOnlyCell(sheet, writable(value))
                if cell.data_type != "s" or value.startswith(("+", "-", "@")):
                    cell.data_type, cell.quotePrefix = "s", True  # never a formula, even if edited
        sheet.append(cells)
    book.save(file)
    return file.getvalue()
