"""Lexical error rate, on a bilingual stream and a copy of it that has only the right candidates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motjuste.core.errors import InputError, UsageError
from motjuste.evaluation.scores import Outcomes
from motjuste.formats.apertium import Piece, fields, read_pieces
from motjuste.formats.files import StrPath, file_name
from motjuste.formats.text import read_lines
from motjuste.model.contents import Contents
from motjuste.model.selection import Selector
from motjuste.model.streams import read_stretches

FIRST = "first candidate"


class Line(NamedTuple):
    number: int
    fields: list[str]


def reference_of(path: StrPath) -> Path:
    source = Path(path)
    name, found = re.subn(r"\.src\b(?!.*\.src\b)", ".ref", source.name)
    if not found:
        raise UsageError(f"{source} is an Apertium stream; name its reference with --reference")
    return source.with_name(name)


def run_streams(
    contents: Contents, path: StrPath, reference: StrPath, selectors: Mapping[str, Selector]
) -> dict[str, Outcomes]:
    """As in a pipeline, the first candidate that is left counts."""
    name, pieces = file_name(path), _pieces(path)
    offered, accepted = [*_units(pieces)], [*_units(_pieces(reference))]
    for ours, theirs in zip([*offered, None], [*accepted, None], strict=False):
        if (ours and (ours.number, ours.fields[0])) != (
            theirs and (theirs.number, theirs.fields[0])
        ):
            line = min(unit.number for unit in (ours, theirs) if unit)
            raise InputError(
                f"{name} and {file_name(reference)} differ on line {line}; "
                "they must have the same source words, line by line"
            )
    judged = [
        n
        for n, (ours, theirs) in enumerate(zip(offered, accepted, strict=True))
        if len(ours.fields) > 2 and len(ours.fields) != len(theirs.fields)
    ]
    if not judged:
        raise InputError(f"{file_name(reference)} narrows no word; leave only the right candidates")
    lines = np.unique([offered[n].number for n in judged], return_inverse=True)[1]

    def outcomes(kept: Sequence[Line], probabilities: Mapping[int, float | None]) -> Outcomes:
        right = [kept[n].fields[1] in accepted[n].fields[1:] for n in judged]
        table = [(1, 1, is_right, is_right) for is_right in right]
        sureness = [probabilities.get(n) for n in judged]
        return Outcomes(np.array(table, float), lines, np.array(sureness, float))

    found = {FIRST: outcomes(offered, {})}
    stretches = [*read_stretches(contents, [pieces], name)]
    for method, selector in selectors.items():
        output, probabilities, done = [], {}, 0
        for stretch in stretches:
            decisions = selector.decide(stretch.passage, stretch.words)
            output.append(stretch.narrowed([translation for translation, _ in decisions]))
            done -= int(stretch.passage.text.line_starts[stretch.history])
            for word, (_, probability) in zip(stretch.words, decisions, strict=True):
                probabilities[done + word.first] = probability
            done += len(stretch.passage.text.tokens)
        kept = [piece for batch in read_pieces(output, name, quiet=True) for piece in batch]
        found[method] = outcomes([*_units(kept)], probabilities)
    return found


def _pieces(path: StrPath) -> list[Piece]:
    text = "".join(f"{line}\n" for line in read_lines(path))
    return [piece for batch in read_pieces([text], file_name(path)) for piece in batch]


def _units(pieces: Sequence[Piece]) -> Iterator[Line]:
    number = 1
    for blank, unit in pieces:
        number += blank.count("\n")
        if unit is not None:
            yield Line(number, fields(unit))
