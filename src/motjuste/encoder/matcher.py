"""Compare words in their sentences with translations, and find the translations that fit best."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import cached_property, partial
from itertools import chain

import numpy as np

from motjuste.core.arrays import Array, Arrays, as_steps, pack_strings, unpack_strings
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.encoder.head import LEMMA, WORD, Head, states_of
from motjuste.encoder.kept import KeptVectors
from motjuste.encoder.nearest import Nearest
from motjuste.encoder.network import Encoded, Encoder
from motjuste.runtime import progress
from motjuste.runtime.cache import cache_folder
from motjuste.statistics.vectors import unit_length

ADAPTATION = "adaptation"  # This array of a tuning is a linear map, added to a word's query.
# The head was trained to give log probabilities with about these weights.
WORD_WEIGHT, LEMMA_WEIGHT, FREQUENCY_WEIGHT = 20.0, 9.5, 0.75
CENTRE_WORDS = 1_000
_WORDS_AT_ONCE = 2_000  # Their states take some tens of megabytes.
_COMMONEST = 1.5e-3  # No share of the text counts for more, or *the* would fit everywhere.


class Matcher:
    """It serves one language pair. `tuning` is what a model has learnt for this very encoder."""

    def __init__(self, encoder: Encoder, head: Head, common: Arrays, source_centre: Array) -> None:
        self.encoder, self.head, self._common = encoder, head, common
        self.tuning: Arrays = {}
        self.common = Vocabulary(unpack_strings(common["words"]))
        # This is the log of each common word's frequency, less that of the commonest.
        self.log_frequencies: Array = common["log_frequencies"]
        self.lemma_queries = self._kept(head.lemmas, source_centre, (encoder.width,))
        self._other_keys = self._kept(head.keys, common["centre"], (2, encoder.width))

    def tuned(self, tuning: Arrays) -> "Matcher":
        other = copy(self)
        other.tuning = tuning
        return other

    def queries(self, sentences: Sequence[Sequence[str]]) -> tuple[Array, Array]:
        """Give each word's query and that of its sentence. There must be at least one word."""
        shape = 2, sum(map(len, sentences)), self.encoder.width
        words, contexts = np.empty(shape, np.float32)

        def keep(numbers: Array, encoded: Encoded) -> None:
            words[numbers], contexts[numbers] = self.head.in_context(states_of(encoded))

        self.encoder.encode_in_groups(sentences, self.head.layers, keep)
        if ADAPTATION in self.tuning:
            words = unit_length(words + words @ self.tuning[ADAPTATION])
        return words, contexts

    def keys(self, translations: Sequence[str]) -> Array:
        rows = self.rows(translations)
        keys = self.keys_at(rows)
        if others := np.flatnonzero(rows == UNKNOWN).tolist():
            keys[others] = self._other_keys([translations[number] for number in others])
        return keys

    def keys_at(self, rows: Array) -> Array:
        keys: Array = self._common["keys"][rows].astype(np.float32)
        keys *= self._common["steps"][rows]
        return keys

    def rows(self, translations: Sequence[str]) -> Array:
        """Find each translation among the common words, if need be with other capitals."""
        rows = self.common.numbers(translations)
        for number in np.flatnonzero(rows == UNKNOWN).tolist():
            rows[number] = self._by_small_letters.get(translations[number].lower(), UNKNOWN)
        return rows

    def log_frequencies_of(self, translations: Sequence[str]) -> Array:
        """Any other word is as rare as the last common one, and a phrase as its rarest word."""
        words = [translation.split() or [""] for translation in translations]
        found = self.log_frequencies[self.rows([*chain.from_iterable(words)])]
        starts = np.cumsum([0, *map(len, words)])[:-1]
        return np.minimum.reduceat(found, starts) if len(words) else found

    def nearest(self, queries: Array, count: int) -> Array:
        """Give the rows of the common words that fit each word best, in no order."""
        joint = WORD_WEIGHT * queries[:, WORD] + LEMMA_WEIGHT * queries[:, LEMMA]
        return self._nearest.rows(joint, min(count, len(self.common)))

    def out_of_context(self, lemma: str, count: int) -> list[str]:
        """List the common words that fit a word on its own, best first."""
        joint = WORD_WEIGHT * self.queries([[lemma]])[0] + LEMMA_WEIGHT * self.lemma_queries(
            [lemma]
        )
        scores = self.first_keys @ joint[0] + FREQUENCY_WEIGHT * self.log_frequencies
        return [self.common[row] for row in np.argsort(-scores, kind="stable")[:count]]

    @cached_property
    def first_keys(self) -> Array:
        return _first_keys(self._common)

    def _kept(
        self, tower: Callable[[Array, Array], Array], centre: Array, shape: tuple[int, ...]
    ) -> KeptVectors:
        encoder, head = self.encoder, self.head
        made_by = f"{encoder.version} {head.fingerprint} {shape}".encode() + centre.tobytes()
        path = cache_folder() / "vectors" / f"{hashlib.sha256(made_by).hexdigest()[:16]}.sqlite"
        encode = partial(_encoded_alone, encoder, head.layers, lambda s: tower(s, centre), shape)
        return KeptVectors(encode, shape, path)

    @cached_property
    def _nearest(self) -> Nearest:
        return Nearest(self._common["graph"])

    @cached_property
    def _by_small_letters(self) -> dict[str, int]:
        return {word.lower(): row for row, word in reversed([*enumerate(self.common)])}


