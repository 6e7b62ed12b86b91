"""Decide which pairs are aligned, and align a file of pairs that is already split into words."""

import logging
from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, pairwise

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.core.errors import InputError, UsageError
from motjuste.core.vocabulary import Vocabulary, fold
from motjuste.core.workers import core_count
from motjuste.formats.pairs import format_links, read_pairs
from motjuste.formats.text import StrPath, file_name
from motjuste.statistics.alignment.aligner import align
from motjuste.statistics.alignment.shards import Side

log = logging.getLogger(__name__)

LONGEST_POSSIBLE = 2_000  # the work for one pair grows with the cube of its length
_PRINTED_AT_ONCE = 10_000


def check_settings(max_length: int, seed: int) -> None:
    if not 1 <= max_length <= LONGEST_POSSIBLE:
        raise UsageError(f"the maximum length cannot be {max_length}; give 1 to {LONGEST_POSSIBLE}")
    if seed < 0:
        raise UsageError(f"the seed cannot be {seed}; give 0 or more")


def usable_pairs(source_lengths: Array, target_lengths: Array, name: str, max_length: int) -> Array:
    """Whether each pair can be aligned. Those that cannot are reported."""
    one_sided = (source_lengths == 0) != (target_lengths == 0)
    too_long = (np.maximum(source_lengths, target_lengths) > max_length) & ~one_sided
    usable: Array = (source_lengths > 0) & ~one_sided & ~too_long
    if not usable.any():
        raise InputError(
            f"{name} holds no pair with 1 to {max_length} words on each side; "
            "give parallel text with one sentence a line, or raise --max-length"
        )
    for cause, left_out in (
        ("an empty side", one_sided),
        (f"over {max_length} words on a side (see --max-length)", too_long),
    ):
        if len(lines := np.flatnonzero(left_out)):
            pairs = "1 pair" if len(lines) == 1 else f"{len(lines):,} pairs"
            log.warning(
                "%s: %s not aligned for %s, first on line %d", name, pairs, cause, lines[0] + 1
            )
    return usable


def align_file(
    path: StrPath, *, max_length: int, encoding: str | None, seed: int, threads: int | None
) -> Iterator[str]:
    """Pharaoh links, in blocks of whole lines: one line for each line of the file."""
    check_settings(max_length, seed)
    cores = core_count(threads)
    source, target = _read_sides(path, encoding)
    usable = usable_pairs(
        np.diff(source.starts), np.diff(target.starts), file_name(path), max_length
    )
    tokens, mates = align(source, target, np.flatnonzero(usable), seed=seed, threads=cores).agreed()
    lines = row_numbers(source.starts)[tokens]
    tokens, mates = tokens - source.starts[lines], mates - target.starts[lines]
    starts = starts_of(np.bincount(lines, minlength=len(usable)))
    for first in range(0, len(usable), _PRINTED_AT_ONCE):
        block = starts[first : first + _PRINTED_AT_ONCE + 1]
        i, j = (places[block[0] : block[-1]].tolist() for places in (tokens, mates))
        rows = pairwise((block - block[0]).tolist())
        yield "".join(f"{format_links(i[low:high], j[low:high])}\n" for low, high in rows)


def _read_sides(path: StrPath, encoding: str | None) -> list[Side]:
    numbers: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(2)]
    words, lengths = [array("i"), array("i")], [array("i"), array("i")]
    with progress.task("Reading pairs"):
        for pair in read_pairs(path, encoding=encoding):
            for side, text in enumerate(pair):
                # Only spaces and tabs divide words here, so positions match the caller's own.
                split = text.split() if text.isprintable() else _split_at_spaces(text)
                words[side].extend(map(numbers[side].__getitem__, split))
                lengths[side].append(len(split))
    return [
        Side(Vocabulary.encode(map(fold, known))[1][np.asarray(coded)], starts_of(sizes))
        for known, coded, sizes in zip(numbers, words, lengths, strict=True)
    ]


def _split_at_spaces(text: str) -> list[str]:
    return [word for word in text.replace("\t", " ").split(" ") if word]
