"""Cut an Apertium stream, as it arrives, into runs of whole sentences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.formats.apertium.stream import LONGEST_HELD, NUL, Pieces, bare_text
from motjuste.selection.batches import next_history

LONGEST_SENTENCE = 500  # units; a stream with no sentence ends must not be held for ever
_SENTENCE, _DOCUMENT = 1, 2  # what a blank may end


class Cut(NamedTuple):
    """It begins with `history` earlier sentences as context, which have no blanks."""

    blanks: list[str]
    units: list[str]  # each distinct one
    tokens: Array  # indexes into units
    sentence_starts: Array  # in tokens
    document_starts: Array  # in sentences
    documents: list[int]  # [sentence]: its document's number in the stream
    history: int


def cut_stream(batches: Iterable[Pieces]) -> Iterator[Cut]:
    """A cut for the whole sentences of each batch."""
    held, passed = Pieces([""], []), ""
    earlier: list[str] = []  # the units of the last sentences of the document
    earlier_starts, document = np.empty(0, int), 1
    for batch in chain(batches, [None]):
        blanks, units = held if batch is None else held.then(batch)
        numbers: dict[str, int] = defaultdict(count().__next__)
        tokens = np.fromiter(map(numbers.__getitem__, chain(earlier, units)), np.int32)
        distinct = list(numbers)
        is_end = np.array(["<sent>" in unit for unit in distinct], bool)[tokens[len(earlier) :]]
        breaks = _breaks([passed + blanks[0], *blanks[1:]], is_end)
        if batch is None or len(blanks[-1]) > LONGEST_HELD:
            breaks[-1] = max(breaks[-1], _SENTENCE)
        *cuts, end = np.flatnonzero(breaks).tolist()
        is_all = end == len(units)
        held = Pieces([""] if is_all else blanks[end:], units[end:])
        blanks = [*blanks[:end], blanks[end] * is_all]
        # The blank that ends a document may arrive in parts.
        passed = _gist(passed * (not end) + blanks[-1])

        tokens = tokens[: len(earlier) + end]
        del distinct[tokens.max(initial=-1) + 1 :]  # those that are only in what is held
        starts = np.concatenate([earlier_starts, len(earlier) + np.array([*cuts, end])])
        is_new = np.concatenate([np.zeros(len(earlier_starts), bool), breaks[cuts] == _DOCUMENT])
        documents = np.unique([0, *np.flatnonzero(is_new), len(is_new)])
        numbered = (document + np.cumsum(is_new)).tolist()
        yield Cut(blanks, distinct, tokens, starts, documents, numbered, len(earlier_starts))

        kept = starts[[*next_history(numbered), -1]]
        earlier = [distinct[token] for token in tokens[kept[0] :].tolist()]
        earlier_starts, document = kept[:-1] - kept[0], document + int(is_new.sum())


def _breaks(blanks: Sequence[str], is_end: Array) -> Array:
    """Say what each blank ends. The first ends a sentence, as does any after an `is_end` unit."""
    by_blank = {blank: _break(blank) for blank in set(blanks)}
    breaks = np.fromiter(map(by_blank.__getitem__, blanks), np.int8, len(blanks))
    breaks = np.maximum(breaks, np.append(True, is_end).astype(np.int8))
    places = np.arange(len(breaks))
    lengths = places - np.maximum.accumulate(places * (breaks > 0))
    return np.where(lengths % LONGEST_SENTENCE, breaks, breaks.clip(_SENTENCE))


def _break(blank: str) -> int:
    """A line end inside a superblank may be that of wrapped text."""
    if NUL in blank or blank.count("\n") > 1:
        return _DOCUMENT
    return _SENTENCE if "\n" in blank and "\n" in bare_text(blank) else 0


def _gist(blank: str) -> str:
    return NUL if _break(blank) == _DOCUMENT else "\n" * blank.count("\n")
