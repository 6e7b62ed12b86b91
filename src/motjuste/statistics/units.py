"""A corpus as numbers of its word list, with the dictionary's terms as words of their own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array, ranges, row_numbers, starts_of
from motjuste.core.corpus import Corpus
from motjuste.core.vocabulary import UNKNOWN, Vocabulary, is_word
from motjuste.core.wordlist import WordList
from motjuste.statistics.syntax import particles
from motjuste.statistics.terms import TermFinder

SHARD_TOKENS = 500_000


@dataclass(frozen=True, eq=False)
class Units:
    """A token counts for its lemma and also for any term that it heads.

    So *prime minister* is counted, and *minister* loses nothing by being in the dictionary twice.
    """

    text: Corpus
    words: WordList
    lemmas: Array  # [token]; UNKNOWN for punctuation and numbers too
    terms: Array  # [token]

    @cached_property
    def size(self) -> int:
        return len(self.words.lemmas)

    def shards(self) -> Iterator["Units"]:
        """Runs of whole sentences."""
        starts = self.text.sentence_starts
        cuts = np.flatnonzero(np.diff(starts[:-1] // SHARD_TOKENS)) + 1
        return map(self.take, filter(len, np.split(np.arange(len(starts) - 1), cuts)))

    def take(self, sentences: Array) -> "Units":
        tokens, text = self.text.tokens_of(sentences), self.text.take_sentences(sentences)
        return Units(text, self.words, self.lemmas[tokens], self.terms[tokens])

    def pairs(self, firsts: Array, seconds: Array) -> Iterator[tuple[Array, Array, Array]]:
        """For pairs of tokens, each way to read them: which pairs, and their two words."""
        for left in (self.lemmas[firsts], self.terms[firsts]):
            for right in (self.lemmas[seconds], self.terms[seconds]):
                chosen = np.flatnonzero((left != UNKNOWN) & (right != UNKNOWN))
                yield chosen, left[chosen], right[chosen]


def find_units(text: Corpus, words: WordList, finder: TermFinder | None) -> Units:
    """The word list of the result also has the terms that occur."""
    wordlike = np.array([*map(is_word, words.lemmas), False])
    lemmas = text.lemma_numbers(words.lemmas)
    lemmas[~wordlike[lemmas]] = UNKNOWN
    terms = np.full(len(lemmas), UNKNOWN, np.int32)
    if finder is None:
        return Units(text, words, lemmas, terms)

    firsts, ends, found = finder.find(text)
    if text.is_tagged:  # the tags have already told *a meeting* from *is meeting*
        firsts, ends, found = (array[ends - firsts > 1] for array in (firsts, ends, found))
    terms[_heads(text, firsts, ends)] = found
    if text.heads is not None:
        known = Vocabulary(finder.terms)
        verbs, adverbs = particles(text)
        phrases = zip(
            map(text.reading, verbs.tolist()), map(text.reading, adverbs.tolist()), strict=True
        )
        phrasal = known.numbers(f"{verb.lemma} {particle.lemma}" for verb, particle in phrases)
        terms[verbs] = np.where(terms[verbs] == UNKNOWN, phrasal, terms[verbs])

    used = np.unique(terms[terms != UNKNOWN])
    vocabulary, numbers = Vocabulary.encode([*words.lemmas, *(finder.terms[term] for term in used)])
    renumbered = np.full(len(finder.terms) + 1, UNKNOWN, np.int32)
    renumbered[used] = numbers[len(words.lemmas) :]
    terms = renumbered[terms]
    terms[terms == lemmas] = UNKNOWN
    added = (0, len(vocabulary) - len(words.lemmas))
    counts = np.pad(words.counts, added) + np.bincount(
        terms[terms != UNKNOWN], minlength=len(vocabulary)
    )
    words = replace(words, lemmas=vocabulary, counts=counts, is_stop=np.pad(words.is_stop, added))
    return Units(text, words, lemmas, terms)


def _heads(text: Corpus, firsts: Array, ends: Array) -> Array:
    """The first token of each span whose head lies outside it; without a parse, its first."""
    if text.heads is None or not len(firsts):
        return firsts
    starts = starts_of(ends - firsts)
    tokens, spans = ranges(firsts, ends - firsts), row_numbers(starts)
    above = tokens + text.heads[tokens]
    outside = (above == tokens) | (above < firsts[spans]) | (above >= ends[spans])
    heads: Array = np.minimum.reduceat(np.where(outside, tokens, ends[spans] - 1), starts[:-1])
    return heads
