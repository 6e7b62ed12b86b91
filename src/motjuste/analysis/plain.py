"""The analyser with nothing to download: rules for word boundaries, simplemma for lemmas.

Text is split at white space, and each distinct chunk is analysed once.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import simplemma
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from motjuste.analysis import japanese
from motjuste.analysis.base import Tokens
from motjuste.analysis.words import WordSplitter
from motjuste.core.arrays import Array, ranges, starts_of
from motjuste.core.corpus import Reading
from motjuste.core.vocabulary import fold, is_word, tidy

_SIMPLEMMA_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "no": "nb", "fil": "tl"}
_WRITTEN_WITHOUT_SPACES = frozenset({"bo", "km", "lo", "my", "th", "yue", "zh"})
_LONGEST_WORD = 100  # anything longer is not language, and slow to decompose


class _Analysis(NamedTuple):
    """Of one chunk."""

    readings: tuple[Reading, ...]
    edges: tuple[int, ...]  # the start and the end of one after another


class PlainAnalyser:
    shard_lines = 50_000

    def __init__(self, language: str) -> None:
        self.language = language
        self._code = _SIMPLEMMA_CODES.get(language, language)
        self._has_lemmas = self._code in SUPPORTED_LANGUAGES
        self._splitter = WordSplitter(language, self._is_known if self._has_lemmas else None)
        self._analyse = lru_cache(maxsize=1 << 18)(self._analyse_chunk)
        self._reading = lru_cache(maxsize=1 << 16)(self._find_reading)

    def limitations(self) -> list[str]:
        if self.language == "ja":
            return [f"the plain analyser cannot find Japanese words on its own; {japanese.INSTALL}"]
        if self.language in _WRITTEN_WITHOUT_SPACES:
            return [
                f"the plain analyser cannot find words or lemmas in {self.language!r} text; "
                "put spaces between the words, or use a spacy:NAME analyser"
            ]
        if not self._has_lemmas:
            return [
                f"simplemma has no lemmas for {self.language!r}, "
                "so each lower-cased form counts as a word of its own"
            ]
        return []

    def tokenise(self, sentences: Sequence[str], *, spans: bool) -> Tokens:
        split = [sentence.split() for sentence in sentences]
        numbers: dict[str, int] = defaultdict(count().__next__)
        chunks = np.fromiter(map(numbers.__getitem__, chain.from_iterable(split)), np.int64)
        analyses = [*map(self._analyse, numbers)]
        pieces = [analysis.readings for analysis in analyses]
        piece_starts = starts_of([*map(len, pieces)])
        sizes = np.diff(piece_starts)[chunks]
        chosen = ranges(piece_starts[chunks], sizes)

        readings: dict[Reading, int] = defaultdict(count().__next__)
        tokens = np.fromiter(map(readings.__getitem__, chain.from_iterable(pieces)), np.int32)
        chunk_counts = [*map(len, split)]
        sentence_starts = starts_of(sizes)[starts_of(chunk_counts)]
        offsets = None
        if spans:
            edges = np.fromiter(chain.from_iterable(own.edges for own in analyses), np.int64)
            offsets = edges.reshape(-1, 2).take(chosen, axis=0)
            offsets += np.repeat(_chunk_starts(sentences, chunk_counts), sizes)[:, None]
        return Tokens(list(readings), tokens[chosen], sentence_starts, offsets)

    def _analyse_chunk(self, chunk: str) -> _Analysis:
        spans = [*self._splitter.spans(chunk)]
        readings = [self._reading(tidy(chunk[start:end])) for start, end in spans]
        return _Analysis(tuple(readings), tuple(chain.from_iterable(spans)))

    def _find_reading(self, form: str) -> Reading:
        if not self._has_lemmas or not is_word(form) or len(form) > _LONGEST_WORD:
            return Reading(form, fold(form))
        # simplemma knows "États-Unis" and "été", but not the same in capitals.
        spelling = form.title() if len(form) > 3 and form.isupper() else form
        return Reading(form, fold(simplemma.lemmatize(spelling, self._code)))

    def _is_known(self, word: str) -> bool:
        form = tidy(word)
        return any(simplemma.is_known(spelling, self._code) for spelling in (form, form.title()))


def _chunk_starts(sentences: Sequence[str], counts: Sequence[int]) -> Array:
    """Each within its sentence, which has so many chunks."""
    letters = " ".join(["", *sentences]).encode("utf-32-le", "surrogatepass")
    is_space = np.strings.isspace(np.frombuffer(letters, "<U1"))
    firsts = starts_of([len(sentence) + 1 for sentence in sentences])[:-1]
    starts: Array = np.flatnonzero(is_space[:-1] & ~is_space[1:]) - firsts.repeat(
        np.array(counts, int)
    )
    return starts