def centre_of(encoder: Encoder, head: Head, words: Sequence[str]) -> Array:
    """Give the mean state of a language's commonest words."""
    centre: Array = next(states_alone(encoder, head.layers, words[:CENTRE_WORDS])).mean(axis=0)
    return centre


def common_arrays(encoder: Encoder, head: Head, counts: dict[str, float]) -> Arrays:
    """Encode a language's common words, which come commonest first."""
    from motjuste.encoder.graph import linear_graph  # Selection need not wait for onnx.

    words, keys, steps = [*counts], [], []
    with progress.task("Encoding the target language's words, once", len(words)) as advance:
        centre = centre_of(encoder, head, words)
        for states in states_alone(encoder, head.layers, words):
            exact = head.keys(states, centre)
            steps.append(np.abs(exact).max(axis=2, keepdims=True).clip(1e-12) / np.float32(127))
            keys.append(as_steps(exact / steps[-1]))
            advance(len(states))
    common = {"keys": np.concatenate(keys), "steps": np.concatenate(steps), "centre": centre}
    common |= {"words": pack_strings(words), "log_frequencies": log_frequencies(counts)}
    graph = linear_graph(_first_keys(common), FREQUENCY_WEIGHT * common["log_frequencies"])
    return common | {"graph": np.frombuffer(graph, np.uint8)}


def _first_keys(common: Arrays) -> Array:
    keys: Array = common["keys"][:, 0] * common["steps"][:, 0]
    return keys


def log_frequencies(counts: dict[str, float]) -> Array:
    shares = np.array([*counts.values()]) / sum(counts.values())
    found: Array = np.log((shares / _COMMONEST).clip(1e-5, 1), dtype=np.float32)
    return found


def states_alone(encoder: Encoder, layers: Sequence[int], words: Sequence[str]) -> Iterator[Array]:
    for start in range(0, len(words), _WORDS_AT_ONCE):
        part = [[word] for word in words[start : start + _WORDS_AT_ONCE]]
        yield states_of(encoder.encode(part, layers))


def _encoded_alone(
    encoder: Encoder,
    layers: Sequence[int],
    tower: Callable[[Array], Array],
    shape: tuple[int, ...],
    words: Sequence[str],
) -> Array:
    vectors = np.empty((len(words), *shape), np.float32)

    def keep(numbers: Array, encoded: Encoded) -> None:
        vectors[numbers] = tower(states_of(encoded))

    encoder.encode_in_groups([[word] for word in words], layers, keep)
    return vectors
