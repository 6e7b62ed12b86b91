"""Parallel text as `source ||| target` lines or as a table, and Pharaoh links."""

import re
from collections.abc import Iterable, Iterator, Sequence

from motjuste.core.errors import InputError
from motjuste.formats.columns import SIDES, Layout, by_field
from motjuste.formats.workbook import Row

SEPARATOR = "|||"
Link = tuple[int, int]
_LINK = re.compile(r"([0-9]{1,9})[-?p]([0-9]{1,9})(?:-[SP])?")


def read_pairs(lines: Iterable[str], name: str, *, links: bool = False) -> Iterator[list[str]]:
    """The fields of every line; an empty line gives an empty pair. `links` allows a third."""
    for number, line in enumerate(lines, 1):
        sides = line.split(SEPARATOR) if line.strip() else ["", ""]
        has_links = links and len(sides) == 3 and all(map(_LINK.fullmatch, sides[2].split()))
        if len(sides) != 2 and not has_links:
            raise InputError(
                f"{name}, line {number}: found {len(sides) - 1} of {SEPARATOR!r}; "
                f"write each pair as 'source {SEPARATOR} target'"
            )
        yield sides


def table_pairs(rows: Sequence[Row], name: str, layout: Layout) -> Iterator[tuple[str, str]]:
    """An empty pair stands for each row that gives none, so that messages name the right line."""
    columns, body = layout.arrange(rows, name)
    are_all = layout.given is None
    if columns is None:
        filled = sorted({n for _, cells in body for n, cell in enumerate(cells) if cell})
        if len(filled) != 2 or 2 * sum(sum(map(bool, cells)) == 2 for _, cells in body) < len(body):
            number = next((n for n, cells in body if sum(map(bool, cells)) != 2), 1)
            raise InputError(
                f"{name}, line {number}: not two columns, and no header names them; write each "
                f"pair as 'source {SEPARATOR} target', or say which to use, like --columns 2,3"
            )
        columns = [dict(zip(filled, SIDES, strict=True)).get(n, "") for n in range(filled[1] + 1)]
    done = 0
    for number, fields in by_field(body, columns, name, are_all=are_all):
        yield from [("", "")] * (number - done - 1)
        yield fields.get(SIDES[0], ""), fields.get(SIDES[1], "")
        done = number


def parse_links(line: str, where: str) -> list[Link]:
    matches = [(word, _LINK.fullmatch(word)) for word in line.split()]
    if wrong := [word for word, match in matches if not match]:
        raise InputError(f"{where}: {wrong[0][:30]!r} is no link; write them like 0-0 1-2")
    return [(int(match[1]), int(match[2])) for _, match in matches if match]


def format_links(sources: Iterable[int], targets: Iterable[int]) -> str:
    return " ".join(map("{}-{}".format, sources, targets))
