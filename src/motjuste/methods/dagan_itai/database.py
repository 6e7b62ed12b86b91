"""The tuples of the whole target corpus (section 4.3).

A tuple is counted under its general class, under its own relation, and under that relation with its
preposition if it has a common one.
"""

from collections.abc import Iterator

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.dagan_itai.relations import CLASS_OF, CLASSES
from motjuste.runtime import progress
from motjuste.runtime.workers import anywhere
from motjuste.statistics.pairs import Counted, PairCounts, count_keys, pair_keys
from motjuste.statistics.syntax import NONE, Relation, extract_tuples
from motjuste.statistics.units import Units

COMMON_WORDS = 1_000  # only these, by their numbers in the word list, count as prepositions

_GENERAL = np.array([CLASSES.index(CLASS_OF[relation]) for relation in Relation])


def general_code(relations: Array) -> Array:
    codes: Array = _GENERAL[relations]
    return codes


def specific_code(relations: Array, prepositions: Array | int = UNKNOWN) -> Array:
    codes: Array = len(CLASSES) + (prepositions + 1) * len(Relation) + relations
    return codes


def count_tuples(units: Units, min_count: int, threads: int) -> PairCounts:
    def shards() -> Iterator[Counted]:
        with progress.task("Counting tuples", len(units.lemmas)) as advance:
            for counted, size in anywhere(_count_shard, units.shards(), threads):
                advance(size)
                yield counted

    return PairCounts.merged(shards(), units.size, min_count)


def _count_shard(units: Units) -> tuple[Counted, int]:
    tuples = extract_tuples(units.text)
    prepositions = np.where(tuples.prepositions == NONE, UNKNOWN, units.lemmas[tuples.prepositions])
    keys = []
    for chosen, heads, dependents in units.pairs(tuples.heads, tuples.dependents):
        relations, markers = tuples.relations[chosen], prepositions[chosen]
        marked = (markers != UNKNOWN) & (markers < COMMON_WORDS)
        joined = relations == Relation.CONJ
        keys += [
            pair_keys(general_code(relations), heads, dependents, units.size),
            pair_keys(general_code(relations), dependents, heads, units.size)[joined],
            pair_keys(specific_code(relations), heads, dependents, units.size),
            pair_keys(specific_code(relations, markers), heads, dependents, units.size)[marked],
        ]
    return count_keys(np.concatenate(keys)), len(units.lemmas)
