"""The head turns the encoder's states into vectors that can be compared across languages.

A source word gives three *queries*, and a translation on its own gives two *keys*. All have length
1, and each query has a cosine with one of the keys:

    word       the word in its sentence     with the translation's first key
    lemma      its lemma on its own         with the same key
    sentence   the top layer's mean         with the same mean for the translation

The first two queries and their key each come from a *tower*:

    mixes  = M states                  two weighted sums of the layers
    vector = mixes[0] + W mixes + b

scripts/head/ trains the towers of the default encoder on parallel text. Any other encoder gets
plain towers, which only pick the layer two thirds of the way up.
"""

import hashlib
from pathlib import Path

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.encoder.network import Encoded, Encoder
from motjuste.statistics.vectors import unit_length

HEAD_FILE = Path(__file__).with_name("head.npz")
WORD, LEMMA, SENTENCE = range(3)  # the places of the queries
KEY_OF_VIEW = [0, 0, 1]
# What all words of a sentence share, such as their language, says nothing of a word's meaning.
_PLAIN_MIXES = {"word": [[1, 0, -0.5, 0]], "lemma": [[1, 0, 0, 0]], "key": [[1, 0, 0, 0]]}


class Head:
    def __init__(self, arrays: Arrays) -> None:
        self.layers: list[int] = arrays["layers"].tolist()  # The last is the top one.
        self._arrays = {name: array.astype(np.float32) for name, array in arrays.items()}
        joined = b"".join(arrays[name].tobytes() for name in sorted(arrays))
        self.fingerprint = hashlib.sha256(joined).hexdigest()

    @classmethod
    def of(cls, encoder: Encoder) -> "Head":
        with np.load(HEAD_FILE, allow_pickle=False) as learnt:
            if learnt["encoder"].tobytes().hex() == encoder.fingerprint:
                return cls(dict(learnt))
        mixes = {f"{tower}.mixes": np.array(mix) for tower, mix in _PLAIN_MIXES.items()}
        return cls({"layers": np.array([round(2 * encoder.depth / 3), encoder.depth]), **mixes})

    def in_context(self, states: Array) -> tuple[Array, Array]:
        """Give the queries of words, and those of their sentences."""
        return self._through("word", states), unit_length(states[:, -1])

    def lemmas(self, states: Array, centre: Array) -> Array:
        """`centre` is the mean of the states of the language's commonest words."""
        return self._through("lemma", states - centre)

    def keys(self, states: Array, centre: Array) -> Array:
        """Give [translation, key, dimension]."""
        centred = states - centre
        return np.stack([self._through("key", centred), unit_length(centred[:, -1])], axis=1)

    def _through(self, name: str, states: Array) -> Array:
        tower = section(name, self._arrays)
        mixes = tower["mixes"] @ states
        vectors = mixes[:, 0]
        if "linear" in tower:
            vectors = vectors + mixes.reshape(len(mixes), -1) @ tower["linear"] + tower["bias"]
        return unit_length(vectors)


def states_of(encoded: Encoded) -> Array:
    """Give [word, state, dimension]: the word at each layer, and then its sentence at each."""
    return np.concatenate([encoded.words, encoded.contexts], axis=1)


def cosines(queries: Array, keys: Array) -> Array:
    """Compare [..., view, dimension] with [..., key, dimension], and give [..., view]."""
    pairs = ((queries[..., view, :], keys[..., key, :]) for view, key in enumerate(KEY_OF_VIEW))
    return np.stack([np.vecdot(query, key) for query, key in pairs], axis=-1)


def cosines_with_one(queries: Array, keys: Array) -> Array:
    """Do as `cosines` for one word's queries and all its translations, in a single product."""
    products = (keys.reshape(-1, keys.shape[-1]) @ queries.T).reshape(*keys.shape[:2], len(queries))
    found: Array = products[:, KEY_OF_VIEW, np.arange(len(queries))]
    return found
