"""Choose in an Apertium stream, sentence by sentence, and give it back with fewer candidates."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, count, pairwise
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import starts_of
from motjuste.core.corpus import Corpus, Reading
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import fold, is_word
from motjuste.formats.apertium import NUL, Piece, bare_text, fields
from motjuste.formats.lexical_units import parse_unit, ranked_entries
from motjuste.methods.knowledge import Translations
from motjuste.methods.passage import Passage, Word
from motjuste.model.contents import Contents
from motjuste.statistics.vectors import HISTORY

log = logging.getLogger(__name__)

LONGEST_SENTENCE = 500  # pieces; a stream with no sentence ends must not be held for ever
_ENOUGH_TO_JUDGE, _LEAST_TO_JUDGE, _LEAST_KNOWN = 200, 3, 0.3  # distinct candidates


class Sentence(NamedTuple):
    document: int
    pieces: list[Piece]
    units: list[str]


class Offer(NamedTuple):
    """A unit as the model sees it."""

    reading: Reading
    translations: Translations
    is_open: bool  # whether there is anything to choose


@dataclass(frozen=True, eq=False)
class Stretch:
    """Some sentences, after `history` earlier ones that are here as context."""

    sentences: Sequence[Sentence]
    history: int
    passage: Passage
    words: list[Word]

    def narrowed(self, translations: Sequence[str | None]) -> str:
        """The stream, with each of `words` left with its translation."""
        pairs = zip(self.words, translations, strict=True)
        chosen = {word.first: own for word, own in pairs if own is not None}
        token, parts = int(self.passage.text.line_starts[self.history]), []
        for sentence in self.sentences[self.history :]:
            for blank, unit in sentence.pieces:
                if unit is None:
                    parts.append(blank)
                    continue
                kept = _narrowed(unit, chosen[token]) if token in chosen else unit
                parts.append(f"{blank}^{kept}$")
                token += 1
        return "".join(parts)

    @cached_property
    def shown(self) -> tuple[list[Record], Passage]:
        """Each sentence as a record of its lemmas, and the passage with offsets into those."""
        text, records, spans = self.passage.text, [], []
        by_token = {word.first: word for word in self.words}
        for sentence, tokens in zip(self.sentences, pairwise(text.line_starts), strict=True):
            forms = [text.reading(token).form for token in range(*tokens)]
            starts = starts_of([len(form) + 1 for form in forms]).tolist()
            spans += [(start, end - 1) for start, end in pairwise(starts)]
            marked = [
                MarkedWord(*spans[t], by_token[t].lemma, by_token[t].pos, by_token[t].candidates)
                for t in range(*tokens)
                if t in by_token
            ]
            records.append(Record(" ".join(forms), str(sentence.document), marked))
        with_spans = replace(text, spans=np.array(spans, np.int64).reshape(-1, 2))
        return records, self.passage.of(with_spans)


@lru_cache(maxsize=1 << 16)
def _narrowed(unit: str, translation: str) -> str:
    """Of candidates that differ only in tags or case, the first stays, as with lrx-proc."""
    source, *candidates = fields(unit)
    keys = [*map(fold, parse_unit(unit).targets)]
    return f"{source}/{candidates[keys.index(fold(translation))]}"


def read_stretches(
    contents: Contents, batches: Iterable[Sequence[Piece]], name: str
) -> Iterator[Stretch]:
    """A stretch for the whole sentences of each batch."""
    offers, earlier = _Offers(contents, name), list[Sentence]()
    for sentences in _sentences(batches):
        if not sentences:
            continue
        everything = earlier + sentences
        numbers: dict[str, int] = defaultdict(count().__next__)
        units = chain.from_iterable(sentence.units for sentence in everything)
        tokens = np.fromiter(map(numbers.__getitem__, units), np.int32)
        own = [*map(offers.offer, numbers)]
        starts = starts_of([len(sentence.units) for sentence in everything])
        documents = np.flatnonzero(np.diff([0, *(s.document for s in everything), -1]))
        text = Corpus([o.reading for o in own], tokens, np.unique(starts), starts, documents)
        passage = Passage(contents.knowledge, text, [offer.translations for offer in own])
        asked = np.flatnonzero(np.array([offer.is_open for offer in own], bool)[tokens])
        words = [*map(passage.single, asked[asked >= starts[len(earlier)]].tolist())]
        yield Stretch(everything, len(earlier), passage, words)
        last = everything[-1].document
        earlier = [s._replace(pieces=[]) for s in everything if s.document == last and s.units]
        del earlier[:-HISTORY]
    offers.judge(_LEAST_TO_JUDGE)


def _sentences(batches: Iterable[Sequence[Piece]]) -> Iterator[list[Sentence]]:
    """A sentence ends with a `<sent>` unit, or at a line end that is outside any superblank.

    A NUL or an empty line ends the document too.
    """
    current, newlines = Sentence(1, [], []), 0
    for pieces in batches:
        done = []
        for piece in pieces:
            blank, unit = piece
            if "\n" in blank or blank == NUL:
                newlines += blank.count("\n")
                ends_document = blank == NUL or (newlines > 1 >= newlines - blank.count("\n"))
                if ends_document or "\n" in bare_text(blank):
                    done.append(current)
                    current = Sentence(current.document + ends_document, [], [])
            current.pieces.append(piece)
            if unit is not None:
                current.units.append(unit)
                newlines = 0
            if len(current.pieces) >= LONGEST_SENTENCE or (unit and "<sent>" in unit):
                done.append(current)
                current = Sentence(current.document, [], [])
        if not current.units:  # blanks alone need not wait
            done.append(current)
            current = Sentence(current.document, [], [])
        yield [sentence for sentence in done if sentence.pieces]
    yield [current] if current.pieces else []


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
