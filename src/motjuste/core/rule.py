"""A weighted rule: the rules that match a word add up, and the heaviest translation wins."""

from typing import NamedTuple


class Rule(NamedTuple):
    word: str
    translation: str
    weight: float
    evidence: str
    cue: str = ""  # a word that must stand at `offset`; without one, the rule always matches
    offset: int = 0
