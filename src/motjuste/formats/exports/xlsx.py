"""A table written as an Excel workbook, in which no text becomes a formula.

openpyxl would pass each sheet through a temporary file, which a full disk cuts short.
"""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain, islice
from string import ascii_uppercase

from motjuste.core.inert import xml_safe
from motjuste.formats.tables.workbook import MOST_ROWS

Row = Sequence[str | float]

_LONGEST_CELL = 32_767  # Excel refuses a workbook with more characters in a cell
_LIKE_A_FORMULA = ("=", "+", "-", "@", "#")
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# The second format keeps a cell text even when it is edited.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>'
    '<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/><xf xfId="0" quotePrefix="1"/>'
    '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
_SHEET_START = (
    f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>'
    '</sheetViews><cols><col min="1" max="2" width="28" customWidth="1"/></cols><sheetData>'
)


def format_workbook(title: str, rows: Iterable[Row]) -> bytes:
    file, remaining, sheet_count = io.BytesIO(), iter(rows), 0
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for sheet_count, first in enumerate(remaining, 1):
            with archive.open(f"xl/worksheets/sheet{sheet_count}.xml", "w") as sheet:
                sheet_rows = chain([first], islice(remaining, MOST_ROWS - 1))
                sheet.writelines(map(str.encode, _sheet(sheet_rows)))
        for name, part in _other_parts(title, range(1, sheet_count + 1)).items():
            archive.writestr(name, part)
    return file.getvalue()


def _sheet(rows: Iterable[Row]) -> Iterator[str]:
    def cell(place: str, value: str | float) -> str:
        if not isinstance(value, str):
            return f'<c r="{place}"><v>{value}</v></c>'
        text = escape(xml_safe(value)[:_LONGEST_CELL], quote=False).replace("\r", "&#13;")
        content = f'<is><t xml:space="preserve">{text}</t></is>' if text else ""
        style = int(value.startswith(_LIKE_A_FORMULA))
        return f'<c r="{place}" s="{style}" t="inlineStr">{content}</c>'

    yield _SHEET_START
    for number, row in enumerate(rows, 1):
        cells = (cell(f"{ascii_uppercase[n]}{number}", value) for n, value in enumerate(row))
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _other_parts(title: str, numbers: range) -> dict[str, str]:
    parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in numbers} | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_CONTENT}.{role}+xml"/>'
        for name, role in (parts | {"workbook.xml": "sheet.main"}).items()
    )
    sheets = "".join(
        f'<sheet name="{escape(title)}{n - 1 or ""}" sheetId="{n}" r:id="rId{n}"/>' for n in numbers
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(parts),
        "xl/styles.xml": _STYLES,
    }


def _relationships(roles: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATION}/{role}" Target="{name}"/>'
        for n, (name, role) in enumerate(roles.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
