"""How likely each candidate is out of context."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, lru_cache

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.core.dictionary import Entry
from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.combined.target_tables import TargetTables
from motjuste.methods.combined.weights import GuessWeights
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Word
from motjuste.methods.prior import link_counts

SPELLING, PROFILES, KINSHIP = 3, slice(4, 9), 11  # among GuessWeights
IMAGINED_LINKS = 1.5  # what the guess is worth beside real links, unless the model says
LIKELIEST = 3  # the translations through which a word is context for another
_LEAST_WEIGHT = 1e-3
_UNSEEN_PHRASE = 0.02  # of the count of its rarest word
_LONG_WORD = 200  # letters, from which difflib ignores the commonest


@dataclass(frozen=True, eq=False)
class Guess:
    """Each array follows the candidates."""

    targets: Array  # in the target word list; for a phrase never seen, its rarest word
    features: Array  # [candidate, GuessWeights]
    guessed: Array  # probabilities with no parallel text
    links: Array
    worth: float  # of `guessed`, in links

    @cached_property
    def is_blind(self) -> bool:
        return not self.links.any() and bool((self.targets == UNKNOWN).all())

    @property
    def imagined(self) -> Array:
        """Links, shared out as guessed."""
        return self.worth * self.guessed

    @property
    def probabilities(self) -> Array:
        weights = self.links + self.imagined
        shares: Array = weights / weights.sum()
        return shares


class Guesser:
    def __init__(self, knowledge: Knowledge, arrays: Arrays, tables: TargetTables | None) -> None:
        weights = arrays["guess_weights"]
        self._worth = float(arrays.get("imagined_links", [IMAGINED_LINKS])[0])
        self._muted = knowledge.source.stop_words if "mutes_stop_words" in arrays else ()
        self._tables = tables
        self._knowledge = knowledge
        self._profiles = section("profiles", arrays)
        self._weights = np.pad(weights, (0, len(GuessWeights._fields) - len(weights)))
        self.guess = lru_cache(maxsize=1 << 16)(self._guess)
        self._likeliest = lru_cache(maxsize=1 << 16)(self._find_likeliest)

    def guess_for(self, word: Word) -> Guess:
        return self.guess(word.lemma, word.candidates, word.entries)

    def likeliest(self, word: Word) -> tuple[tuple[int, ...], tuple[float, ...]]:
        """Exactly LIKELIEST targets, and their shares of one."""
        return self._likeliest(word.lemma, word.candidates, word.entries)

    def _find_likeliest(
        self, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]
    ) -> tuple[tuple[int, ...], tuple[float, ...]]:
        if lemma in self._muted and not entries:
            candidates = ()
        if len(candidates) > 1:
            guess = self.guess(lemma, candidates, entries)
            best = np.argsort(-guess.probabilities, kind="stable")[:LIKELIEST]
            own = guess.probabilities[best]
            targets, shares = guess.targets[best].tolist(), (own / own.sum()).tolist()
        else:
            targets, shares = [_seen_as(self._knowledge, "".join(candidates), None)[0]], [1.0]
        padding = LIKELIEST - len(targets)
        return (*targets, *[UNKNOWN] * padding), (*shares, *[0.0] * padding)

    def _guess(self, lemma: str, candidates: Sequence[str], entries: Sequence[Entry]) -> Guess:
        targets, features = plain_features(
            self._knowledge, lemma, candidates, entries, self._tables
        )
        if self._profiles:
            features[:, PROFILES] = self._compared(lemma, targets)
        if self._tables and self._weights[KINSHIP]:
            features[:, KINSHIP] = self._tables.kinship(targets)
        scores = features @ self._weights
        guessed = np.exp(scores - scores.max()) + 1e-9
        links = link_counts(self._knowledge, lemma, candidates)
        return Guess(
            targets, features, guessed / guessed.sum(), np.array(links, float), self._worth
        )

    def _compared(self, lemma: str, targets: Array) -> Array:
        features = np.zeros((len(targets), PROFILES.stop - PROFILES.start))
        row = self._knowledge.source.lemmas.number(lemma)
        if row != UNKNOWN:
            cells = slice(*self._profiles["starts"][row : row + 2])
            own, stored = np.nonzero(targets[:, None] == self._profiles["targets"][cells])
            features[own] = self._profiles["features"][cells][stored]
        return features


def plain_features(
    knowledge: Knowledge,
    lemma: str,
    candidates: Sequence[str],
    entries: Sequence[Entry],
    tables: TargetTables | None,
) -> tuple[Array, Array]:
    """The candidates' numbers, and their features but for PROFILES and KINSHIP."""
    listed: dict[str, float] = {}
    for entry in entries:
        listed[fold(entry.target)] = max(
            entry.weight, listed.get(fold(entry.target), _LEAST_WEIGHT)
        )
    top = max(listed.values(), default=1)
    totals = knowledge.dictionary.target_weights if knowledge.dictionary else {}
    targets, least = [], min(listed.values(), default=1)
    cells: list[float] = []
    for written, candidate in zip(candidates, map(fold, candidates), strict=True):
        number, count = _seen_as(knowledge, written, tables)
        weight = listed.get(candidate, least)
        share = weight / max(weight, totals.get(candidate, 0) + weight * (candidate not in listed))
        targets.append(number)
        log_rate = math.log((count + 0.5) / knowledge.target.total)
        features = GuessWeights(
            frequency=math.log(count + 0.1),
            share=math.log(share),
            listing=math.log(weight / top),
            spelling=likeness(lemma, candidate),
            common=max(0, log_rate - math.log(1e-5)),
            phrase=" " in candidate,
        )
        cells += features
    return np.array(targets), np.array(cells, float).reshape(-1, len(GuessWeights._fields))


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
        count = max(count, tables.phrase_count(np.array([*map(words.number, parts)]), words.counts))
    return words.number(rarest), count


def likeness(source: str, target: str) -> float:
    """From 0, for words that share no more than chance would give them, to 1."""
    a, b = _unaccented(source), _unaccented(target)
    if 4 * len(set(a) & set(b)) < len(set(a + b)):
        return 0
    if not 0 < len(b) < _LONG_WORD:
        return max(0, 2 * SequenceMatcher(None, a, b).ratio() - 1)
    return max(0, 4 * _matched(a, b) / (len(a) + len(b)) - 1)


def _matched(a: str, b: str) -> int:
    """The letters that difflib matches, far sooner: the longest shared run, then each side."""
    size = first = place = 0
    while place + size < len(a):
        if a[place : place + size + 1] in b:
            first, size = place, size + 1
        else:
            place += 1
    if not size:
        return 0
    before, _, after = b.partition(a[first : first + size])
    left = _matched(a[:first], before) if first and before else 0
    return left + size + (_matched(a[first + size :], after) if after else 0)


@lru_cache(maxsize=1 << 8)
def _unaccented(word: str) -> str:
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
