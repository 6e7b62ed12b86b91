"""Text being translated, with the candidates of its words (Dagan and Itai 1994, section 2.1)."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.corpus import Corpus
from motjuste.core.dictionary import Entry
from motjuste.core.vocabulary import fold, is_word
from motjuste.methods.knowledge import Knowledge, Translations
from motjuste.statistics.syntax import NONE, SLOT_OF, Tuples, extract_tuples

_REFLEXIVE = ("expl:pv", "expl:comp", "expl:pass")


class Word(NamedTuple):
    """A word to translate: the tokens of its passage from `first` up to `end`."""

    first: int
    end: int
    lemma: str
    pos: str
    candidates: tuple[str, ...]
    entries: tuple[Entry, ...] = ()
    ruled_out: tuple[Entry, ...] = ()  # by their frames

    def senses(self, candidate: str | None = None) -> tuple[str, ...]:
        """The dictionary's senses of the word, or those in which it is `candidate`."""
        entries = self.entries if candidate is None else self.entries_of(candidate)
        return tuple(dict.fromkeys(entry.sense for entry in entries if entry.sense))

    def entries_of(self, candidate: str) -> list[Entry]:
        return [entry for entry in self.entries if fold(entry.target) == fold(candidate)]


class Passage:
    def __init__(self, knowledge: Knowledge, text: Corpus) -> None:
        self.knowledge = knowledge
        self.text = text

    @cached_property
    def tuples(self) -> Tuples | None:
        return None if self.text.heads is None else extract_tuples(self.text)

    @cached_property
    def words(self) -> list[Word]:
        """Every word that has a candidate. A dictionary's term stands for the words in it."""
        terms = dict(self._terms())
        words, token = [], 0
        while token < len(self.text.tokens):
            word = terms.get(token) or self._single(token)
            if word.candidates:
                words.append(word)
            token = word.end
        return words

    def word(
        self,
        first: int,
        end: int,
        lemmas: Sequence[str],
        pos: str,
        candidates: Sequence[str] | None,
    ) -> Word:
        """A word that the caller has marked, under the first of `lemmas` that the model knows."""
        look_up = self.knowledge.translations
        lemma = next((lemma for lemma in lemmas if look_up(lemma, "").candidates), lemmas[0])
        found = look_up(lemma, pos)
        if not found.candidates:  # the caller wants an answer, and taggers err
            found = look_up(lemma, "")
        if candidates is None:
            return self._framed(first, end, lemma, pos, found)
        return Word(first, end, lemma, pos, tuple(dict.fromkeys(candidates)), found.entries)

    def with_context(self, asked: Sequence[Word]) -> tuple[list[Word], Array]:
        """`asked` and then all other words, and the number of each token's word or NONE.

        A word with no translation, such as a name, stands for itself if the target text has it.
        """
        words, owners = list(asked), np.full(len(self.text.tokens), NONE)
        for number, word in enumerate(asked):
            owners[word.first : word.end] = number
        for word in self.words:
            if owners[word.first : word.end].max() == NONE:
                owners[word.first : word.end] = len(words)
                words.append(word)
        for token in np.flatnonzero(owners == NONE).tolist():
            word = self._single(token)
            if not word.candidates and self._is_shared(word.lemma):
                word = word._replace(candidates=(word.lemma,))
            if word.candidates:
                owners[token] = len(words)
                words.append(word)
        return words, owners

    @staticmethod
    def edges(words: Sequence[Word]) -> tuple[Array, Array]:
        """The words' first tokens, and their ends."""
        edges = np.array([word[:2] for word in words], np.int64).reshape(-1, 2)
        return edges[:, 0], edges[:, 1]

    def _is_shared(self, lemma: str) -> bool:
        return len(lemma) > 3 and is_word(lemma) and lemma in self.knowledge.target.lemmas

    def _single(self, token: int) -> Word:
        reading = self.text.reading(token)
        found = self.knowledge.translations(reading.lemma, reading.pos, fold(reading.form))
        return self._framed(token, token + 1, reading.lemma, reading.pos, found)

    def _terms(self) -> Iterator[tuple[int, Word]]:
        finder = self.knowledge.terms
        if finder is None:
            return
        for first, end, number in zip(*(a.tolist() for a in finder.find(self.text)), strict=True):
            term = finder.terms[number]
            found = self.knowledge.translations(term, "")
            yield first, self._framed(first, end, term, found.entries[0].pos, found)

    def _framed(self, first: int, end: int, lemma: str, pos: str, found: Translations) -> Word:
        """Without the candidates whose frames do not fit, unless that would leave none."""
        word = Word(first, end, lemma, pos, *found)
        if not any(entry.frame for entry in found.entries) or self.tuples is None:
            return word
        slots = self._slots(self.tuples, first, end)
        fitting = tuple(entry for entry in found.entries if entry.fits(slots))
        out = tuple(entry for entry in found.entries if entry not in fitting)
        removed = {fold(entry.target) for entry in out} - {fold(entry.target) for entry in fitting}
        kept = tuple(candidate for candidate in word.candidates if fold(candidate) not in removed)
        return word._replace(candidates=kept, entries=fitting, ruled_out=out) if kept else word

    def _slots(self, tuples: Tuples, first: int, end: int) -> frozenset[str]:
        rows = range(*tuples.heads.searchsorted([first, end]))
        slots = {SLOT_OF.get(tuples.relations[row], "") for row in rows}
        prepositions = (tuples.prepositions[row] for row in rows)
        slots |= {f"pp:{self.text.reading(token).lemma}" for token in prepositions if token != NONE}
        assert self.text.heads is not None
        sentence = self.text.sentence_numbers[first]
        for token in range(*self.text.sentence_starts[sentence : sentence + 2]):
            reading = self.text.reading(token)
            is_reflexive = reading.relation in _REFLEXIVE or "Reflex=Yes" in reading.features
            if is_reflexive and first <= token + self.text.heads[token] < end:
                slots.add("refl")
        return frozenset(slots)
