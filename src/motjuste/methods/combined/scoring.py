"""Every term of every candidate's score, for a batch of words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, section, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.context import Asked, Associations, Context, TargetEvidence, Topics
from motjuste.methods.combined.features import Featuriser
from motjuste.methods.combined.guess import Guesser
from motjuste.methods.combined.ranker import Hits, Ranker
from motjuste.methods.combined.resemblance import Resemblance
from motjuste.methods.combined.target_tables import TargetTables
from motjuste.methods.combined.weights import ContextWeights
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage, Word
from motjuste.methods.prior import match_candidates

# The columns of the terms. Those of ContextWeights follow twice: for few links, and for many.
USUAL, RANKER, TARGET = range(3)
EARLIER, STRONGEST, TOPIC, ADJACENT = 2, 3, slice(4, 6), 6  # among ContextWeights
_WIDTH = len(ContextWeights._fields)
HALF_KNOWN = 10  # links at which a word takes half of each of the two sets of weights


class Ranked(NamedTuple):
    """The ranker's terms."""

    totals: Array  # [slot]
    featuriser: Featuriser
    hits: Hits
    hit_slots: Array
    vectors: Array  # [word, dimension], if it has any
    directions: Array  # [slot, dimension]


@dataclass(frozen=True, eq=False)
class Scored:
    """The terms, and all that they were summed from."""

    context: Context
    ranked: Ranked | None
    target: Array  # [slot, ContextWeights]
    associations: Associations | None
    topics: Topics | None

    def known(self, links: Array) -> Array:
        """From 0 for a word with no links towards 1 for one with many."""
        totals = np.bincount(self.context.words, links)[self.context.words]
        return totals / (totals + HALF_KNOWN)

    def terms(self, links: Array | None = None) -> Array:
        """[slot, column]; the score is this times the model's weights."""
        links = self.context.links if links is None else links
        known = self.known(links)[:, None]
        return np.column_stack([*self._own(links), self.target * (1 - known), self.target * known])

    def scores(self, weights: Array) -> Array:
        """`terms() @ weights`, without a table that may be mostly zeros."""
        usual, ranked = self._own(self.context.links)
        scores: Array = weights[USUAL] * usual + weights[RANKER] * ranked
        if self.associations:
            few, many = np.einsum("sc,kc->ks", self.target, weights[TARGET:].reshape(2, -1))
            known = self.known(self.context.links)
            scores += few * (1 - known) + many * known
        return scores

    def _own(self, links: Array) -> tuple[Array, Array]:
        usual = np.log(links + self.context.imagined)
        return usual, self.ranked.totals if self.ranked else np.zeros(len(links))


class Scorer:
    def __init__(self, knowledge: Knowledge, arrays: Arrays) -> None:
        self._knowledge = knowledge
        target, ranker = section("target", arrays), section("ranker", arrays)
        vectors = section("vectors", ranker)
        tables = TargetTables(target, len(knowledge.target.lemmas)) if target else None
        self.guesser = Guesser(knowledge, arrays, tables)
        self.tables = tables
        stored = arrays["weights"][TARGET:].reshape(2, -1)
        padded = np.pad(stored, ((0, 0), (0, _WIDTH - stored.shape[1])))
        self.weights = np.append(arrays["weights"][:TARGET], padded)
        self.ranker = Ranker(ranker) if ranker else None
        self.resemblance = Resemblance(vectors) if vectors else None
        # Only models of format 1 weigh the words around an earlier mention.
        self.weighs_mentions = bool(padded[:, EARLIER].any())
        self.outcomes = lru_cache(maxsize=1 << 16)(self._find_outcomes)

    def score(self, passage: Passage, words: Sequence[Word]) -> Scored:
        return Scoring(self, passage, words).score(slice(None))

    def _find_outcomes(self, lemma: str, candidates: Sequence[str]) -> tuple[Array, Array]:
        """Which of `candidates` takes the weights of each of the model's, and their directions."""
        knowledge = self._knowledge
        own = knowledge.translations(lemma, "").candidates
        known = dict.fromkeys(own, 0) | (
            knowledge.lexicon.connections(lemma) if knowledge.lexicon else {}
        )
        mates = match_candidates(knowledge, candidates, known)
        key = knowledge.target.folding.key
        by_key = {key(row[0]): place for place, row in reversed(list(enumerate(mates))) if row}
        places = np.array([by_key.get(key(candidate), UNKNOWN) for candidate in own], int)
        rows = np.full(len(candidates) + 1, UNKNOWN)  # the last takes those of no candidate
        if self.ranker and self.resemblance:
            stored = self.ranker.direction_rows(knowledge.source.lemmas.number(lemma))
            rows[places[list(stored)]] = list(stored.values())
        return places, rows[:-1]


