"""A user's bilingual dictionary."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Arrays, pack_strings, unpack_strings
from motjuste.core.vocabulary import fold

# What a word may govern. A frame may also name a preposition, as `pp:à`.
SLOTS = ("subj", "obj", "iobj", "pp", "clause", "pred", "refl")
_SAME_POS = {"AUX": "VERB", "PROPN": "NOUN", "SCONJ": "CCONJ"}


class Entry(NamedTuple):
    source: str
    target: str
    pos: str = ""  # Universal Dependencies
    sense: str = ""  # a label of the source word's sense
    weight: float = 1.0
    frame: str = ""  # slots that the source word must fill, and with a minus those it must not
    mapping: str = ""  # `subj>obj`: the source word's subject is the target word's object

    def suits(self, pos: str) -> bool:
        wanted, listed = _SAME_POS.get(pos, pos), _SAME_POS.get(self.pos, self.pos)
        return not (wanted and listed) or wanted == listed

    def fits(self, slots: frozenset[str]) -> bool:
        return all((s.removeprefix("-") in slots) != s.startswith("-") for s in self.frame.split())

    def inverted(self) -> "Entry":
        """Senses and frames describe the source word, so they do not carry over."""
        mapping = " ".join(">".join(pair.split(">")[::-1]) for pair in self.mapping.split())
        return Entry(self.target, self.source, self.pos, weight=self.weight, mapping=mapping)

    def target_slot(self, slot: str) -> str:
        return dict(pair.split(">") for pair in self.mapping.split()).get(slot, slot)


_TEXT_FIELDS = tuple(field for field in Entry._fields if field != "weight")


class Dictionary:
    """Entries in the order given, held as columns so that a large one opens quickly."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self._columns = {field: unpack_strings(arrays[field]) for field in _TEXT_FIELDS}
        self.sources, self.targets = self._columns["source"], self._columns["target"]

    @classmethod
    def of(cls, entries: Iterable[Entry], key: Callable[[str], str] = fold) -> "Dictionary":
        """Merge entries. Of two that differ only in weight, the first counts."""
        merged: dict[Entry, float] = {}
        for entry in entries:
            merged.setdefault(entry._replace(source=key(entry.source), weight=1), entry.weight)
        arrays = {name: pack_strings(getattr(e, name) for e in merged) for name in _TEXT_FIELDS}
        return cls(arrays | {"weight": np.array(list(merged.values()), np.float32)})

    @cached_property
    def _rows(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row, source in enumerate(self.sources):
            rows[source].append(row)
        return dict(rows)

    @cached_property
    def source_counts(self) -> Counter[str]:
        """How many source words each folded target word translates."""
        pairs = set(zip(self.sources, self.targets, strict=True))
        return Counter(fold(target) for _, target in pairs)

    @cached_property
    def target_weights(self) -> dict[str, float]:
        """The summed weight of the entries that give each folded target word."""
        totals: dict[str, float] = defaultdict(float)
        for target, weight in zip(self.targets, self.arrays["weight"].tolist(), strict=True):
            totals[fold(target)] += weight
        return totals

    def entries(self, lemma: str, pos: str = "") -> Sequence[Entry]:
        """The word's entries; where both it and an entry have a part of speech, they must agree."""
        found = map(self._entry, self._rows.get(lemma, ()))
        return [entry for entry in found if entry.suits(pos)]

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, range(len(self.sources)))

    def _entry(self, row: int) -> Entry:
        fields = {field: column[row] for field, column in self._columns.items()}
        return Entry(weight=float(self.arrays["weight"][row]), **fields)
