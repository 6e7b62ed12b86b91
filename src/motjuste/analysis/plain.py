"""The analyser with nothing to download: rules for word boundaries, simplemma for lemmas.

Text is split at white space, and each distinct chunk is analysed once.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, count

import numpy as np
import simplemma
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from motjuste.analysis import japanese
from motjuste.analysis.base import Tokens
from motjuste.analysis.words import WordSplitter
from motjuste.core.arrays import ranges, starts_of
from motjuste.core.corpus import Reading
from motjuste.core.vocabulary import fold, is_word, tidy

_CHUNK = re.compile(r"\S+")
_SIMPLEMMA_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "no": "nb", "fil": "tl"}
_WRITTEN_WITHOUT_SPACES = frozenset({"bo", "km", "lo", "my", "th", "yue", "zh"})
_LONGEST_WORD = 100  # anything longer is not language, and slow to decompose


class PlainAnalyser:
    shard_lines = 50_000

    def __init__(self, language: str) -> None:
        self.language = language
        self._code = _SIMPLEMMA_CODES.get(language, language)
        self._has_lemmas = self._code in SUPPORTED_LANGUAGES
        self._splitter = WordSplitter(language, self._is_known if self._has_lemmas else None)
        self._analyse = lru_cache(maxsize=1 << 18)(self._analyse_chunk)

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
        analyses = [self._analyse(chunk) for chunk in numbers]
        pieces = list(chain.from_iterable(analyses))
        piece_starts = starts_of([len(analysis) for analysis in analyses])
        sizes = np.diff(piece_starts)[chunks]
        chosen = ranges(piece_starts[chunks], sizes)

        readings: dict[Reading, int] = defaultdict(count().__next__)
        tokens = np.array([readings[reading] for reading, _ in pieces], np.int32)[chosen]
        sentence_starts = starts_of(sizes)[starts_of([len(row) for row in split])]
        offsets = None
        if spans:
            chunk_starts = [m.start() for sentence in sentences for m in _CHUNK.finditer(sentence)]
            offsets = np.array([span for _, span in pieces], np.int64).reshape(-1, 2)[chosen]
            offsets += np.repeat(np.array(chunk_starts, np.int64), sizes)[:, None]
        return Tokens(list(readings), tokens, sentence_starts, offsets)

    def _analyse_chunk(self, chunk: str) -> tuple[tuple[Reading, tuple[int, int]], ...]:
        return tuple(
            (self._reading(tidy(chunk[start:end])), (start, end))
            for start, end in self._splitter.spans(chunk)
        )

    def _reading(self, form: str) -> Reading:
        if not self._has_lemmas or not is_word(form) or len(form) > _LONGEST_WORD:
            return Reading(form, fold(form))
        # simplemma knows "États-Unis" and "été", but not the same in capitals.
        spelling = form.title() if len(form) > 3 and form.isupper() else form
        return Reading(form, fold(simplemma.lemmatize(spelling, self._code)))

    def _is_known(self, word: str) -> bool:
        form = tidy(word)
        return any(simplemma.is_known(spelling, self._code) for spelling in (form, form.title()))
