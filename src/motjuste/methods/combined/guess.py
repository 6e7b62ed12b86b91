"""How likely each candidate is out of context."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, lru_cache

import numpy as np

from motjuste.core.arrays import Array, Arrays
from motjuste.core.dictionary import Entry
from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.combined.weights import GuessWeights
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.prior import link_counts

PLAIN_FEATURES = 4  # the first of GuessWeights; the rest compare the two texts
IMAGINED_LINKS = 1.5  # what the guess is worth beside real links
LIKELIEST = 3  # the translations through which a word is context for another
_LEAST_WEIGHT = 1e-3
_UNSEEN_PHRASE = 0.02  # of the count of its rarest word


@dataclass(frozen=True, eq=False)
class Guess:
    """Each array follows the candidates."""

    targets: Array  # in the target word list; for a phrase never seen, its rarest word
    features: Array  # [candidate, GuessWeights]
    guessed: Array  # probabilities with no parallel text
    links: Array

    @cached_property
    def is_blind(self) -> bool:
        return not self.links.any() and bool((self.targets == UNKNOWN).all())

    @property
    def probabilities(self) -> Array:
        weights = self.links + IMAGINED_LINKS * self.guessed
        shares: Array = weights / weights.sum()
        return shares

    @cached_property
    def likeliest(self) -> tuple[Array, Array]:
        """Exactly LIKELIEST targets, and their shares of one."""
        best = np.argsort(-self.probabilities, kind="stable")[:LIKELIEST]
        targets, shares = np.full(LIKELIEST, UNKNOWN), np.zeros(LIKELIEST)
        targets[: len(best)], shares[: len(best)] = self.targets[best], self.probabilities[best]
        return targets, shares / shares.sum()


class Guesser:
    def __init__(self, knowledge: Knowledge, profiles: Arrays, weights: Array) -> None:
        self._knowledge = knowledge
        self._profiles = profiles
        self._weights = weights
        self.guess = lru_cache(maxsize=1 << 16)(self._guess)

    def _guess(self, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]) -> Guess:
        targets, plain = plain_features(self._knowledge, lemma, candidates, entries)
        features = np.hstack([plain, self._compared(lemma, targets)])
        scores = features @ self._weights
        guessed = np.exp(scores - scores.max()) + 1e-9
        links = link_counts(self._knowledge, lemma, candidates)
        return Guess(targets, features, guessed / guessed.sum(), np.array(links, float))

    def _compared(self, lemma: str, targets: Array) -> Array:
        features = np.zeros((len(targets), len(GuessWeights._fields) - PLAIN_FEATURES))
        row = self._knowledge.source.lemmas.number(lemma)
        if self._profiles and row != UNKNOWN:
            cells = slice(*self._profiles["starts"][row : row + 2])
            own, stored = np.nonzero(targets[:, None] == self._profiles["targets"][cells])
            features[own] = self._profiles["features"][cells][stored]
        return features


def plain_features(
    knowledge: Knowledge, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]
) -> tuple[Array, Array]:
    """The candidates' numbers, and the features that need no source text."""
    listed: dict[str, float] = {}
    for entry in entries:
        listed[fold(entry.target)] = max(
            entry.weight, listed.get(fold(entry.target), _LEAST_WEIGHT)
        )
    top = max(listed.values(), default=1)
    totals = knowledge.dictionary.target_weights if knowledge.dictionary else {}
    targets, rows = [], []
    for candidate in map(fold, candidates):
        number, count = _seen_as(knowledge, candidate)
        weight = listed.get(candidate, min(listed.values(), default=1))
        share = weight / max(weight, totals.get(candidate, 0) + weight * (candidate not in listed))
        targets.append(number)
        rows.append((count + 0.1, share, weight / top, likeness(lemma, candidate)))
    features = np.array(rows)
    features[:, :3] = np.log(features[:, :3])
    return np.array(targets), features


def _seen_as(knowledge: Knowledge, candidate: str) -> tuple[int, float]:
    words = knowledge.target
    if (number := words.number(candidate)) != UNKNOWN or " " not in candidate:
        return number, words.count(candidate)
    rarest = min(candidate.split(), key=words.count)
    return words.number(rarest), min(0.5, _UNSEEN_PHRASE * words.count(rarest))


def likeness(source: str, target: str) -> float:
    """From 0, for words that share no more than chance would give them, to 1."""
    a, b = _unaccented(source), _unaccented(target)
    if 4 * len(set(a) & set(b)) < len(set(a + b)):
        return 0
    return max(0, 2 * SequenceMatcher(None, a, b).ratio() - 1)


def _unaccented(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
