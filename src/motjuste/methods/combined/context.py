"""What the target text says of each candidate, given the translations of the words around it.

A *slot* is one candidate of one word to translate. A context word counts through its likeliest
translations together, each by its probability.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, ranges, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.core.wordlist import WordList
from motjuste.methods.combined.guess import Guesser
from motjuste.methods.combined.target_tables import ADJACENT, WITHIN_FIVE, TargetTables
from motjuste.methods.passage import Passage, Word
from motjuste.statistics.sums import row_sums
from motjuste.statistics.vectors import in_sentence, windows

NEAR, FAR, TOPIC, DOCUMENT = 2, 6, 10, 100  # tokens on each side
_SMOOTHING = 3.0  # added to observed and expected counts


class Context:
    """The slots of the words asked about, and the translations of every kind of word."""

    def __init__(self, passage: Passage, asked: Sequence[Word], guesser: Guesser) -> None:
        self.text, self.edges, self.kinds = passage.text, passage.edges(asked), passage.kinds(asked)
        self._guesser = guesser
        kinds, own = np.unique(self.kinds.asked, return_inverse=True)
        guesses = [guesser.guess_for(self.kinds.words[kind]) for kind in kinds.tolist()]
        self.guesses = [guesses[n] for n in own.tolist()]
        sizes = np.array([len(guess.targets) for guess in guesses])
        self.starts = starts_of(sizes[own])
        self.words = row_numbers(self.starts)
        # Slots of one kind share what is known out of context.
        self.asked_kinds = [self.kinds.words[kind] for kind in kinds.tolist()]
        self.kind_of_word, self.kind_slots = own, ranges(starts_of(sizes)[own], sizes[own])
        self.targets, self.guessed, self.links = (
            np.concatenate([getattr(guess, name) for guess in guesses])[self.kind_slots]
            for name in ("targets", "guessed", "links")
        )
        self._of_token = np.append(self.kinds.of_token, np.int32(UNKNOWN))
        lemmas = Vocabulary.encode(word.lemma for word in self.kinds.words)[1]
        self._lemmas = np.append(lemmas, np.int32(UNKNOWN))[self._of_token]
        self._own_lemmas = lemmas[self.kinds.asked, None]

    def likeliest(self) -> tuple[Array, Array]:
        """[kind, LIKELIEST]: target words, and their shares of one."""
        targets, shares = zip(*map(self._guesser.likeliest, self.kinds.words), strict=True)
        return np.array(targets), np.array(shares)

    def kinds_at(self, tokens: Array, wanted: Array | None = None) -> Array:
        """[asked word, place]: the kind at each token; a repeat of the word itself says nothing."""
        kinds = self._of_token
        if wanted is not None:
            kinds = np.where(wanted[kinds], kinds, np.int32(UNKNOWN))
        found: Array = kinds.take(tokens)
        found[self._lemmas.take(tokens) == self._own_lemmas] = UNKNOWN
        return found

    def last_mentions(self) -> Array:
        """For each asked word, the last earlier token that has its lemma, or UNKNOWN."""
        earlier = windows(self.text, *self.edges, DOCUMENT)[:, :DOCUMENT]
        repeats = self._lemmas[earlier] == self._own_lemmas
        mentions: Array = np.where(repeats, earlier, UNKNOWN).max(axis=1)
        return mentions


class Associations(NamedTuple):
    """One row for each slot and context word."""

    slots: Array
    tokens: Array
    kinds: Array  # 0 near, 1 far, 2 around the last mention
    adjacency: Array  # the log ratio of the pair in its order, if the word is adjacent
    log_ratios: Array
    partners: Array  # the translation of the context word that counted most
    counts: Array  # of the candidate with that partner


class Topics(NamedTuple):
    closeness: Array  # [slot, topic or document]
    own: Array  # [slot, dimension]
    tokens: Array  # [word, place]
    kinds: Array  # [word, place]: of its context words, or UNKNOWN
    parts: Array  # [kind, dimension]


class TargetEvidence:
    def __init__(self, tables: TargetTables, words: WordList) -> None:
        self._tables, self.vectors = tables, tables.vectors
        self._counts, self._size = np.append(words.counts.astype(float), 0), words.total

    def weigh(self, context: Context, *, mentions: bool) -> tuple[Associations, Topics]:
        likeliest = context.likeliest()
        return self._associations(context, *likeliest, mentions), self._topics(context, *likeliest)

    def _associations(
        self, context: Context, translations: Array, shares: Array, mentions: bool
    ) -> Associations:
        """In the order of their slots."""
        around = in_sentence(context.text, *context.edges, FAR)
        if mentions:
            last = context.last_mentions()
            more = in_sentence(context.text, last, last + 1, FAR)
            around = np.hstack([around, np.where(last[:, None] == UNKNOWN, UNKNOWN, more)])
        by_slot = context.kinds_at(around)[context.words]
        slots, places = np.nonzero(by_slot != UNKNOWN)
        reaches = np.where(places >= 2 * FAR, 2, np.abs(places - FAR + 0.5) > NEAR)

        # Each pair of a candidate and a kind is looked up once.
        keys = (context.targets[slots] + 1) * len(shares) + by_slot[slots, places]
        pairs, rows = np.unique(keys, return_inverse=True)
        own, kinds = pairs[:, None] // len(shares) - 1, pairs % len(shares)
        partners, tables = translations[kinds], self._tables
        counts = tables.pairs.count(
            WITHIN_FIVE, np.minimum(own, partners), np.maximum(own, partners)
        )
        expected = tables.totals[own] * tables.totals[partners] / tables.total
        ratios = shares[kinds] * (counts + _SMOOTHING) / (expected + _SMOOTHING)
        best = np.arange(len(pairs)), ratios.argmax(axis=1)
        found = np.log(ratios.sum(axis=1)), partners[best], counts[best]
        tokens, adjacency = around[context.words[slots], places], np.zeros(len(slots))
        for place, step in ((FAR - 1, -1), (FAR, 1)):
            chosen = rows[places == place]
            ordered = (own[chosen], partners[chosen])[::step]
            expected = self._counts[ordered[0]] * self._counts[ordered[1]] / self._size
            ratios = (tables.pairs.count(ADJACENT, *ordered) + 1) / (expected + 1)
            adjacency[places == place] = np.log((shares[kinds[chosen]] * ratios).sum(axis=1))
        return Associations(slots, tokens, reaches, adjacency, *(column[rows] for column in found))

    def _topics(self, context: Context, translations: Array, shares: Array) -> Topics:
        rows = self.vectors.rows(translations)
        weights = (shares * self.vectors.weights(rows)).astype(np.float32)
        distinct, cells = np.unique(rows, return_inverse=True)
        cells = np.where(weights > 0, cells.reshape(rows.shape), UNKNOWN)
        parts = row_sums(self.vectors.take(distinct), cells, weights)
        tokens = windows(context.text, *context.edges, DOCUMENT)
        kinds = context.kinds_at(tokens, weights.sum(axis=1) > 0)
        used, places = np.unique(context.targets, return_inverse=True)
        vectors = self.vectors.take(self.vectors.rows(used))
        own, closeness = vectors[places], []
        usual = np.einsum("sd,d->s", vectors, self._tables.centre)[places]
        for window in (kinds[:, DOCUMENT - TOPIC : DOCUMENT + TOPIC], kinds):
            # Less the average context, or a vague candidate would be near to everything.
            sums = row_sums(parts, window)
            lengths = np.sqrt(np.einsum("wd,wd->w", sums, sums))[context.words]
            cosines = np.einsum("sd,sd->s", own, sums[context.words]) / np.maximum(lengths, 1e-12)
            closeness.append((cosines - usual) * (lengths > 0))
        # A candidate with no vector must not gain by that.
        found, has_vector = (
            np.column_stack(closeness),
            np.abs(vectors).sum(axis=1)[places, None] > 0,
        )
        least = np.minimum.reduceat(found, context.starts[:-1])[context.words]
        return Topics(np.where(has_vector, found, least), own, tokens, kinds, parts)
