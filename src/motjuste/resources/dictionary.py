"""A user's bilingual dictionary."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Arrays, pack_strings, unpack_strings
from motjuste.core.vocabulary import fold

# What a word may govern. A frame may also name a preposition, as `pp:à`.
SLOTS = ("subj", "obj", "iobj", "pp", "clause", "pred", "refl")
NOUNS_HAVE_CAPITALS = ("de", "lb", "gsw", "bar", "nds", "ksh", "pdc")
SMALL, CAPITAL = 1, 2  # Models store these bits, for how a headword was written.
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
        self.tags = self._columns["pos"]
        self.has_cases = "cases" in arrays  # An older model has folded them away.

    @classmethod
    def of(cls, entries: Iterable[Entry], key: Callable[[str], str] = fold) -> "Dictionary":
        """Merge entries. Of two that differ only in weight, the first counts."""
        rows: dict[tuple[str, ...], int] = {}
        weights, cases, repeats = list[float](), list[int](), list[int]()
        keys = cache(key)
        for source, target, pos, sense, weight, frame, mapping in entries:
            row = rows.setdefault((keys(source), target, pos, sense, frame, mapping), len(rows))
            if row == len(weights):
                weights.append(weight)
                cases.append(0)
                repeats.append(0)
            cases[row] |= CAPITAL if source[:1].isupper() else SMALL
            repeats[row] += 1
        arrays = {name: pack_strings(row[n] for row in rows) for n, name in enumerate(_TEXT_FIELDS)}
        arrays["weight"], arrays["cases"] = np.array(weights, np.float32), np.array(cases, np.uint8)
        return cls(arrays | {"repeats": np.minimum(repeats, 255).astype(np.uint8)})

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

    def entries(self, lemma: str, pos: str = "", case: int = 0) -> Sequence[Entry]:
        """The word's entries; where both it and an entry have a part of speech, they must agree.

        With a `case`, only headwords that were written so count.
        """
        rows: Iterable[int] = self._rows.get(lemma, ())
        if case and self.has_cases:
            rows = (row for row in rows if self.arrays["cases"][row] & case)
        return [entry for entry in map(self._entry, rows) if entry.suits(pos)]

    def __contains__(self, headword: str) -> bool:
        return headword in self._rows

    def row_of(self, entry: Entry) -> int | None:
        rows = (row for row in self._rows.get(entry.source, ()) if self.tags[row] == entry.pos)
        return next((row for row in rows if self.targets[row] == entry.target), None)

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, range(len(self.sources)))

    def _entry(self, row: int) -> Entry:
        fields = {field: column[row] for field, column in self._columns.items()}
        return Entry(weight=float(self.arrays["weight"][row]), **fields)
