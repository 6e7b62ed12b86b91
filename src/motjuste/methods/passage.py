"""Text being translated, with the candidates of its words (Dagan and Itai 1994, section 2.1)."""

from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, ranges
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


class Kinds(NamedTuple):
    """A passage's words without their places, so that each is looked up once."""

    words: list[Word]
    asked: Array  # [asked word]: its kind
    of_token: Array  # NONE without candidates, and after the first token of a term
    ends: Array  # [token]: where the word that begins here ends


class Passage:
    def __init__(
        self, knowledge: Knowledge, text: Corpus, offered: Sequence[Translations] | None = None
    ) -> None:
        """`offered` gives each reading's candidates, if the input has its own for every word."""
        self.knowledge = knowledge
        self.text = text
        self._offered = offered

    def of(self, text: Corpus) -> "Passage":
        """The same words, in another version of the text."""
        return Passage(self.knowledge, text, self._offered)

    @cached_property
    def tuples(self) -> Tuples | None:
        return None if self.text.heads is None else extract_tuples(self.text)

    @cached_property
    def words(self) -> list[Word]:
        """Every word that has a candidate. A dictionary's term stands for the words in it."""
        is_word_start = np.array([bool(w.candidates) for w in self._by_reading], bool)
        is_word_start = is_word_start[self.text.tokens]
        for term in self._terms.values():
            is_word_start[term.first : term.end] = False
            is_word_start[term.first] = True
        words = self.singles(np.flatnonzero(is_word_start))
        return [self._terms.get(word.first, word) for word in words] if self._terms else words

    def singles(self, tokens: Array) -> list[Word]:
        """`single` for many tokens."""
        rests, make = [word[2:] for word in self._by_reading], tuple.__new__
        pairs = zip(tokens.tolist(), self.text.tokens[tokens].tolist(), strict=True)
        words = [make(Word, (token, token + 1, *rests[reading])) for token, reading in pairs]
        return words if self.tuples is None else [*map(self._framed, words)]

    def single(self, token: int) -> Word:
        """The word of one token, which may have no candidates."""
        kind = self._by_reading[self.text.tokens[token]]
        return self._framed(Word(token, token + 1, *kind[2:]))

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
            return self._framed(Word(first, end, lemma, pos, *found))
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
            word = self._standing_for_itself(self.single(token))
            if word.candidates:
                owners[token] = len(words)
                words.append(word)
        return words, owners

    def kinds(self, asked: Sequence[Word]) -> Kinds:
        """The same words as `with_context` gives, except that only `asked` heed their frames."""
        words = [self._standing_for_itself(word) for word in self._by_reading]
        usable = [n if word.candidates else NONE for n, word in enumerate(words)]
        of_token = np.array(usable, np.int32)[self.text.tokens]
        token_ends = np.arange(1, len(of_token) + 1)
        firsts, ends = self.edges(asked)
        is_asked = np.zeros(len(of_token), bool)
        is_asked[ranges(firsts, ends - firsts)] = True
        terms = [w for w in self._terms.values() if not is_asked[w.first : w.end].any()]

        numbers = {(w.lemma, id(w.candidates), id(w.entries)): n for n, w in enumerate(words)}
        own = []
        for word in (*terms, *asked):
            own.append(
                numbers.setdefault((word.lemma, id(word.candidates), id(word.entries)), len(words))
            )
            if own[-1] == len(words):
                words.append(word)
        firsts, ends = self.edges([*terms, *asked])
        of_token[ranges(firsts, ends - firsts)] = NONE
        of_token[firsts], token_ends[firsts] = own, ends
        return Kinds(words, np.array(own[len(terms) :], int), of_token, token_ends)

    @staticmethod
    def edges(words: Sequence[Word]) -> tuple[Array, Array]:
        """The words' first tokens, and their ends."""
        firsts, ends = (np.fromiter(map(itemgetter(n), words), np.int64) for n in (0, 1))
        return firsts, ends

    def _standing_for_itself(self, word: Word) -> Word:
        lemma = word.lemma
        if word.candidates or len(lemma) <= 3 or lemma not in self.knowledge.target.lemmas:
            return word
        return word._replace(candidates=(lemma,)) if is_word(lemma) else word

    @cached_property
    def _by_reading(self) -> list[Word]:
        readings, look_up = self.text.readings, self.knowledge.translations
        found = self._offered or [look_up(r.lemma, r.pos, fold(r.form)) for r in readings]
        return [Word(0, 0, r.lemma, r.pos, *own) for r, own in zip(readings, found, strict=True)]

    @cached_property
    def _terms(self) -> dict[int, Word]:
        """By first token. Of two that overlap, the earlier counts."""
        finder, terms, reached = self.knowledge.terms, {}, 0
        if finder is None or self._offered is not None:
            return {}
        for first, end, number in zip(*(a.tolist() for a in finder.find(self.text)), strict=True):
            if first >= reached:
                term, reached = finder.terms[number], end
                found = self.knowledge.translations(term, "")
                terms[first] = self._framed(Word(first, end, term, found.entries[0].pos, *found))
        return terms

    def _framed(self, word: Word) -> Word:
        """Without the candidates whose frames do not fit, unless that would leave none."""
        if self.tuples is None or not any(entry.frame for entry in word.entries):
            return word
        slots = self._slots(self.tuples, word.first, word.end)
        fitting = tuple(entry for entry in word.entries if entry.fits(slots))
        out = tuple(entry for entry in word.entries if entry not in fitting)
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
