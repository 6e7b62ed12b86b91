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
from motjuste.selection.choices import Choices, WordChoices

_RUNNERS_UP = 3
_STYLES = [f"\x1b[{code}m" for code in (1, 32, 33, 2, 0)]  # click.style is too slow for every word
_PERCENTS = [*(f"{number}%" for number in range(101)), "<1%", ">99%", ""]
_ALMOST_NONE, _ALMOST_ALL, _NO_PERCENT = range(101, 104)


def format_choices(choices: Choices, *, colour: bool) -> list[str]:
    """Make a block for each record: its text, and then its words."""
    bold, green, yellow, dim, plain = _STYLES if colour else [""] * len(_STYLES)
    by_word, starts = choices.by_word, choices.record_starts
    words, word_of = Vocabulary.encode(choices.words)
    translations, translation_of = _translations(by_word)
    labels = ["no decision" if name is None else f"→ {name}" for name in translations]
    if any(choices.senses):
        labelled = zip(translation_of.tolist(), choices.senses, strict=True)
        distinct, label_of = Vocabulary.encode(
            f"{labels[number]} [{' or '.join(senses)}]" if senses else labels[number]
            for number, senses in labelled
        )
        labels = list(distinct)
    else:
        label_of = translation_of
    styles = objects(f"  {green if name else yellow}" for name in translations)
    sureness = objects(f"{plain}  {percent:>4}  {dim}" for percent in _PERCENTS)
    chosen = np.full(len(choices.words), _NO_PERCENT)
    chosen[by_word.is_decided] = _percents(by_word, by_word.chosen_slots())
    columns = [
        "  ",
        *_padded(words.strings, word_of, starts),
        styles[translation_of],
        *_padded(labels, label_of, starts),
        sureness[chosen],
        *_runners_up(by_word),
        f"{plain}\n",
    ]
    if any(choices.evidence):
        reasons = ("".join(f"      {inert(e.reason)}\n" for e in row) for row in choices.evidence)
        columns.append(objects(reasons))
    cells = np.empty((len(choices.words), len(columns)), object)
    for number, column in enumerate(columns):
        cells[:, number] = column
    bodies = ("".join(cells[first:end].ravel().tolist()) for first, end in pairwise(starts))
    nothing = "  no ambiguous words\n"
    return [
        f"{bold}{inert(record.text)}{plain}\n{body or nothing}"
        for record, body in zip(choices.batch.records, bodies, strict=True)
    ]


def _translations(by_word: WordChoices) -> tuple[list[str | None], Array]:
    """List the chosen translations, None among them, and give each word's place in that list."""
    names = np.append(by_word.names, objects([None]))
    chosen = np.full(len(by_word.is_decided), len(by_word.names))
    chosen[by_word.is_decided] = by_word.candidates[by_word.chosen_slots()]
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


def _runners_up(by_word: WordChoices) -> Iterator[Array]:
    """Columns that read `(this 13%, that 2%)`, or nothing."""
    names = by_word.names
    if not "".join(names).isprintable():
        names = objects(map(inert, names))
    firsts = by_word.starts[:-1] + by_word.is_decided
    counts = np.minimum(by_word.starts[1:] - firsts, _RUNNERS_UP)
    tails = objects(f" {percent}".rstrip() + end for percent in _PERCENTS for end in (", ", ")"))
    yield objects(["", "("])[counts.clip(0, 1)]
    for place in range(_RUNNERS_UP):
        shown, (name, tail) = counts > place, np.full((2, len(counts)), "", object)
        slots, is_last = firsts[shown] + place, counts[shown] == place + 1
        name[shown] = names[by_word.candidates[slots]]
        tail[shown] = tails[2 * _percents(by_word, slots) + is_last]
        yield from (name, tail)


def _percents(by_word: WordChoices, slots: Array) -> Array:
    """Give the place of each slot's probability in _PERCENTS."""
    if by_word.probabilities is None:
        return np.full(len(slots), _NO_PERCENT)
    shares = by_word.probabilities[slots]
    percents: Array = np.rint(100 * shares).astype(np.int64)
    percents[shares < 0.005] = _ALMOST_NONE
    percents[(shares >= 0.995) & (shares < 1)] = _ALMOST_ALL
    return percents
