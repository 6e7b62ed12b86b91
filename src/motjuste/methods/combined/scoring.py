"""Every term of every candidate's score, for a batch of words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from motjuste.core.arrays import Array, Arrays, row_numbers, section, starts_of
from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.combined.context import Associations, Context, TargetEvidence, Topics
from motjuste.methods.combined.features import Featuriser
from motjuste.methods.combined.guess import IMAGINED_LINKS, Guess, Guesser
from motjuste.methods.combined.ranker import Hits, Ranker
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage, Word
from motjuste.methods.prior import match_candidates

# The columns of the terms. Those of ContextWeights follow twice: for few links, and for many.
USUAL, RANKER, TARGET = range(3)
STRONGEST, TOPIC, DOCUMENT = 3, 4, 5  # among ContextWeights, after the three kinds of association
HALF_KNOWN = 10  # links at which a word takes half of each of the two sets of weights


@dataclass(frozen=True, eq=False)
class Scored:
    """The terms, and all that they were summed from. Arrays are by slot unless they say not."""

    starts: Array  # [word]
    guesses: Sequence[Guess]  # [word]
    ranked: Array
    target: Array  # [slot, ContextWeights]
    context: Context | None
    associations: Associations | None
    topics: Topics | None
    hits: Hits | None
    hit_slots: Array
    featuriser: Featuriser | None

    @cached_property
    def words(self) -> Array:
        return row_numbers(self.starts)

    @cached_property
    def links(self) -> Array:
        return np.concatenate([guess.links for guess in self.guesses])

    def known(self, links: Array) -> Array:
        """From 0 for a word with no links towards 1 for one with many."""
        totals = np.bincount(self.words, links)[self.words]
        return totals / (totals + HALF_KNOWN)

    def terms(self, links: Array) -> Array:
        """[slot, column]; the score is this times the model's weights."""
        guessed = np.concatenate([guess.guessed for guess in self.guesses])
        known = self.known(links)[:, None]
        usual = np.log(links + IMAGINED_LINKS * guessed)
        return np.column_stack([usual, self.ranked, self.target * (1 - known), self.target * known])


class Scorer:
    def __init__(self, knowledge: Knowledge, arrays: Arrays) -> None:
        self._knowledge = knowledge
        self.guesser = Guesser(knowledge, section("profiles", arrays), arrays["guess_weights"])
        target, ranker = section("target", arrays), section("ranker", arrays)
        size = len(knowledge.target.lemmas)
        self.evidence = TargetEvidence(target, size) if target else None
        self.ranker = Ranker(ranker) if ranker else None
        self._candidate_of = lru_cache(maxsize=1 << 16)(self._candidates_by_outcome)

    def score(self, passage: Passage, words: Sequence[Word]) -> Scored:
        everything, owners = passage.with_context(words) if self.evidence else (list(words), None)
        guesses = [self.guesser.guess(w.lemma, w.candidates, w.entries) for w in everything]
        starts = starts_of([len(word.candidates) for word in words])
        slots = int(starts[-1])
        ranked, target, hit_slots = (
            np.zeros(slots),
            np.zeros((slots, DOCUMENT + 1)),
            np.empty(0, int),
        )
        context = associations = topics = hits = featuriser = None
        if self.evidence and owners is not None:
            context = Context(everything, guesses, owners, len(words))
            associations = self.evidence.associations(passage, words, context)
            topics = self.evidence.topics(passage, words, context)
            cells = STRONGEST * associations.slots + associations.kinds
            sums = np.bincount(cells, associations.log_ratios, STRONGEST * slots)
            target[:, :STRONGEST] = sums.reshape(slots, STRONGEST)
            own = associations.log_ratios * (associations.kinds < 2)
            np.maximum.at(target[:, STRONGEST], associations.slots, own)
            target[:, TOPIC:] = topics.closeness
        if self.ranker:
            featuriser = Featuriser(passage.text, self._knowledge.source.stop_words)
            lemmas = self._knowledge.source.lemmas.numbers(word.lemma for word in words)
            hits = self.ranker.hits(lemmas, featuriser.features(*passage.edges(words)))
            places = [self._candidate_of(word.lemma, word.candidates) for word in words]
            chosen = np.concatenate(places)[
                starts_of([len(p) for p in places])[hits.words] + hits.outcomes
            ]
            hits = Hits._make(column[chosen != UNKNOWN] for column in hits)
            hit_slots = starts[hits.words] + chosen[chosen != UNKNOWN]
            ranked += np.bincount(hit_slots, hits.terms, slots)
        return Scored(
            starts,
            guesses[: len(words)],
            ranked,
            target,
            context,
            associations,
            topics,
            hits,
            hit_slots,
            featuriser,
        )

    def _candidates_by_outcome(self, lemma: str, candidates: Sequence[str]) -> Array:
        """For each of the model's candidates, the one of `candidates` that takes its weights."""
        knowledge = self._knowledge
        own = knowledge.translations(lemma, "").candidates
        known = dict.fromkeys(own, 0) | (
            knowledge.lexicon.connections(lemma) if knowledge.lexicon else {}
        )
        mates = match_candidates(knowledge, candidates, known)
        places = {fold(row[0]): place for place, row in reversed(list(enumerate(mates))) if row}
        return np.array([places.get(fold(candidate), UNKNOWN) for candidate in own], int)
