"""From a method's verdicts to each word's ranking."""

from itertools import chain

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.columnar import objects
from motjuste.methods.base import Rankings, Reason
from motjuste.methods.passage import Words
from motjuste.selection.choice_table import SortedRankings

# By the number of candidates.
_FOREGONE = (
    [Reason("there are no candidates for this word")],
    [Reason("it is the only candidate")],
)


def with_foregone(words: Words, ranked: Rankings) -> Rankings:
    """`ranked` is of the words with candidates. Without two, a word leaves nothing to choose."""
    sizes, starts = words.sizes, starts_of(words.sizes)
    scores, decided, reasons = ranked.scores.copy(), sizes == 1, np.full(len(words), None)
    scores[starts[:-1][decided]] = 1
    decided[sizes > 0] |= ranked.decided
    reasons[sizes > 0] = objects(ranked.reasons)
    reasons[sizes < 2] = objects(_FOREGONE)[sizes[sizes < 2]]
    return Rankings(scores, starts, decided, reasons.tolist())


def with_minimum(verdicts: Rankings, least: float) -> Rankings:
    """Undecided where no candidate has that probability."""
    decided, reasons = verdicts.decided.copy(), list(verdicts.reasons)
    filled = np.flatnonzero(np.diff(verdicts.starts))
    best = np.maximum.reduceat(verdicts.scores, verdicts.starts[filled])
    is_short = decided[filled] & (best < least)
    decided[filled[is_short]] = False
    for word, share in zip(filled[is_short].tolist(), best[is_short].tolist(), strict=True):
        reasons[word] = [*reasons[word], Reason(f"{share:.1%} is below the minimum probability")]
    return Rankings(verdicts.scores, verdicts.starts, decided, reasons)


def rankings(words: Words, verdicts: Rankings, *, are_probabilities: bool) -> SortedRankings:
    candidates = [kind.candidates for kind in words.types]
    first_names = starts_of([*map(len, candidates)])[words.type_of]
    order = _best_first(verdicts.scores, verdicts.starts)
    return SortedRankings(
        names=objects(chain.from_iterable(candidates)),
        starts=verdicts.starts,
        candidates=order + np.repeat(first_names - verdicts.starts[:-1], words.sizes),
        probabilities=verdicts.scores[order] if are_probabilities else None,
        is_decided=verdicts.decided,
    )


def _best_first(scores: Array, starts: Array) -> Array:
    """The order within each word; of equals, the earlier comes first."""
    order, sizes = np.arange(len(scores)), np.diff(starts)
    # Short rows of one length sort far more quickly than all scores with their words.
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        firsts = starts[:-1][sizes == size, None]
        slots = firsts + np.arange(size)
        order[slots] = firsts + (-scores[slots]).argsort(axis=1, kind="stable")
    return order
