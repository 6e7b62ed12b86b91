"""How alike a word and its translation are spelt."""

import unicodedata
from functools import lru_cache

from rapidfuzz.distance import Indel


def likeness(source: str, target: str) -> float:
    """Likeness runs from 0, for words that share no more than chance would give them, to 1."""
    return max(0, 2 * Indel.normalized_similarity(_unaccented(source), _unaccented(target)) - 1)


@lru_cache(maxsize=1 << 16)
def _unaccented(word: str) -> str:
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
