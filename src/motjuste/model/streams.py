"""Choose in an Apertium stream, sentence by sentence, and give it back with fewer candidates."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, count, pairwise
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.corpus import Corpus, Reading
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import fold, is_word
from motjuste.formats.apertium import LONGEST_HELD, NUL, Pieces, bare_text, fields
from motjuste.formats.lexical_units import parse_unit, ranked_entries
from motjuste.methods.knowledge import Translations
from motjuste.methods.passage import Passage, Word
from motjuste.model.contents import Contents
from motjuste.statistics.vectors import HISTORY

log = logging.getLogger(__name__)

LONGEST_SENTENCE = 500  # units; a stream with no sentence ends must not be held for ever
_SENTENCE, _DOCUMENT = 1, 2  # what a blank may end
_ENOUGH_TO_JUDGE, _LEAST_TO_JUDGE, _LEAST_KNOWN = 200, 3, 0.3  # distinct candidates


class Offer(NamedTuple):
    """A unit as the model sees it."""

    reading: Reading
    translations: Translations
    is_open: bool  # whether there is anything to choose


@dataclass(frozen=True, eq=False)
class Stretch:
    """Whole sentences. The passage has a line for each, after `history` earlier ones as context."""

    pieces: Pieces
    history: int
    documents: list[int]  # [line]
    passage: Passage
    words: list[Word]

    @property
    def first_token(self) -> int:
        return int(self.passage.text.line_starts[self.history])

    def narrowed(self, translations: Sequence[str | None]) -> Pieces:
        """With each of `words` left with its translation."""
        units, first = list(self.pieces.units), self.first_token
        for word, translation in zip(self.words, translations, strict=True):
            if translation is not None:
                units[word.first - first] = _narrowed(units[word.first - first], translation)
        return Pieces(self.pieces.blanks, units)

    @cached_property
    def shown(self) -> tuple[list[Record], Passage]:
        """Each sentence as a record of its lemmas, and the passage with offsets into those."""
        text, records, spans = self.passage.text, [], []
        by_token = {word.first: word for word in self.words}
        for document, tokens in zip(self.documents, pairwise(text.line_starts), strict=True):
            forms = [text.reading(token).form for token in range(*tokens)]
            starts = starts_of([len(form) + 1 for form in forms]).tolist()
            spans += [(start, end - 1) for start, end in pairwise(starts)]
            marked = [
                MarkedWord(*spans[t], by_token[t].lemma, by_token[t].pos, by_token[t].candidates)
                for t in range(*tokens)
                if t in by_token
            ]
            records.append(Record(" ".join(forms), str(document), marked))
        with_spans = replace(text, spans=np.array(spans, np.int64).reshape(-1, 2))
        return records, self.passage.of(with_spans)


@lru_cache(maxsize=1 << 16)
def _narrowed(unit: str, translation: str) -> str:
    """Of candidates that differ only in tags or case, the first stays, as with lrx-proc."""
    source, *candidates = fields(unit)
    keys = [*map(fold, parse_unit(unit).targets)]
    return f"{source}/{candidates[keys.index(fold(translation))]}"


def read_stretches(contents: Contents, batches: Iterable[Pieces], name: str) -> Iterator[Stretch]:
    """A stretch for the whole sentences of each batch."""
    offers, held, passed = _Offers(contents, name), Pieces([""], []), ""
    earlier: list[str] = []  # the units of the last sentences of the document
    earlier_starts, document = np.empty(0, int), 1
    for batch in chain(batches, [None]):
        blanks, units = held if batch is None else held.then(batch)
        breaks = _breaks([passed + blanks[0], *blanks[1:]], units)
        if batch is None or len(blanks[-1]) > LONGEST_HELD:
            breaks[-1] = max(breaks[-1], _SENTENCE)
        *cuts, end = np.flatnonzero(breaks).tolist()
        is_all = end == len(units)
        pieces = Pieces([*blanks[:end], blanks[end] * is_all], units[:end])
        held = Pieces([""] if is_all else blanks[end:], units[end:])
        # The blank that ends a document may arrive in parts.
        passed = _gist(passed * (not end) + pieces.blanks[-1])

        numbers: dict[str, int] = defaultdict(count().__next__)
        tokens = np.fromiter(map(numbers.__getitem__, chain(earlier, pieces.units)), np.int32)
        own = [*map(offers.offer, numbers)]
        starts = np.concatenate([earlier_starts, len(earlier) + np.array([*cuts, end])])
        is_new = np.concatenate([np.zeros(len(earlier_starts), bool), breaks[cuts] == _DOCUMENT])
        documents = np.unique([0, *np.flatnonzero(is_new), len(is_new)])
        text = Corpus([offer.reading for offer in own], tokens, starts, starts, documents)
        passage = Passage(contents.knowledge, text, [offer.translations for offer in own])
        asked = np.flatnonzero(np.array([offer.is_open for offer in own], bool)[tokens])
        words = passage.singles(asked[asked >= len(earlier)])
        numbered = (document + np.cumsum(is_new)).tolist()
        yield Stretch(pieces, len(earlier_starts), numbered, passage, words)

        kept = starts[max(documents[-2:][0], len(is_new) - HISTORY) :]
        earlier, earlier_starts = (earlier + pieces.units)[kept[0] :], kept[:-1] - kept[0]
        document += int(is_new.sum())
    offers.judge(_LEAST_TO_JUDGE)


def _breaks(blanks: Sequence[str], units: Sequence[str]) -> Array:
    """What each blank ends, if anything. The first always ends a sentence."""
    kinds = {blank: _break(blank) for blank in set(blanks)}
    breaks = np.fromiter(map(kinds.__getitem__, blanks), np.int8, len(blanks))
    is_end = np.array([True, *["<sent>" in unit for unit in units]])
    breaks = np.maximum(breaks, is_end.astype(np.int8))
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


class _Offers:
    def __init__(self, contents: Contents, name: str) -> None:
        self._contents, self._name = contents, name
        self._seen: dict[str, bool] | None = {}  # candidates, and whether the model knows each
        self.offer = lru_cache(maxsize=1 << 16)(self._offer)
        self._translations = lru_cache(maxsize=1 << 16)(self._find_translations)

    def _offer(self, written: str) -> Offer:
        unit, knowledge = parse_unit(written), self._contents.knowledge
        reading = unit.readings[0]._replace(lemma=knowledge.known_as(unit.readings[0].lemma))
        found = self._translations(reading.lemma, reading.pos, unit.targets)
        # An empty candidate cannot be scored, so one that is the pair's default stays so.
        return Offer(reading, found, len(found.candidates) > 1 and bool(unit.targets[0]))

    def _find_translations(self, lemma: str, pos: str, targets: tuple[str, ...]) -> Translations:
        spellings: dict[str, str] = {}
        for target in filter(None, targets):
            spellings.setdefault(fold(target), target)
        if self._seen is not None:
            words = self._contents.knowledge.target
            self._seen |= {
                key: all(map(words.count, key.split())) for key in spellings if is_word(key)
            }
            self.judge(_ENOUGH_TO_JUDGE)
        listed = self._contents.knowledge.translations(lemma, pos).entries
        candidates = tuple(spellings.values())
        return Translations(candidates, listed or ranked_entries(lemma, pos, candidates))

    def judge(self, least: int) -> None:
        if self._seen is None or len(self._seen) < least:
            return
        known, total, self._seen = sum(self._seen.values()), len(self._seen), None
        if known < _LEAST_KNOWN * total:
            log.warning(
                "the model knows almost none of the candidates in %s (%d of %d); "
                "it is for %s to %s, so check that this is the stream's pair",
                self._name, known, total, self._contents.source.code, self._contents.target.code,
            )  # fmt: skip
