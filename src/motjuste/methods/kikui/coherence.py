"""The most coherent combination of alternatives (section 4.2).

A combination scores the mean cosine between its vectors and their centroid. For unit vectors that
is the length of their sum over their number.
"""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array

_SWEEPS = 10
_CLIMBS_AT_ONCE = 512  # This keeps memory in step with the number of terms.


class Combination(NamedTuple):
    choices: list[int]  # one for each term
    scores: list[Array]  # [term][alternative]: the coherence with it in place of the term's choice


def most_coherent(terms: Sequence[Array]) -> Combination:
    """`terms[n]` holds the unit vectors of term n's alternatives.

    Every alternative seeds one climb, in which each term in turn takes the alternative nearest to
    the sum of the others. The work grows with the square of the alternatives, not their product.
    """
    seeds = np.vstack(terms)
    batches = (seeds[n : n + _CLIMBS_AT_ONCE] for n in range(0, len(seeds), _CLIMBS_AT_ONCE))
    _, chosen, total = max((_best_climb(terms, batch) for batch in batches), key=itemgetter(0))
    swapped = (total - term[choice] + term for term, choice in zip(terms, chosen, strict=True))
    return Combination(chosen, [np.linalg.norm(totals, axis=1) / len(terms) for totals in swapped])


def _best_climb(terms: Sequence[Array], seeds: Array) -> tuple[float, list[int], Array]:
    """The length of its sum, its choices, and that sum."""
    choices = np.array([(seeds @ term.T).argmax(axis=1) for term in terms])
    sums = np.zeros_like(seeds)
    for term, row in zip(terms, choices, strict=True):
        sums += term[row]
    for _ in range(_SWEEPS):
        before = choices.copy()
        for term, row in zip(terms, choices, strict=True):
            if len(term) > 1:
                sums -= term[row]
                row[:] = (sums @ term.T).argmax(axis=1)
                sums += term[row]
        if np.array_equal(before, choices):
            break
    lengths = np.linalg.norm(sums, axis=1)
    best = int(lengths.argmax())
    return float(lengths[best]), choices[:, best].tolist(), sums[best]
