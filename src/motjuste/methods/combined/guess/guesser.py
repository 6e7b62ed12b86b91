"""How likely each candidate is out of context."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.combined.guess.spelling import likeness
from motjuste.methods.combined.target_tables import TargetTables
from motjuste.methods.combined.weights import Weight, unpack_weights
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.prior import link_counts
from motjuste.methods.words import Word
from motjuste.resources.dictionary import Entry

# These are the features of a candidate. The frequencies and the dictionary's weights are logs.
GUESS_WEIGHTS = {
    "frequency": Weight(0.6, 0.44),  # its count in the target text
    "common": Weight(0, 0.4),  # how far that is above 10 in a million
    "share": Weight(0.1, 0.4),  # this word's share of the dictionary's weight for it
    "listing": Weight(0.33, 0.34),  # its weight in the dictionary
    "spelling": Weight(0.58, 1.75),  # its likeness to the source word
    "phrase": Weight(-0.73, -0.39),  # whether it has several words
    "kinship": Weight(0, 1.56),  # how like the other candidates it is used
    "profile": Weight(4.14, 0),  # the cosine of the two words' neighbours, and of their roles
    "rival": Weight(-4.19, 0),  # the best such cosine of any word that it translates
    "rank": Weight(-0.17, 0),  # this word's rank by that cosine, among common source words
    "excess": Weight(-0.04, 0),  # how much commoner it is than the source word
    "rare_spelling": Weight(1.48, 0),  # likeness again, for a word too rare to have a good profile
}
PROFILE_FEATURES = "profile", "rival", "rank", "excess", "rare_spelling"  # in their stored order
PSEUDO_LINKS = 1.5  # The guess is worth this many real links.
LIKELIEST = 3  # the translations through which a word is context for another
_COMMON = 1e-5  # of the text
_LEAST_WEIGHT = 1e-3
_UNSEEN_PHRASE = 0.02  # of the count of its rarest word


@dataclass(frozen=True, eq=False)
class Guess:
    """What is known of a word out of context. Each array has a value for each candidate."""

    targets: Array  # in the target word list; for a phrase never seen, its rarest word
    features: Arrays
    guessed: Array  # probabilities with no parallel text
    links: Array
    worth: float  # of `guessed`, in links

    @cached_property
    def is_blind(self) -> bool:
        return not self.links.any() and bool((self.targets == UNKNOWN).all())

    @property
    def pseudo_links(self) -> Array:
        """The guess, as so many links shared out among the candidates."""
        return self.worth * self.guessed

    @property
    def probabilities(self) -> Array:
        weights = self.links + self.pseudo_links
        shares: Array = weights / weights.sum()
        return shares


class Guesser:
    def __init__(self, knowledge: Knowledge, arrays: Arrays, tables: TargetTables | None) -> None:
        self._worth = float(arrays["imagined_links"][0])
        self._muted = knowledge.source.stop_words if "mutes_stop_words" in arrays else ()
        self._tables = tables
        self._knowledge = knowledge
        self._profiles = section("profiles", arrays)
        self._weights = unpack_weights(section("guess_weights", arrays))
        self.guess = lru_cache(maxsize=1 << 16)(self._guess)
        self._likeliest = lru_cache(maxsize=1 << 16)(self._find_likeliest)

    def guess_for(self, word: Word) -> Guess:
        return self.guess(word.lemma, word.candidates, word.entries)

    def likeliest(self, word: Word) -> tuple[tuple[int, ...], tuple[float, ...]]:
        """Give exactly LIKELIEST target words, padded with UNKNOWN, and shares that add up to 1."""
        return self._likeliest(word.lemma, word.candidates, word.entries)

    def _find_likeliest(
        self, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]
    ) -> tuple[tuple[int, ...], tuple[float, ...]]:
        if lemma in self._muted and not entries:
            candidates = ()
        if len(candidates) > 1:
            guess = self.guess(lemma, candidates, entries)
            best = np.argsort(-guess.probabilities, kind="stable")[:LIKELIEST]
            weights = guess.probabilities[best]
            targets, shares = guess.targets[best].tolist(), (weights / weights.sum()).tolist()
        else:
            targets, shares = [_seen_as(self._knowledge, "".join(candidates), None)[0]], [1.0]
        padding = LIKELIEST - len(targets)
        return (*targets, *[UNKNOWN] * padding), (*shares, *[0.0] * padding)

    def _guess(self, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]) -> Guess:
        targets, features = plain_features(
            self._knowledge, lemma, candidates, entries, self._tables
        )
        if self._profiles:
            features |= zip(PROFILE_FEATURES, self._compared(lemma, targets).T, strict=True)
        if self._tables and self._weights.get("kinship"):
            features["kinship"] = self._tables.kinship(targets)
        scores = weighted_sum(features, self._weights)
        guessed = np.exp(scores - scores.max()) + 1e-9
        links = link_counts(self._knowledge, lemma, candidates)
        return Guess(
            targets, features, guessed / guessed.sum(), np.array(links, float), self._worth
        )

    def _compared(self, lemma: str, targets: Array) -> Array:
        features = np.zeros((len(targets), len(PROFILE_FEATURES)))
        row = self._knowledge.source.lemmas.number(lemma)
        if row != UNKNOWN:
            cells = slice(*self._profiles["starts"][row : row + 2])
            places, stored = np.nonzero(targets[:, None] == self._profiles["targets"][cells])
            features[places] = self._profiles["features"][cells][stored]
        return features


def weighted_sum(features: Arrays, weights: Mapping[str, float]) -> Array:
    total: Array = np.array([weights.get(name, 0) for name in features]) @ [*features.values()]
    return total


def plain_features(
    knowledge: Knowledge,
    lemma: str,
    candidates: Sequence[str],
    entries: Sequence[Entry],
    tables: TargetTables | None,
) -> tuple[Array, dict[str, Array]]:
    """The candidates' numbers, and the features that need neither profiles nor vectors."""
    listed: dict[str, float] = {}
    for entry in entries:
        key = fold(entry.target)
        listed[key] = max(entry.weight, listed.get(key, _LEAST_WEIGHT))
    keys, least = [*map(fold, candidates)], min(listed.values(), default=1)
    targets, counts = zip(*(_seen_as(knowledge, c, tables) for c in candidates), strict=True)
    weights = np.array([listed.get(key, least) for key in keys])
    totals = knowledge.dictionary.target_weights if knowledge.dictionary else {}
    rivals = np.array([totals.get(key, 0) + least * (key not in listed) for key in keys])
    tokens = max(1, knowledge.target.total)
    return np.array(targets), {
        "frequency": np.log(np.add(counts, 0.1)),
        "common": np.log(np.add(counts, 0.5) / (tokens * _COMMON)).clip(0),
        "share": np.log(weights / np.maximum(weights, rivals)),
        "listing": np.log(weights / max(listed.values(), default=1)),
        "spelling": np.array([likeness(lemma, key) for key in keys], float),
        "phrase": np.array([" " in key for key in keys], float),
    }


def _seen_as(
    knowledge: Knowledge, candidate: str, tables: TargetTables | None
) -> tuple[int, float]:
    words = knowledge.target
    if (number := words.number(candidate)) != UNKNOWN:
        return number, int(words.counts[number])
    if len(parts := re.findall(r"[^ -]+", candidate)) < 2:
        return UNKNOWN, 0
    rarest = min(parts, key=words.count)
    count = min(0.5, _UNSEEN_PHRASE * words.count(rarest))
    if tables:
        count = max(count, tables.phrase_count(np.array([*map(words.number, parts)])))
    return words.number(rarest), count
