"""Parallel text in one file, `source ||| target` on each line, and Pharaoh links."""

from collections.abc import Iterable, Iterator

from motjuste.core.errors import InputError
from motjuste.formats.text import StrPath, file_name, read_lines

SEPARATOR = "|||"


def read_pairs(
    path: StrPath, language: str | None = None, encoding: str | None = None
) -> Iterator[tuple[str, str]]:
    """One pair for every line; an empty line gives an empty pair."""
    for number, line in enumerate(read_lines(path, language, encoding), 1):
        sides = line.split(SEPARATOR)
        if len(sides) == 2:
            yield sides[0], sides[1]
        elif not line.strip():
            yield "", ""
        else:
            raise InputError(
                f"{file_name(path)}, line {number}: found {len(sides) - 1} of {SEPARATOR!r}; "
                f"write each pair as 'source {SEPARATOR} target'"
            )


def format_links(sources: Iterable[int], targets: Iterable[int]) -> str:
    return " ".join(map("{}-{}".format, sources, targets))
