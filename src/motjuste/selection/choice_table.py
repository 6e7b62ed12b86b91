"""The choices of a batch of records, as columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.choice import Choice, Evidence
from motjuste.core.columnar import Columnar


@dataclass(frozen=True, eq=False)
class SortedRankings:
    """Each word's candidates, best first. A *slot* is one candidate of one word."""

    names: Array  # of strings
    starts: Array  # [word]: its first slot
    candidates: Array  # [slot]: into names
    probabilities: Array | None  # [slot]
    is_decided: Array  # [word]: whether the first is chosen

    def translations(self) -> list[str | None]:
        return self._chosen(self.names[self.candidates[self.chosen_slots()]])

    def sureness(self) -> list[float | None]:
        """The probability of each translation."""
        shares = self.probabilities
        return self._chosen(None if shares is None else shares[self.chosen_slots()])

    def chosen_slots(self) -> Array:
        return self.starts[:-1][self.is_decided]

    def _chosen(self, values: Array | None) -> list[Any]:
        column = np.full(len(self.is_decided), None)
        column[self.is_decided] = values
        return list(column)

    def pairs(self) -> Iterator[tuple[tuple[str, float | None], ...]]:
        names = self.names[self.candidates].tolist()
        shares = [None] * len(names) if self.probabilities is None else self.probabilities.tolist()
        pairs = tuple(zip(names, shares, strict=True))
        return (pairs[start:end] for start, end in pairwise(self.starts.tolist()))


@dataclass(frozen=True, eq=False)
class ChoiceTable(Columnar[list[Choice]]):
    """An item for each record. The columns follow the words, and are the fields of `Choice`."""

    record_starts: Array  # in words
    words: Sequence[str]
    spans: Array
    lemmas: Array
    pos: Array
    rankings: SortedRankings
    senses: Sequence[tuple[str, ...]]
    evidence: Sequence[tuple[Evidence, ...]]

    def __len__(self) -> int:
        return len(self.record_starts) - 1

    def _make_items(self) -> Iterator[list[Choice]]:
        rankings = self.rankings
        choices = [
            Choice(
                word=word,
                start=start,
                end=end,
                lemma=lemma,
                pos=pos,
                translation=ranking[0][0] if is_decided else None,
                probability=ranking[0][1] if is_decided else None,
                ranking=ranking,
                senses=senses,
                evidence=evidence,
            )
            for word, (start, end), lemma, pos, is_decided, ranking, senses, evidence in zip(
                self.words,
                self.spans.tolist(),
                self.lemmas,
                self.pos,
                rankings.is_decided.tolist(),
                rankings.pairs(),
                self.senses,
                self.evidence,
                strict=True,
            )
        ]
        return (choices[first:end] for first, end in pairwise(self.record_starts.tolist()))
