"""The two Viterbi alignments of a corpus, token by token."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN
from motjuste.runtime.blocks import blocks, filled

EMPTY_WORD = -1
NOT_ALIGNED = -2  # the token's line was left out, or is not parallel text


@dataclass(frozen=True, eq=False)
class Links:
    """For each token, the other language's token that generated it, EMPTY_WORD or NOT_ALIGNED."""

    source: Array
    target: Array

    def agreed(self, block: slice = slice(0, None)) -> tuple[Array, Array]:
        """The source and target tokens that both directions link, in source order."""
        tokens = block.start + np.flatnonzero(self.source[block] >= 0)
        tokens = tokens[self.target[self.source[tokens]] == tokens]
        return tokens, self.source[tokens]

    @cached_property
    def source_fertility(self) -> Array:
        """How many target words each source token generated; UNKNOWN where it was not aligned."""
        return _fertility(self.source, self.target)

    @cached_property
    def target_fertility(self) -> Array:
        return _fertility(self.target, self.source)


def _fertility(links: Array, other: Array) -> Array:
    fertility = filled(
        len(links), np.int16, lambda b: np.where(links[b] == NOT_ALIGNED, UNKNOWN, 0)
    )
    for block in blocks(len(other)):
        if len(mates := other[block][other[block] >= 0]):
            low, high = mates.min(), mates.max() + 1
            fertility[low:high] += np.bincount(mates - low).astype(np.int16)
    return fertility
