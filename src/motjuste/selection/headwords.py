"""Bring a text's words to the dictionary's headwords, where the analyser alone does not.

A capital may mark a noun, a lemma may be wrong or missing, and a compound may be in no dictionary.
"""

from collections.abc import Container, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from motjuste.analysis.compounds import LINKS, CompoundSplitter, Known
from motjuste.analysis.endings import Endings, relatives
from motjuste.analysis.lemmas import Lemmatiser
from motjuste.core.arrays import Array, ranges, starts_of
from motjuste.core.vocabulary import is_word
from motjuste.methods.knowledge import Knowledge
from motjuste.resources.corpus import CAPITALISED, Corpus, Reading
from motjuste.resources.dictionary import NOUNS_HAVE_CAPITALS

_FORMS_TO_LEARN_FROM = 40_000
_GRAMMAR = {"PRON", "DET", "CCONJ", "SCONJ"}
_OPEN_CLASSES = {"", "NOUN", "ADJ", "VERB", "NUM"}
_OPENINGS = frozenset(':"„“‚‘«»‹›—–')  # A capital after one of these may only begin a sentence.
_TITLES = frozenset({"herr", "herrn", "frau", "dr", "dr.", "prof", "prof.", "familie", "namens"})
# German names are compounds too, and their capitals do not tell them from nouns.
_NAME_ENDINGS = frozenset({
    "bach", "berg", "berger", "bruck", "brücken", "brunn", "burg", "burger", "dorf", "dorfer",
    "furt", "hausen", "hauser", "heim", "heimer", "hofer", "huber", "kirchen", "maier", "mayer",
    "meier", "meyer", "müller", "schmidt", "stedt", "thal",
})  # fmt: skip

Piece = tuple[Reading, int, int]  # with its start and end in the token


class Headwords:
    def __init__(self, knowledge: Knowledge, reserved: Container[str]) -> None:
        """A word that is `reserved` stays as it is, since the user has a rule for it."""
        assert knowledge.dictionary
        self._knowledge, self._dictionary = knowledge, knowledge.dictionary
        self._reserved, self._folding = reserved, knowledge.source.folding
        self._lemmatiser, language = Lemmatiser(self._folding), self._folding.language
        self._marks_nouns = language in NOUNS_HAVE_CAPITALS
        self._known = lru_cache(maxsize=1 << 16)(self._look_up)
        self._pieces = lru_cache(maxsize=1 << 16)(self._find_pieces)
        self._splitter = CompoundSplitter(language, self._known) if language in LINKS else None

    @classmethod
    def of(cls, knowledge: Knowledge, reserved: Container[str]) -> "Headwords | None":
        """An older model keeps its choices, and so goes without."""
        dictionary = knowledge.dictionary
        return cls(knowledge, reserved) if dictionary and dictionary.has_cases else None

    def applied(self, text: Corpus, is_free: Sequence[bool], *, splits: bool = True) -> Corpus:
        """Change only the lines that are free, since a caller's marks must keep their words.

        `splits` is off for a format whose tokens are fixed.
        """
        assert text.spans is not None
        is_capital = text.column(lambda reading: reading.form[:1].isupper(), bool)
        is_inner = is_capital & ~_opens_sentence(text)
        is_name = is_inner & self._follows_name(text) if self._marks_nouns else is_inner
        # Offsets inside a token are known only if it is written just as its form is.
        lengths = text.column(lambda reading: len(reading.form), np.int64)
        is_verbatim = lengths == text.spans[:, 1] - text.spans[:, 0]
        flags = np.repeat(is_free, text.line_lengths), is_inner, is_name, is_verbatim & splits
        keys = text.tokens.astype(np.int64) * 16 + np.array([8, 4, 2, 1]) @ np.array(flags)
        keys, type_of = np.unique(keys, return_inverse=True)
        pieces = [
            self._pieces(text.readings[key >> 4], bool(key & 4), bool(key & 2), bool(key & 1))
            if key & 8
            else [(text.readings[key >> 4], 0, 0)]
            for key in keys.tolist()
        ]
        return _with_pieces(text, pieces, type_of)

    def _follows_name(self, text: Corpus) -> Array:
        """Find the tokens after a title, or after a name that the target language has too."""
        is_title = text.column(lambda reading: reading.key in _TITLES, bool)
        is_shared = text.column(self._is_shared_name, bool)
        return np.append(False, is_title | is_shared)[:-1]

    def _is_shared_name(self, reading: Reading) -> bool:
        source, target = self._knowledge.source, self._knowledge.target
        if not reading.form.istitle() or reading.key not in target.lemmas:
            return False
        if reading.lemma in source.stop_words:
            return False
        candidates = self._knowledge.translations_of(reading).candidates
        return all(candidate[:1].isupper() for candidate in candidates)

    def _find_pieces(
        self, reading: Reading, is_inner_capital: bool, is_name: bool, may_split: bool
    ) -> list[Piece]:
        is_noun = is_inner_capital and self._marks_nouns and not reading.form.isupper()
        if is_noun and not (reading.pos or reading.features):
            reading = reading._replace(features=CAPITALISED)
        # The lemmatiser may offer a word that the model lacks for one that the dictionary has.
        lacks_lemma = not self._knowledge.translations(reading.lemma, "").candidates
        if lacks_lemma and reading.key in self._dictionary and reading.lemma not in self._reserved:
            reading = reading._replace(lemma=reading.key)
        if is_name or not self._is_missing(reading):
            return [(reading, 0, 0)]
        if lemma := self._other_lemma(reading):
            return [(reading._replace(lemma=lemma), 0, 0)]
        return (may_split and self._compound(reading)) or [(reading, 0, 0)]

    def _is_missing(self, reading: Reading) -> bool:
        """A word that the target language has too is a name or a loan, and needs no gloss."""
        return not (
            self._knowledge.translations_of(reading).candidates
            or not is_word(reading.form)
            or reading.pos == "PROPN"
            or reading.key in self._reserved
            or reading.lemma in self._reserved
            or (reading.form[:1].isupper() and reading.key in self._knowledge.target.lemmas)
        )

    def _other_lemma(self, reading: Reading) -> str | None:
        """A word that is a lemma in its own right must not borrow the gloss of a look-alike."""
        # A participle's lemma may be an adjective, whose own lemma is the verb.
        for spelling in (reading.key, reading.lemma):
            if (lemma := self._lemmatiser.lemma(spelling)) in self._dictionary:
                return lemma
        for relative in relatives(reading.lemma, self._folding.language):
            if relative in self._dictionary:
                return relative
        if self._lemmatiser.is_known(reading.form) and reading.lemma == reading.key:
            return None
        return self._by_analogy(reading.key)

    def _by_analogy(self, form: str) -> str | None:
        source = self._knowledge.source
        guesses = (guess for guess in self._endings.lemmas(form) if guess[0] in self._dictionary)
        best = max(guesses, key=lambda g: g[1] * (source.count(g[0]) + 1), default=None)
        return best[0] if best else None

    @cached_property
    def _endings(self) -> Endings:
        source = self._knowledge.source
        lemmas = map(source.lemmas.__getitem__, source.form_lemmas)
        return Endings(islice(zip(source.forms, lemmas, strict=True), _FORMS_TO_LEARN_FROM))

    def _compound(self, reading: Reading) -> list[Piece]:
        form = reading.form
        if not self._splitter or len(form) != len(reading.key):
            return []
        # Where the lemma is known, an ending cannot be mistaken for a part.
        word = reading.lemma if self._lemmatiser.is_known(form) else reading.key
        if not (parts := self._splitter.split(word)):
            return []
        head = parts[-1].start
        if word[: head + 1] != reading.key[: head + 1]:
            return []
        if form[0].isupper() and word[head:] in _NAME_ENDINGS:
            return []
        parts[-1] = parts[-1]._replace(end=len(form))
        # Only the last part has the word's class, but in a noun the others are likely nouns.
        features = CAPITALISED if reading.features == CAPITALISED else ""
        modifier, pieces = Reading("", "", "", features, reading.relation and "compound"), []
        for start, end, lemma in parts:
            piece = reading if end == len(form) else modifier
            key = reading.key[start:end] if end == len(form) else lemma
            piece = piece._replace(form=form[start:end], lemma=lemma, special_key=key)
            if not self._knowledge.translations_of(piece).candidates:
                piece = piece._replace(pos="")
            pieces.append((piece, start, end))
        return pieces

    def _look_up(self, piece: str, is_head: bool) -> Known | None:
        """Neither a function word nor a name is taken for a part."""
        source = self._knowledge.source
        lemmas = [source.lemma_of(piece), piece, *self._folding.variants(piece)]
        if is_head and self._lemmatiser.is_known(piece):
            lemmas.append(self._lemmatiser.lemma(piece))
        for lemma in filter(self._dictionary.__contains__, lemmas):
            entries = self._dictionary.entries(lemma)
            tags = {entry.pos for entry in entries if not _is_name_or_affix(entry.target)}
            if lemma != piece and not is_head:  # An inflected verb begins no compound.
                tags -= {"VERB", ""}
            if len(lemma) > 2 and tags & _OPEN_CLASSES and not tags & _GRAMMAR:
                return Known(lemma, 1e6 * source.count(lemma) / max(1, source.total))
        return None


