"""What dictionaries write around a translation."""

import re

from motjuste.core.vocabulary import tidy

_NOTE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}")
_DEEPEST = 5


def without_notes(text: str) -> str:
    """Without whatever stands in brackets of any kind."""
    for _ in range(_DEEPEST):
        text, removed = _NOTE.subn("", text)
        if not removed:
            break
    return tidy(text)
