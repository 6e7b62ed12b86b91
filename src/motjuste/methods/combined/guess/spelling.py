"""How alike a word and its translation are spelt."""

import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache

_LONG_WORD = 200  # From this many letters on, difflib ignores the commonest ones.


def likeness(source: str, target: str) -> float:
    """Likeness runs from 0, for words that share no more than chance would give them, to 1."""
    a, b = _unaccented(source), _unaccented(target)
    if 4 * len(set(a) & set(b)) < len(set(a + b)):
        return 0
    if not 0 < len(b) < _LONG_WORD:
        return max(0, 2 * SequenceMatcher(None, a, b).ratio() - 1)
    return max(0, 4 * _matched(a, b) / (len(a) + len(b)) - 1)


def _matched(a: str, b: str) -> int:
    """Count the letters that difflib would match, but faster: the longest run, then each side."""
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
