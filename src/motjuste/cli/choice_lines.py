"""Choices laid out for people: a line for each word, made for a whole batch column by column."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, pairwise
from textwrap import TextWrapper

import numpy as np
from rich.cells import cell_len

from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.core.columnar import objects, used_numbers
from motjuste.core.glosses import DOUBTFUL, UNSURE, needs_no_gloss, written
from motjuste.core.inert import inert
from motjuste.core.vocabulary import Vocabulary
from motjuste.selection.choices import Choices, WordChoices
from motjuste.selection.confidence import ONLY_ENTRY

RUNNERS_UP = 3
WORTH_NAMING = 0.1
_AS_WRITTEN = "as written"
_STYLES = [f"\x1b[{code}m" for code in (1, 32, 33, 2, 0)]  # click.style is too slow for every word
_, GREEN, YELLOW, DIM, PLAIN = _STYLES
_PERCENTS = [*(f"{number}%" for number in range(101)), "<1%", ">99%", ""]
_ALMOST_NONE, _ALMOST_ALL, _NO_PERCENT = range(101, 104)


def format_choices(
    choices: Choices, language: str, *, colour: bool, width: int = 0, why: Sequence[str] = ()
) -> list[str]:
    """Make a block for each record: its text, wrapped if there is a `width`, and then its words.

    `why` has a text for each word, which is then shown in place of the word's evidence.
    """
    bold, green, yellow, dim, plain = _STYLES if colour else [""] * len(_STYLES)
    by_word, starts = choices.by_word, choices.record_starts
    texts = objects(record.text for record in choices.batch.records).repeat(np.diff(starts))
    words, word_of = Vocabulary.encode(_written(choices, texts))
    labels, label_of = _labels(choices, texts, language)
    percents = np.full(len(choices.words), _NO_PERCENT)
    percents[by_word.is_decided] = _percents(by_word, by_word.chosen_slots())
    percents[choices.notes == ONLY_ENTRY] = _NO_PERCENT  # Its 100% would measure nothing.
    is_sure = by_word.is_decided & (percents >= 100 * DOUBTFUL) & (percents != _ALMOST_NONE)
    is_known = choices.confidences.astype(bool)
    is_sure[is_known] = choices.confidences[is_known] >= UNSURE
    styles = objects(f"  {style}" for style in (yellow, green))[is_sure.astype(int)]
    styles[label_of == labels.index(_AS_WRITTEN)] = f"  {dim}"
    is_explained = not why and any(choices.evidence)
    counts = _runner_up_counts(by_word, 0 if is_explained else WORTH_NAMING)
    has_note = choices.notes != ""
    has_remarks = (counts > 0) | has_note
    is_bare = ~has_remarks & (percents == _NO_PERCENT)
    label_cells, label_gaps = _padded(labels, label_of, starts)
    sureness = objects(f"{plain}  {percent:>4}{dim}" for percent in _PERCENTS)[percents]
    label_gaps[is_bare] = sureness[is_bare] = ""
    notes = np.full(len(counts), "", object)
    notes[has_note] = objects(["", "; "])[counts[has_note].clip(0, 1)] + choices.notes[has_note]
    columns = [
        "  ",
        *_padded(words.strings, word_of, starts),
        styles,
        label_cells,
        label_gaps,
        sureness,
        objects(["", "  ("])[has_remarks.astype(int)],
        *_runners_up(by_word, counts),
        notes,
        objects([f"{plain}\n", f"){plain}\n"])[has_remarks.astype(int)],
    ]
    if is_explained:
        columns.append(objects(_reasons((e.reason for e in r), width) for r in choices.evidence))
    elif why:
        columns.append(objects(_reasons(filter(None, [text]), width) for text in why))
    cells = np.empty((len(choices.words), len(columns)), object)
    for number, column in enumerate(columns):
        cells[:, number] = column
    bodies = ("".join(cells[first:end].ravel().tolist()) for first, end in pairwise(starts))
    nothing = f"  {dim}no words to gloss{plain}\n"
    return [
        f"{bold}{_wrapped(record.text, width)}{plain}\n{body or nothing}"
        for record, body in zip(choices.batch.records, bodies, strict=True)
    ]


def _wrapped(text: str, width: int, indent: str = "", hanging: str = "") -> str:
    if not width:
        return indent + inert(text)
    wrapper = TextWrapper(
        width, indent, indent + hanging, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(inert(text))


def _reasons(reasons: Iterable[str], width: int) -> str:
    return "".join(f"{_wrapped(reason, width, ' ' * 6, '  ')}\n" for reason in reasons)


def _written(choices: Choices, texts: Array) -> list[str]:
    words = [*choices.words]
    for number in compress(count(), choices.parts):
        words[number] = written(texts[number], choices.parts[number])
    return words


def _labels(choices: Choices, texts: Array, language: str) -> tuple[list[str], Array]:
    """List what stands beside the words, and give each word's place in that list."""
    translations, label_of = _translations(choices.by_word)
    labels = ["no decision" if name is None else f"→ {name}" for name in translations]
    if any(choices.senses):
        labelled = zip(label_of.tolist(), choices.senses, strict=True)
        distinct, label_of = Vocabulary.encode(
            f"{labels[number]} [{' or '.join(senses)}]" if senses else labels[number]
            for number, senses in labelled
        )
        labels = list(distinct)
    for word in np.flatnonzero(np.diff(choices.by_word.starts) == 0).tolist():
        start, end = choices.spans[word].tolist()
        is_kept = needs_no_gloss(texts[word], start, end, choices.pos[word], language)
        label_of[word] = len(labels) + is_kept
    return [*labels, "unknown", _AS_WRITTEN], label_of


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


def _runner_up_counts(by_word: WordChoices, least: float) -> Array:
    """A choice names only its rivals that have `least` probability; an abstention names more."""
    sizes = np.diff(by_word.starts)
    if by_word.probabilities is not None:
        likely = starts_of(by_word.probabilities >= least)[by_word.starts]
        sizes = np.where(by_word.is_decided, np.diff(likely), sizes)
    counts: Array = (sizes - by_word.is_decided).clip(0, RUNNERS_UP)
    return counts


def _runners_up(by_word: WordChoices, counts: Array) -> Iterator[Array]:
    """Make columns that read `this 13%, that 2%`, or nothing."""
    names = by_word.names
    if not "".join(names).isprintable():
        names = objects(map(inert, names))
    firsts = by_word.starts[:-1] + by_word.is_decided
    tails = objects(f" {percent}".rstrip() + end for percent in _PERCENTS for end in (", ", ""))
    for place in range(RUNNERS_UP):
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