class Scoring:
    """Of one passage's words, any part at a time. Parts share all that is done for each kind."""

    def __init__(self, scorer: Scorer, passage: Passage, words: Sequence[Word]) -> None:
        self._scorer = scorer
        self.asked = asked = Asked(passage, words, scorer.guesser)
        self._evidence = TargetEvidence(scorer.tables, asked) if scorer.tables else None
        if scorer.ranker:
            source, kinds = passage.knowledge.source, asked.words.kinds
            self._featuriser = Featuriser(passage.text, source)
            self._lemmas = source.lemmas.numbers(word.lemma for word in kinds)
            places, rows = zip(
                *(scorer.outcomes(w.lemma, w.candidates) for w in kinds), strict=True
            )
            self._places, self._place_starts = (
                np.concatenate(places),
                starts_of([*map(len, places)]),
            )
            if scorer.resemblance:
                self._directions = scorer.ranker.directions(np.concatenate(rows))

    def score(self, part: slice) -> Scored:
        context, ranker = Context(self.asked, part), self._scorer.ranker
        ranked, slots = self._rank(ranker, context) if ranker else None, len(context.targets)
        if self._evidence is None:
            return Scored(context, ranked, np.broadcast_to(0.0, (slots, _WIDTH)), None, None)
        associations = self._evidence.associations(context, mentions=self._scorer.weighs_mentions)
        target, topics = np.zeros((slots, _WIDTH)), self._evidence.topics(context)
        cells = STRONGEST * associations.slots + associations.kinds
        sums = np.bincount(cells, associations.log_ratios, STRONGEST * slots)
        target[:, :STRONGEST] = sums.reshape(slots, STRONGEST)
        strongest, own = np.zeros(slots), associations.kinds < EARLIER
        np.maximum.at(strongest, associations.slots, associations.log_ratios * own)
        target[:, STRONGEST], target[:, TOPIC] = strongest, topics.closeness
        target[:, ADJACENT] = np.bincount(associations.slots, associations.adjacency, slots)
        return Scored(context, ranked, target, associations, topics)

    def _rank(self, ranker: Ranker, context: Context) -> Ranked:
        featuriser, kinds = self._featuriser, context.kind_of_word
        hits = ranker.hits(self._lemmas[kinds], featuriser.features(*context.edges))
        chosen = self._places.take(self._place_starts[kinds].take(hits.words) + hits.outcomes)
        if not (is_offered := chosen != UNKNOWN).all():
            hits, chosen = Hits._make(column[is_offered] for column in hits), chosen[is_offered]
        hit_slots = context.starts.take(hits.words) + chosen
        totals = np.bincount(hit_slots, hits.terms, len(context.targets)).astype(float)
        vectors = directions = np.empty((0, 0))
        if resemblance := self._scorer.resemblance:
            vectors = resemblance.vectors(featuriser, *context.edges)
            directions = self._directions[context.kind_slots]
            totals += np.einsum("sd,sd->s", directions, vectors[context.words])
        return Ranked(totals, featuriser, hits, hit_slots, vectors, directions)
