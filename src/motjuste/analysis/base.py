"""What an analyser does."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from motjuste.core.arrays import Array
from motjuste.resources.corpus import Reading


class Tokens(NamedTuple):
    """The tokens of several sentences, in the fields of `Corpus`."""

    readings: Sequence[Reading]
    tokens: Array
    sentence_starts: Array
    spans: Array | None  # within the sentence
    heads: Array | None = None


class Analyser(Protocol):
    language: str
    shard_lines: int  # enough work to be worth sending to another process

    def tokenise(self, sentences: Sequence[str], *, spans: bool) -> Tokens:
        """Analyse whole sentences; offsets may be left out unless `spans` is set."""

    def limitations(self) -> list[str]:
        """What the user should be warned of before training with this analyser."""
