"""Choose the reader for a file that holds both sides of parallel text."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from motjuste.core.errors import InputError, UsageError
from motjuste.core.language import UNDETERMINED
from motjuste.core.spools import Spool
from motjuste.formats.columns import SIDES, Layout
from motjuste.formats.encodings import telling_language
from motjuste.formats.files import StrPath
from motjuste.formats.gettext import looks_like_catalogue, read_catalogue
from motjuste.formats.markup import root_name
from motjuste.formats.memories import read_tmx, read_xliff
from motjuste.formats.pairs import SEPARATOR, read_pairs, table_pairs
from motjuste.formats.tables import delimiter_of, read_tables
from motjuste.formats.text import Opened

_XML = {"tmx": read_tmx, "xliff": read_xliff}


class Parallel(NamedTuple):
    sources: Spool[str]
    targets: Spool[str]
    links: Spool[str] | None  # Pharaoh lines, if the file has them


def _is_prose(lines: list[str]) -> bool:
    """A comma in prose has a space after it, and one in CSV has none."""
    delimiter, text = delimiter_of(lines, spaces=False), "\n".join(lines)
    return delimiter != "\t" and text.count(delimiter) == text.count(f"{delimiter} ")


def read_parallel(
    path: StrPath, languages: tuple[str, str], encoding: str | None, columns: str | None
) -> Parallel:
    file = Opened(path, telling_language(languages), encoding)
    root, filled = root_name(file.rough_start), [line for line in file.rough_lines if line.strip()]
    is_piped = bool(filled) and (SEPARATOR in filled[0] or file.suffix not in (".csv", ".tsv"))
    is_piped = is_piped and 2 * sum(SEPARATOR in line for line in filled) >= len(filled)
    is_catalogue = not (is_piped or file.is_workbook) and looks_like_catalogue(file)
    if UNDETERMINED in languages and (root in _XML or is_catalogue):
        raise UsageError(f"{file.name} pairs its texts by language; give --other-language")
    rows: Iterable[Sequence[str]]
    if root in _XML:
        rows = _XML[root](file, languages)
    elif is_piped and not file.is_workbook:
        rows = read_pairs(file.lines(), file.name, links=True)
    elif is_catalogue:
        rows = read_catalogue(file, languages)
    elif file.rough_start.lstrip().startswith("<?xml"):
        raise InputError(
            f"{file.name} is XML, but neither TMX nor XLIFF; export it as one of those"
        )
    elif not (file.is_workbook or file.suffix == ".csv" or columns) and _is_prose(filled):
        raise InputError(
            f"{file.name} seems to be text in one language; give its translation as a second "
            f"file, write each pair as 'source {SEPARATOR} target', or name its --columns"
        )
    else:
        layout, tables = Layout(SIDES, languages, columns), read_tables(file, sentences=True)
        rows = (
            p for name, own in tables for p in chain(table_pairs(own, name, layout), [("", "")])
        )
    sources, targets, links = Spool[str](), Spool[str](), Spool[str]()
    for row in rows:
        sources.append(row[0])
        targets.append(row[1])
        links.append("".join(row[2:]))
    return Parallel(sources, targets, links if any(links) else None)