def _is_name_or_affix(translation: str) -> bool:
    return translation[:1].isupper() or translation.startswith("-")


def _opens_sentence(text: Corpus) -> Array:
    """Mark each token that has no word before it in its sentence, or that follows a quote."""
    is_wordy = text.column(lambda reading: is_word(reading.form), bool)
    before = np.cumsum(is_wordy) - is_wordy
    is_first = before == before[text.sentence_starts[text.sentence_numbers]]
    is_opening = text.column(lambda reading: reading.form in _OPENINGS, bool)
    opens: Array = is_first | np.append(False, is_opening)[:-1]
    return opens


def _with_pieces(text: Corpus, pieces: Sequence[Sequence[Piece]], type_of: Array) -> Corpus:
    """Put in each token's place the pieces of its type."""
    assert text.spans is not None
    type_starts = starts_of([*map(len, pieces)])
    sizes = np.diff(type_starts)[type_of]
    chosen, places = ranges(type_starts[type_of], sizes), starts_of(sizes)
    flat, numbers = [piece for row in pieces for piece in row], dict[Reading, int]()
    tokens = np.array([numbers.setdefault(piece[0], len(numbers)) for piece in flat], np.int32)
    spans, is_part = text.spans.repeat(sizes, axis=0), (sizes > 1).repeat(sizes)
    edges = np.array([piece[1:] for piece in flat], np.int64)[chosen]
    spans[is_part] = spans[is_part, :1] + edges[is_part]
    heads = None
    if text.heads is not None:
        lasts = places[1:] - 1
        heads = (lasts.repeat(sizes) - np.arange(places[-1])).astype(text.heads.dtype)
        heads[lasts] = lasts[np.arange(len(lasts)) + text.heads] - lasts
    return replace(
        text,
        readings=[*numbers],
        tokens=tokens[chosen],
        sentence_starts=places[text.sentence_starts],
        line_starts=places[text.line_starts],
        heads=heads,
        spans=spans,
    )
