"""What methods learn from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from threading import Lock
from typing import Any, Generic, TypeVar

from motjuste.core.arrays import Array
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.options import option
from motjuste.resources.corpus import Corpus
from motjuste.statistics.alignment.links import Links
from motjuste.statistics.expressions.finder import Uses
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.units import Units
from motjuste.statistics.vectors import WordVectors
from motjuste.statistics.windows import count_windows

Table = TypeVar("Table")


class _Shared(Generic[Table]):
    """A cached property that is made once, even if two threads ask for it."""

    def __init__(self, make: Callable[[Any], Table]) -> None:
        self._make = make

    def __get__(self, owner: object, owner_type: type) -> Table:
        attributes, name = vars(owner), self._make.__name__
        with attributes.setdefault(f"{name} lock", Lock()):
            if name not in attributes:
                attributes[name] = self._make(owner)
        table: Table = attributes[name]
        return table


@dataclass(frozen=True)
class VectorOptions:
    rows: int = option(50_000, 1, 10_000_000)
    columns: int = option(1_000, 1, 20_000)
    dimensions: int = option(100, 1, 2_000)
    window: int = option(20, 1, 200)  # tokens on each side
    block: int = option(50, 1, 1_000_000_000)  # sentences that make a document for idf, at most
    weighting: str = option("counts", choices=("counts", "root", "association"))
    normalise: bool = option(True)  # Kikui sums vectors at their full lengths.


@dataclass(frozen=True, eq=False)
class Material:
    """In both corpora, any parallel text comes first. Tables that methods share are made once."""

    knowledge: Knowledge
    source_units: Units
    target_units: Units
    target_language: str
    links: Links | None
    linked_translations: Array | None  # [source token]: a place in the lexicon's row
    vector_options: VectorOptions
    min_count: int
    seed: int
    threads: int
    expression_uses: Uses | None = None
    parallel_starts: Sequence[int] = ()  # in source tokens, and with the end of the last
    # These are of written target words, for a dictionary that no source text or profile helps.
    everyday_counts: Mapping[str, int] | None = None

    @property
    def source(self) -> Corpus:
        return self.source_units.text

    @property
    def target(self) -> Corpus:
        return self.target_units.text

    @_Shared
    def source_windows(self) -> PairCounts:
        return count_windows(self.source_units, self.min_count, self.threads)

    @_Shared
    def target_windows(self) -> PairCounts:
        return count_windows(self.target_units, self.min_count, self.threads)

    @_Shared
    def source_vectors(self) -> WordVectors:
        return self._vectors(self.source_units, "source", self.vector_options)

    @_Shared
    def target_vectors(self) -> WordVectors:
        return self._vectors(self.target_units, "target", self.vector_options)

    @_Shared
    def topic_vectors(self) -> WordVectors:
        """Target words are weighted by association, since raw counts mostly tell frequency."""
        options = replace(
            self.vector_options,
            columns=3_000, dimensions=300, weighting="association", normalise=True,
        )  # fmt: skip
        return self._vectors(self.target_units, "topic", options)

    def _vectors(self, units: Units, side: str, options: VectorOptions) -> WordVectors:
        from motjuste.statistics.cooccurrence import learn_vectors  # selection needs no Numba

        return learn_vectors(units, side, **asdict(options), threads=self.threads)
