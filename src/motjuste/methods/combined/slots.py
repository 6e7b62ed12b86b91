"""The words to translate, laid out for scoring. A *slot* is one candidate of one word."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array, ranges, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.methods.combined.guess.guesser import Guess, Guesser
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word, Words


class AskedWords:
    """The words asked about in a passage, and all that is looked up once for each type."""

    def __init__(self, passage: Passage, words: Sequence[Word], guesser: Guesser) -> None:
        self.passage, self.words, self.guesser = passage, Words.of(words), guesser
        self.guesses = [*map(guesser.guess_for, self.words.types)]
        self.type_starts = starts_of([len(guess.targets) for guess in self.guesses])
        self.targets = np.concatenate([guess.targets for guess in self.guesses])
        self.links = np.concatenate([guess.links for guess in self.guesses])
        self.pseudo_links = np.concatenate([guess.pseudo_links for guess in self.guesses])
        self.is_unseen = np.concatenate([guess.is_unseen for guess in self.guesses])

    @cached_property
    def context(self) -> "TranslatedContext":
        return TranslatedContext(self)


class TranslatedContext:
    """Every word of a passage, as its likeliest translations with a share for each."""

    def __init__(self, asked: AskedWords) -> None:
        types = asked.passage.context_types(asked.words)
        self.ends = types.ends
        self.type_of_token = np.append(types.of_token, np.int32(UNKNOWN))
        lemmas = Vocabulary.encode(word.lemma for word in types.words)[1]
        self._lemma_of_token = np.append(lemmas, np.int32(UNKNOWN))[self.type_of_token]
        self._asked_lemmas = lemmas[types.asked, None]
        translations, shares = zip(*map(asked.guesser.likeliest, types.words), strict=True)
        self.translations, self.shares = np.array(translations), np.array(shares)  # [type, rank]

    def is_repeat(self, part: slice, tokens: Array) -> Array:
        """Whether each of `tokens[word, place]` has the lemma of its word."""
        repeats: Array = self._lemma_of_token.take(tokens) == self._asked_lemmas[part]
        return repeats

    def types_at(self, part: slice, tokens: Array, type_of_token: Array) -> Array:
        """The type at each of `tokens[word, place]`. A repeat of the word itself says nothing."""
        types: Array = type_of_token.take(tokens)
        types[self.is_repeat(part, tokens)] = UNKNOWN
        return types


class Slots:
    """The slots of a run of the words asked about."""

    def __init__(self, asked: AskedWords, part: slice) -> None:
        words, self._asked, self.part = asked.words, asked, part
        self.edges = words.firsts[part], words.ends[part]
        self.type_of_word, sizes = words.type_of[part], words.sizes[part]
        self.starts = starts_of(sizes)
        self.words, self.size = row_numbers(self.starts), int(self.starts[-1])
        self.type_slots = ranges(asked.type_starts[self.type_of_word], sizes)
        self.targets = asked.targets.take(self.type_slots)
        self.links = asked.links.take(self.type_slots)
        self.pseudo_links = asked.pseudo_links.take(self.type_slots)
        self.is_unseen = asked.is_unseen.take(self.type_slots)

    def guess(self, word: int) -> Guess:
        return self._asked.guesses[int(self.type_of_word[word])]
