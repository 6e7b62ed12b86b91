"""What the target text says of each candidate, given the translations of the words around it.

A *slot* is one candidate of one word to translate. A context word counts through its likeliest
translations together, each by its probability.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, ranges, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.methods.combined.guess import Guess, Guesser
from motjuste.methods.combined.target_tables import ADJACENT, WITHIN_FIVE, TargetTables
from motjuste.methods.passage import Passage, Word, Words
from motjuste.statistics.sums import row_sums
from motjuste.statistics.vectors import in_sentence, windows

NEAR, FAR, TOPIC, DOCUMENT = 2, 6, 10, 100  # tokens on each side
_SMOOTHING = 3.0  # added to observed and expected counts


class Asked:
    """The words asked about in a passage, and all that is looked up once for each kind of word."""

    def __init__(self, passage: Passage, words: Sequence[Word], guesser: Guesser) -> None:
        self.passage, self.words, self.guesser = passage, Words.of(words), guesser
        self.guesses = [*map(guesser.guess_for, self.words.kinds)]
        self.kind_starts = starts_of([len(guess.targets) for guess in self.guesses])
        self.targets, self.imagined, self.links = (
            np.concatenate([getattr(guess, name) for guess in self.guesses])
            for name in ("targets", "imagined", "links")
        )


class Context:
    """The slots of some of the words asked about."""

    def __init__(self, asked: Asked, part: slice) -> None:
        words, self.asked, self.part = asked.words, asked, part
        self.text, self.edges = asked.passage.text, (words.firsts[part], words.ends[part])
        self.kind_of_word, sizes = words.kind_of[part], words.sizes[part]
        self.starts = starts_of(sizes)
        self.words = row_numbers(self.starts)
        # Slots of one kind share what is known out of context.
        self.kind_slots = ranges(asked.kind_starts[self.kind_of_word], sizes)
        self.targets, self.imagined, self.links = (
            own.take(self.kind_slots) for own in (asked.targets, asked.imagined, asked.links)
        )

    @cached_property
    def guesses(self) -> list[Guess]:
        return [self.asked.guesses[kind] for kind in self.kind_of_word.tolist()]


class Associations(NamedTuple):
    """One row for each slot and context word."""

    slots: Array
    tokens: Array
    ends: Array  # [token]: where the word that begins there ends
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
    """For one passage. It holds the translations of every kind of word there."""

    def __init__(self, tables: TargetTables, asked: Asked) -> None:
        words = asked.passage.knowledge.target
        self._tables, self._counts, self._size = tables, np.append(words.counts, 0.0), words.total
        kinds = asked.passage.kinds(asked.words)
        self._ends = kinds.ends
        self._of_token = np.append(kinds.of_token, np.int32(UNKNOWN))
        lemmas = Vocabulary.encode(word.lemma for word in kinds.words)[1]
        self._lemmas = np.append(lemmas, np.int32(UNKNOWN))[self._of_token]
        self._own_lemmas = lemmas[kinds.asked, None]
        # [kind, LIKELIEST]: target words, and their shares of one.
        targets, shares = zip(*map(asked.guesser.likeliest, kinds.words), strict=True)
        self._translations, self._shares = np.array(targets), np.array(shares)

        vectors = tables.vectors
        rows = vectors.rows(self._translations)
        weights = (self._shares * vectors.weights(rows)).astype(np.float32)
        distinct, cells = np.unique(rows, return_inverse=True)
        cells = np.where(weights > 0, cells.reshape(rows.shape), UNKNOWN)
        self._parts = row_sums(vectors.take(distinct), cells, weights)
        is_topical = (weights.sum(axis=1) > 0)[self._of_token]
        self._topical = np.where(is_topical, self._of_token, np.int32(UNKNOWN))
        used, self._vector_of_slot = np.unique(asked.targets, return_inverse=True)
        self._vectors = vectors.take(vectors.rows(used))
        self._usual = np.einsum("sd,d->s", self._vectors, tables.centre)
        self._has_vector: Array = np.count_nonzero(self._vectors, axis=1) > 0

    def _kinds_at(self, context: Context, tokens: Array, of_token: Array) -> Array:
        """[word, place]: the kind at each token; a repeat of the word itself says nothing."""
        found: Array = of_token.take(tokens)
        found[self._lemmas.take(tokens) == self._own_lemmas[context.part]] = UNKNOWN
        return found

    def _last_mentions(self, context: Context) -> Array:
        """For each word, the last earlier token that has its lemma, or UNKNOWN."""
        earlier = windows(context.text, *context.edges, DOCUMENT)[:, :DOCUMENT]
        repeats = self._lemmas[earlier] == self._own_lemmas[context.part]
        mentions: Array = np.where(repeats, earlier, UNKNOWN).max(axis=1)
        return mentions

    def associations(self, context: Context, *, mentions: bool) -> Associations:
        """In the order of their slots."""
        translations, shares = self._translations, self._shares
        around = in_sentence(context.text, *context.edges, FAR)
        if mentions:
            last = self._last_mentions(context)
            more = in_sentence(context.text, last, last + 1, FAR)
            around = np.hstack([around, np.where(last[:, None] == UNKNOWN, UNKNOWN, more)])
        by_slot = self._kinds_at(context, around, self._of_token)[context.words]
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
        columns = (column[rows] for column in found)
        return Associations(slots, tokens, self._ends, reaches, adjacency, *columns)

    def topics(self, context: Context) -> Topics:
        tokens = windows(context.text, *context.edges, DOCUMENT)
        kinds = self._kinds_at(context, tokens, self._topical)
        places = self._vector_of_slot[context.kind_slots]
        own, usual, closeness = self._vectors[places], self._usual[places], []
        for window in (kinds[:, DOCUMENT - TOPIC : DOCUMENT + TOPIC], kinds):
            # Less the average context, or a vague candidate would be near to everything.
            sums = row_sums(self._parts, window)
            lengths = np.sqrt(np.einsum("wd,wd->w", sums, sums))[context.words]
            cosines = np.einsum("sd,sd->s", own, sums[context.words]) / np.maximum(lengths, 1e-12)
            closeness.append((cosines - usual) * (lengths > 0))
        # A candidate with no vector must not gain by that.
        found, has_vector = np.column_stack(closeness), self._has_vector[places, None]
        least = np.minimum.reduceat(found, context.starts[:-1])[context.words]
        return Topics(np.where(has_vector, found, least), own, tokens, kinds, self._parts)
