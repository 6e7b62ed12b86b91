"""The rows of a table saved as text: tabs, commas or semicolons."""

import csv
from collections import Counter
from collections.abc import Iterator, Sequence

from motjuste.core.errors import InputError
from motjuste.core.vocabulary import tidy

_DELIMITERS = "\t;,"  # in the order in which a tie is settled
_SNIFFED_LINES = 200


def read_rows(lines: Sequence[str], name: str) -> Iterator[tuple[int, list[str]]]:
    """The number of each row's first line, and its tidied cells. Empty rows are passed over."""
    declared = lines and len(lines[0]) == 5 and lines[0].lower().startswith("sep=")  # Excel's hint
    delimiter = lines[0][4] if declared else _delimiter(lines)
    skipped = 1 if declared else 0
    for number, cells in _split(lines[skipped:], delimiter, name, skipped):
        if any(tidied := [tidy(cell) for cell in cells]):
            yield number, tidied


def _delimiter(lines: Sequence[str]) -> str:
    """The one that gives the most lines the same number of cells, but more than one."""
    sample = [line for line in lines[:_SNIFFED_LINES] if line.strip() and line[0] != "#"]
    if 2 * sum("\t" in line for line in sample) > len(sample):
        return "\t"

    def agreement(delimiter: str) -> int:
        widths = Counter(len(line.split(delimiter)) for line in map(_without_quoted, sample))
        return max((count for width, count in widths.items() if width > 1), default=0)

    return max(_DELIMITERS, key=agreement)


def _without_quoted(line: str) -> str:
    return "".join(line.split('"')[::2])


def _split(
    lines: Sequence[str], delimiter: str, name: str, skipped: int
) -> Iterator[tuple[int, list[str]]]:
    place = 0
    while place < len(lines):
        following = (lines[n].replace("\r", " ") + "\n" for n in range(place, len(lines)))
        reader = csv.reader(following, delimiter=delimiter, strict=True, skipinitialspace=True)
        done = 0
        try:
            for cells in reader:
                if delimiter == "\t" and any("\t" in cell and "\n" in cell for cell in cells):
                    raise csv.Error("a stray quotation mark joined rows")
                yield skipped + place + done + 1, cells
                done = reader.line_num
        except csv.Error as error:
            number = skipped + place + done + 1
            if delimiter != "\t":
                raise InputError(
                    f"{name}, line {number}: bad quoting ({error}); "
                    'put the cell in quotation marks, and double any " inside it'
                ) from None
            # Spreadsheets quote tab-separated cells, but most tools write them as they are.
            yield number, lines[place + done].split("\t")
            done += 1
        place += done
