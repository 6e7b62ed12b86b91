"""From words to text with ordinary spacing and capitals."""

import re
from collections.abc import Sequence

_OPENS = frozenset("([{“‘„¿¡-‐/")
_CLOSES = re.compile(r"[.,;:!?%)\]}”’…/‐،؛؟।-]|\.+|n't|'(?:s|re|ve|ll|d|m|ls?|ns?|t|hi|ho)?")
_CURRENCIES = frozenset("$£€¥#")
_FRENCH_SPACED = frozenset(";:!?%»")
_UNSPACED_LANGUAGES = ("ja", "zh", "yue", "th", "lo", "km", "my", "bo")


def joined(words: Sequence[str], language: str) -> str:
    parts: list[str] = []
    is_quoting, after_opening = False, True
    for before, word in zip(["", *words], words, strict=False):
        is_quoting ^= word == '"'
        closes = (
            bool(_CLOSES.fullmatch(word.lower())) or word == "»" or (word == '"' and not is_quoting)
        )
        if language == "fr" and (word in _FRENCH_SPACED or before == "«"):
            space = "\u00a0"
        elif language in _UNSPACED_LANGUAGES:
            space = " " * all(
                own[:1].isascii() and own[:1].isalnum() for own in (before[-1:], word)
            )
        else:
            is_amount = before in _CURRENCIES and word[0].isdigit()
            space = "" if closes or after_opening or is_amount or before == "«" else " "
        parts += [space * bool(parts), word]
        is_elided = len(word) > 1 and word.endswith("'") and language != "en"
        after_opening = word in _OPENS or is_elided or (word == '"' and is_quoting)
    return "".join(parts)


def capitalised(text: str, source: str) -> str:
    """Unless the source began with a small letter."""
    first = next((n for n, letter in enumerate(text) if letter.isalnum()), None)
    if first is None or next(filter(str.isalnum, source), "").islower():
        return text
    return text[:first] + text[first].title() + text[first + 1 :]
