"""Vectors of a word's context, by which the ranker judges words that it never saw there.

Each of some places gives the *role* vector of its word, learnt from adjacent words. The sentence
gives the mean *topic* vector of its content words, learnt from a wider window.
"""

from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array, Arrays
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.ranker.features import Featuriser, Place
from motjuste.statistics.sums import row_sums

# Models store weights in this order, and for these lengths.
PLACES: dict[Place, str] = {
    -1: "word to the left",
    1: "word to the right",
    "content-left": "first content word to the left",
    "content-right": "first content word to the right",
}
ROLE_LENGTH, TOPIC_LENGTH = 1.3, 3.0
UNIT = 255  # a stored vector of length 1


class Resemblance:
    """`roles` and `topics` are by source lemma; the rarest have none."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self.role_size = arrays["roles"].shape[1]

    @cached_property
    def _has_topic(self) -> Array:
        return np.append(self._arrays["topics"].any(axis=1), False)

    def roles(self, lemmas: Array) -> Array:
        known = self._known(lemmas)
        scales = np.float32(ROLE_LENGTH / UNIT) * (known != UNKNOWN)[..., None]
        roles: Array = self._arrays["roles"][known] * scales
        return roles

    def topics(self, lemmas: Array) -> Array:
        known = self._known(lemmas)
        topics: Array = self._arrays["topics"][known] * (known != UNKNOWN)[..., None]
        return topics.astype(np.float32)

    def vectors(self, featuriser: Featuriser, firsts: Array, ends: Array) -> Array:
        """Give each word one row: the role vectors of its places, then the topic vector."""
        tokens = np.column_stack([featuriser.at(place, firsts, ends) for place in PLACES])
        places = featuriser.lemmas_at(tokens)
        words = self._known(featuriser.lemmas_at(featuriser.sentences(firsts, ends)))
        words[~self._has_topic[words]] = UNKNOWN
        used = np.flatnonzero(np.bincount(words.ravel() + 1)[1:])
        rows = np.full(len(self._has_topic), UNKNOWN, np.int32)
        rows[used] = np.arange(len(used))
        sums = row_sums(self._arrays["topics"][used], rows[words])
        sums *= TOPIC_LENGTH / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1)
        return np.hstack([self.roles(places).reshape(len(firsts), -1), sums])

    def _known(self, lemmas: Array) -> Array:
        return np.where(lemmas < len(self._arrays["roles"]), lemmas, UNKNOWN)
