"""Runs of tokens that are copied as one: literals, dates, codes, amounts and names."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.literals import literal_spans
from motjuste.core.vocabulary import fold, tidy
from motjuste.resources.corpus import Corpus, Reading

_FIGURES = re.compile(
    r"""(?<![\w@.+-])(?:[-−+]\d+(?:[.,]\d+)*
    | [A-Z]*\d+[A-Z]*(?:[-/:.,–]\d+[A-Z]*|[ \u00a0\u202f]\d+)+
    | [A-Z]+-?\d+[A-Z]*
    )(?!\w)""",
    re.VERBOSE,
)


def with_literals(text: Corpus, lines: Sequence[str], is_name: Callable[[Reading], bool]) -> Corpus:
    """Make one token of each literal, and of each run of names."""
    assert text.spans is not None
    readings, tokens, spans = list(text.readings), text.tokens.copy(), text.spans.copy()
    kept = np.ones(len(tokens), bool)
    names = text.column(is_name, bool)
    for line, (low, high) in zip(lines, pairwise(text.line_starts.tolist()), strict=True):
        for first, end in _runs(line, spans[low:high], names[low:high].tolist()):
            first, end = low + first, low + end
            if end - first > 1 and kept[first:end].all():
                spans[first, 1], kept[first + 1 : end] = spans[end - 1, 1], False
                form = tidy(line[slice(*spans[first])])
                tokens[first] = len(readings)
                readings.append(Reading(form, fold(form)))
    places = np.append(0, np.cumsum(kept))
    return replace(
        text,
        readings=readings,
        tokens=tokens[kept],
        sentence_starts=np.unique(places[text.sentence_starts]),
        line_starts=places[text.line_starts],
        heads=None,
        spans=spans[kept],
    )


def _runs(line: str, spans: Array, names: Sequence[bool]) -> Iterator[tuple[int, int]]:
    # The plain analyser keeps literals whole, but another may have split them.
    figures = (match.span() for match in _FIGURES.finditer(line))
    for start, end in chain(literal_spans(line), figures):
        yield int(spans[:, 1].searchsorted(start, "right")), int(spans[:, 0].searchsorted(end))
    edges = np.flatnonzero(np.diff([False, *names, False])).tolist()
    yield from zip(edges[::2], edges[1::2], strict=True)
