"""What the target text says of each candidate, given the translations of the words around it.

A *slot* is one candidate of one word to translate. A context word counts through its likeliest
translations together, each by its probability.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, row_numbers, section, starts_of
from motjuste.core.corpus import Corpus
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.methods.combined.guess import Guess
from motjuste.methods.passage import Passage, Word
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.vectors import WordVectors, unit_length, windows

NEAR, FAR, TOPIC, DOCUMENT = 2, 6, 10, 100  # tokens on each side
_SMOOTHING = 3.0  # added to observed and expected counts


class Associations(NamedTuple):
    """One row for each slot and context word."""

    slots: Array
    words: Array
    kinds: Array  # 0 near, 1 far, 2 around the last mention
    log_ratios: Array
    partners: Array  # the translation of the context word that counted most
    counts: Array  # of the candidate with that partner


class Topics(NamedTuple):
    closeness: Array  # [slot, topic or document]
    own: Array  # [slot, dimension]
    words: Array  # [word, place]: its context words, or UNKNOWN
    parts: Array  # [context word, dimension]; the last row, for UNKNOWN, is zero


class TargetEvidence:
    def __init__(self, arrays: Arrays, size: int) -> None:
        self._neighbours = PairCounts.from_arrays(section("neighbours", arrays), size)
        self._totals = np.append(arrays["totals"].astype(float), 0)  # the last is UNKNOWN's
        self._centre = arrays["centre"]
        self.vectors = WordVectors(**section("vectors", arrays))

    def associations(
        self, passage: Passage, asked: Sequence[Word], context: "Context"
    ) -> Associations:
        """In the order of their slots."""
        text, (firsts, ends) = passage.text, passage.edges(asked)
        mentions = context.last_mentions(windows(text, firsts, ends, DOCUMENT)[:, :DOCUMENT])
        around = np.hstack(
            [_in_sentence(text, firsts, ends), _in_sentence(text, mentions, mentions + 1)]
        )
        around[mentions == UNKNOWN, 2 * FAR :] = UNKNOWN
        by_slot = context.words_at(around)[row_numbers(context.starts)]
        slots, places = np.nonzero(by_slot != UNKNOWN)
        words = by_slot[slots, places]
        kinds = np.where(places >= 2 * FAR, 2, np.abs(places - FAR + 0.5) > NEAR)

        own, partners = context.targets[slots, None], context.translations[words]
        counts = self._neighbours.count(0, np.minimum(own, partners), np.maximum(own, partners))
        expected = self._totals[own] * self._totals[partners] / max(1, self._totals.sum())
        ratios = context.shares[words] * (counts + _SMOOTHING) / (expected + _SMOOTHING)
        best = np.arange(len(slots)), ratios.argmax(axis=1)
        return Associations(
            slots, words, kinds, np.log(ratios.sum(axis=1)), partners[best], counts[best]
        )

    def topics(self, passage: Passage, asked: Sequence[Word], context: "Context") -> Topics:
        rows = self.vectors.rows(context.translations)
        weights = (context.shares * self.vectors.weights(rows)).astype(np.float32)
        parts = np.einsum("wt,wtd->wd", weights, self.vectors.take(rows))
        parts = np.vstack([parts, np.zeros_like(parts[:1])])
        words = context.words_at(windows(passage.text, *passage.edges(asked), DOCUMENT))
        own, closeness = self.vectors.take(self.vectors.rows(context.targets)), []
        for places in (words[:, DOCUMENT - TOPIC : DOCUMENT + TOPIC], words):
            sums = np.zeros((len(asked), parts.shape[1]), np.float32)
            for column in places.T:
                present = np.flatnonzero(column != UNKNOWN)
                sums[present] += parts[column[present]]
            # Less the average context, or a vague candidate would be near to everything.
            directions = (unit_length(sums) - self._centre) * sums.any(axis=1, keepdims=True)
            closeness.append(np.einsum("sd,sd->s", own, directions[row_numbers(context.starts)]))
        # A candidate with no vector must not gain by that.
        found = np.column_stack(closeness)
        least = np.minimum.reduceat(found, context.starts[:-1])[row_numbers(context.starts)]
        return Topics(np.where(own.any(axis=1, keepdims=True), found, least), own, words, parts)


def _in_sentence(text: Corpus, firsts: Array, ends: Array) -> Array:
    tokens, sentences = windows(text, firsts, ends, FAR), text.sentence_numbers
    return np.where(sentences[tokens] == sentences[firsts, None], tokens, UNKNOWN)


class Context:
    """The slots of the words asked about, which come first, and every word's translations."""

    def __init__(
        self, words: Sequence[Word], guesses: Sequence[Guess], owners: Array, asked: int
    ) -> None:
        self.words = words
        self.starts = starts_of([len(guess.targets) for guess in guesses[:asked]])
        self.targets = np.concatenate([guess.targets for guess in guesses[:asked]])
        self.translations = np.array([guess.likeliest[0] for guess in guesses])
        self.shares = np.array([guess.likeliest[1] for guess in guesses])
        # A term counts once, at its first token.
        self._owners = np.append(
            np.where(np.diff(owners, prepend=UNKNOWN) != 0, owners, UNKNOWN), UNKNOWN
        )
        self._lemmas = np.append(Vocabulary.encode(word.lemma for word in words)[1], UNKNOWN)

    def words_at(self, tokens: Array) -> Array:
        """[asked word, place]: the word at each token; a repeat of the word itself says nothing."""
        words = self._owners[tokens]
        return np.where(self._lemmas[words] == self._lemmas[: len(tokens), None], UNKNOWN, words)

    def last_mentions(self, earlier: Array) -> Array:
        """For each asked word, the last of its `earlier` tokens that has its lemma, or UNKNOWN."""
        repeats = self._lemmas[self._owners[earlier]] == self._lemmas[: len(earlier), None]
        mentions: Array = np.where(repeats, earlier, UNKNOWN).max(axis=1)
        return mentions
