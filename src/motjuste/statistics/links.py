"""The two Viterbi alignments of a corpus, token by token."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN

EMPTY_WORD = -1
NOT_ALIGNED = -2  # the token's line was left out, or is not parallel text


@dataclass(frozen=True, eq=False)
class Links:
    """For each token, the other language's token that generated it, EMPTY_WORD or NOT_ALIGNED."""

    source: Array
    target: Array

    def agreed(self) -> tuple[Array, Array]:
        """The source and target tokens that both directions link, in source order."""
        tokens = np.flatnonzero(self.source >= 0)
        tokens = tokens[self.target[self.source[tokens]] == tokens]
        return tokens, self.source[tokens]

    @cached_property
    def source_fertility(self) -> Array:
        """How many target words each source token generated; UNKNOWN where it was not aligned."""
        return _fertility(self.source, self.target)

    @cached_property
    def target_fertility(self) -> Array:
        return _fertility(self.target, self.source)


def _fertility(own: Array, other: Array) -> Array:
    fertility = np.bincount(other[other >= 0], minlength=len(own)).astype(np.int16)
    fertility[own == NOT_ALIGNED] = UNKNOWN
    return fertility
