"""A piece of text to translate, and any words that the caller has marked in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class MarkedWord:
    start: int
    end: int
    lemma: str | None = None
    pos: str | None = None
    candidates: Sequence[str] | None = None  # None: the model's own
    gold: Mapping[str, float] | None = None
    parts: tuple[tuple[int, int], ...] = ()  # the offsets of each run, if an expression has gaps


@dataclass(frozen=True)
class Record:
    text: str
    document: object = None  # neighbouring records with the same one are each other's context
    words: Sequence[MarkedWord] | None = None  # None: the model finds them
    fields: Mapping[str, Any] | None = None  # as read, so that all of them can be written again
