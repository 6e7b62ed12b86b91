"""Choices laid out for people: a line for each word, made for a whole batch column by column."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from rich.cells import cell_len

from motjuste.core.arrays import Array, row_numbers
from motjuste.core.columnar import objects, used_numbers
from motjuste.core.inert import inert
from motjuste.core.vocabulary import Vocabulary
from motjuste.selection.choice_table import ChoiceTable, SortedRankings

_RUNNERS_UP = 3
_STYLES = [f"\x1b[{code}m" for code in (1, 32, 33, 2, 0)]  # click.style is too slow for every word
_PERCENTS = [*(f"{number}%" for number in range(101)), "<1%", ">99%", ""]
_ALMOST_NONE, _ALMOST_ALL, _NO_PERCENT = range(101, 104)


def format_choices(texts: Sequence[str], table: ChoiceTable, *, colour: bool) -> list[str]:
    """For each record, its text and then its words."""
    bold, green, yellow, dim, plain = _STYLES if colour else [""] * len(_STYLES)
    rankings, starts = table.rankings, table.record_starts
    words, word_of = Vocabulary.encode(table.words)
    translations, translation_of = _translations(rankings)
    labels = ["no decision" if own is None else f"→ {own}" for own in translations]
    if any(table.senses):
        labelled = zip(translation_of.tolist(), table.senses, strict=True)
        distinct, label_of = Vocabulary.encode(
            f"{labels[own]} [{' or '.join(senses)}]" if senses else labels[own]
            for own, senses in labelled
        )
        labels = list(distinct)
    else:
        label_of = translation_of
    styles = objects(f"  {green if own else yellow}" for own in translations)
    sureness = objects(f"{plain}  {percent:>4}  {dim}" for percent in _PERCENTS)
    chosen = np.full(len(table.words), _NO_PERCENT)
    chosen[rankings.is_decided] = _percents(rankings, rankings.chosen_slots())
    columns = [
        "  ",
        *_padded(words.strings, word_of, starts),
        styles[translation_of],
        *_padded(labels, label_of, starts),
        sureness[chosen],
        *_runners_up(rankings),
        f"{plain}\n",
    ]
    if any(table.evidence):
        reasons = ("".join(f"      {inert(e.reason)}\n" for e in own) for own in table.evidence)
        columns.append(objects(reasons))
    cells = np.empty((len(table.words), len(columns)), object)
    for number, column in enumerate(columns):
        cells[:, number] = column
    bodies = ("".join(cells[first:end].ravel().tolist()) for first, end in pairwise(starts))
    nothing = "  no ambiguous words\n"
    return [
        f"{bold}{inert(text)}{plain}\n{body or nothing}"
        for text, body in zip(texts, bodies, strict=True)
    ]


def _translations(rankings: SortedRankings) -> tuple[list[str | None], Array]:
    """Those that are chosen, None among them, and each word's."""
    names = np.append(rankings.names, objects([None]))
    chosen = np.full(len(rankings.is_decided), len(rankings.names))
    chosen[rankings.is_decided] = rankings.candidates[rankings.chosen_slots()]
    used, numbers = used_numbers(chosen, len(names))
    return names[used].tolist(), numbers


def _padded(texts: Sequence[str], numbers: Array, starts: Array) -> tuple[Array, Array]:
    """Each word's text, and the spaces that make it as wide as the widest of its record."""
    cells = [*map(_cell, texts)]
    widths = np.array([width for _, width in cells], np.int64)[numbers]
    records, widest = row_numbers(starts), np.zeros(len(starts), np.int64)
    np.maximum.at(widest, records, widths)
    lengths, gaps = used_numbers(widest[records] - widths, int(widest.max()) + 1)
    spaces = objects(" " * length for length in lengths.tolist())
    return objects(text for text, _ in cells)[numbers], spaces[gaps]


@lru_cache(maxsize=1 << 16)
def _cell(text: str) -> tuple[str, int]:
    return inert(text), cell_len(inert(text))


def _runners_up(rankings: SortedRankings) -> Iterator[Array]:
    """Columns that read `(this 13%, that 2%)`, or nothing."""
    names = rankings.names
    if not "".join(names).isprintable():
        names = objects(map(inert, names))
    firsts = rankings.starts[:-1] + rankings.is_decided
    counts = np.minimum(rankings.starts[1:] - firsts, _RUNNERS_UP)
    tails = objects(f" {own}".rstrip() + end for own in _PERCENTS for end in (", ", ")"))
    yield objects(["", "("])[counts.clip(0, 1)]
    for place in range(_RUNNERS_UP):
        shown, (name, tail) = counts > place, np.full((2, len(counts)), "", object)
        slots, is_last = firsts[shown] + place, counts[shown] == place + 1
        name[shown] = names[rankings.candidates[slots]]
        tail[shown] = tails[2 * _percents(rankings, slots) + is_last]
        yield from (name, tail)


def _percents(rankings: SortedRankings, slots: Array) -> Array:
    """Places in _PERCENTS."""
    if rankings.probabilities is None:
        return np.full(len(slots), _NO_PERCENT)
    shares = rankings.probabilities[slots]
    percents: Array = np.rint(100 * shares).astype(np.int64)
    percents[shares < 0.005] = _ALMOST_NONE
    percents[(shares >= 0.995) & (shares < 1)] = _ALMOST_ALL
    return percents
