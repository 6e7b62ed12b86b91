"""What methods learn from."""

from dataclasses import dataclass
from functools import cached_property

from motjuste.core.arrays import Array
from motjuste.core.corpus import Corpus
from motjuste.methods.knowledge import Knowledge
from motjuste.statistics.links import Links
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.units import Units
from motjuste.statistics.windows import count_windows


@dataclass(frozen=True, eq=False)
class Material:
    """In both corpora, any parallel text comes first. Tables that methods share are made once."""

    knowledge: Knowledge
    source_units: Units
    target_units: Units
    target_language: str
    links: Links | None
    senses: Array | None  # each source token's translation, by its place in the lexicon's row
    min_count: int
    seed: int
    threads: int

    @property
    def source(self) -> Corpus:
        return self.source_units.text

    @property
    def target(self) -> Corpus:
        return self.target_units.text

    @cached_property
    def target_windows(self) -> PairCounts:
        return count_windows(self.target_units, self.min_count, self.threads)
