"""Make one set of links from the two directions (Koehn, Och and Marcu 2003).

Every such set is part of the union, in which each token has the one link that generated it. So a
set is given by marking the tokens whose links it keeps.

grow-diag-final-and follows Moses. NLTK 3.10's function of that name gives the whole union.
"""

import numpy as np

from motjuste.core.arrays import Array
from motjuste.statistics.alignment.links import NOT_ALIGNED, Links
from motjuste.statistics.kernel import kernel

# These are in Koehn's order, which decides between two links that would each keep the other out.
_NEIGHBOURS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


def kept_tokens(
    links: Links, source_starts: Array, target_starts: Array, link_set: str
) -> tuple[Array, Array]:
    """Give the source tokens and the target tokens whose links are kept. No link comes twice.

    In the forward direction each target word has at most one link, as in fast_align and eflomal.
    """
    agreed, mates = links.agreed()
    if link_set == "intersection":
        return agreed, mates[:0]
    by_source = (links.source >= 0) & (link_set in ("reverse", "union"))
    by_target = (links.target >= 0) & (link_set in ("forward", "union"))
    by_source[agreed], by_target[mates] = True, False
    if link_set == "grow-diag-final-and":
        _grow(links.source, links.target, source_starts, target_starts, by_source, by_target)
    return np.flatnonzero(by_source), np.flatnonzero(by_target)


@kernel
def _grow(
    source: Array,
    target: Array,
    source_starts: Array,
    target_starts: Array,
    by_source: Array,
    by_target: Array,
) -> None:
    """Start from the agreed links, which `by_source` marks, and mark those that are added."""
    source_linked, target_linked = by_source.copy(), np.zeros(len(target), np.bool_)
    for i in range(len(source)):
        if by_source[i]:
            target_linked[source[i]] = True
    for line in range(len(source_starts) - 1):
        first, end = source_starts[line], source_starts[line + 1]
        other_first, other_end = target_starts[line], target_starts[line + 1]

        # A link that touches a kept one is added if either of its words has none yet.
        has_grown = end > first and source[first] != NOT_ALIGNED
        while has_grown:
            has_grown = False
            for kept_i in range(first, end):
                for kept_j in range(other_first, other_end):
                    is_kept = by_source[kept_i] and source[kept_i] == kept_j
                    if not (is_kept or (by_target[kept_j] and target[kept_j] == kept_i)):
                        continue
                    for down, across in _NEIGHBOURS:
                        i, j = kept_i + down, kept_j + across
                        if not (first <= i < end and other_first <= j < other_end):
                            continue
                        is_free = not (source_linked[i] and target_linked[j])
                        if is_free and (source[i] == j or target[j] == i):
                            by_source[i] |= source[i] == j
                            by_target[j] |= target[j] == i
                            has_grown = source_linked[i] = target_linked[j] = True

        # Any other is added if neither has one, and the forward direction goes first.
        for j in range(other_first, other_end):
            if target[j] >= 0 and not (target_linked[j] or source_linked[target[j]]):
                by_target[j] = target_linked[j] = source_linked[target[j]] = True
        for i in range(first, end):
            if source[i] >= 0 and not (source_linked[i] or target_linked[source[i]]):
                by_source[i] = source_linked[i] = target_linked[source[i]] = True
