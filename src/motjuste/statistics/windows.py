"""Ordered co-occurrence of words within a short distance, inside a sentence."""

import numpy as np

from motjuste.runtime import progress
from motjuste.runtime.workers import anywhere
from motjuste.statistics.pairs import Counted, PairCounts, count_keys, pair_keys
from motjuste.statistics.units import Units

# Each distance is counted under one of three relations, whose numbers models store.
BANDS = {1: 0, 2: 1, 3: 1, 4: 2, 5: 2}


def count_windows(units: Units, min_count: int, threads: int) -> PairCounts:
    """The first word of each pair is the one that comes first."""
    with progress.task("Counting neighbours"):
        shards = anywhere(_count_shard, units.shards(), threads)
        return PairCounts.merged(shards, units.size, min_count)


def _count_shard(units: Units) -> Counted:
    sentences, keys = units.text.sentence_numbers, []
    for distance, band in BANDS.items():
        firsts = np.flatnonzero(sentences[:-distance] == sentences[distance:])
        for _, left, right in units.pairs(firsts, firsts + distance):
            keys.append(pair_keys(band, left, right, units.size))
    return count_keys(np.concatenate(keys))
