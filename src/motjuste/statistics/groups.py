"""The places of each word in an array of words: a counting sort."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.runtime import memory
from motjuste.runtime.blocks import tally
from motjuste.statistics.kernel import kernel


class Groups(NamedTuple):
    starts: Array  # of each word's members
    members: Array  # int32

    def of(self, word: int) -> Array:
        return self.members[self.starts[word] : self.starts[word + 1]]


def grouped(layers: Sequence[Array], size: int) -> Groups:
    """List the places of each word below `size`: those in the first layer, then in the next."""
    starts = starts_of(tally(layers, size))
    members, free = memory.zeros(int(starts[-1]), np.int32), starts[:-1].copy()
    for words in layers:
        _deal(words, free, members)
    return Groups(starts, members)


@kernel
def _deal(words: Array, free: Array, members: Array) -> None:
    for place in range(len(words)):
        if words[place] >= 0:
            members[free[words[place]]] = place
            free[words[place]] += 1
