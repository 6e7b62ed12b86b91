"""The best different sentences of a lattice."""

from collections.abc import Hashable, Sequence
from heapq import heapify, heappop, heapreplace
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import starts_of
from motjuste.translation.search import Lattice


class Path(NamedTuple):
    score: float
    words: tuple[Hashable, ...]
    steps: tuple[int, ...]


def best_paths(lattice: Lattice, words: Sequence[Hashable | None], most: int) -> list[Path]:
    """`words` has what each step writes. Paths are found as needed (Huang and Chiang 2005)."""
    best, endings, arcs, scores = lattice
    order = np.argsort(arcs[:, 1], kind="stable")
    starts = starts_of(np.bincount(arcs[:, 1], minlength=len(endings)))
    end = len(endings)
    into: dict[int, list[tuple[int, int | None, float]]] = {
        end: [(int(n), None, float(endings[n])) for n in np.flatnonzero(np.isfinite(endings))]
    }
    found: dict[int, list[Path]] = {0: [Path(0.0, (), ())]}
    waiting: dict[int, list[tuple[float, int, int]]] = {0: []}  # score, arc, rank at its start

    def path(node: int, rank: int) -> Path | None:
        if node not in found:
            if node != end:
                rows = order[starts[node] : starts[node + 1]]
                columns = *arcs[rows][:, ::2].T.tolist(), scores[rows].tolist()
                into[node] = [*zip(*columns, strict=True)]
            found[node] = []
            waiting[node] = [
                (-best[old] - score, n, 0) for n, (old, _, score) in enumerate(into[node])
            ]
            heapify(waiting[node])
        while len(found[node]) <= rank and waiting[node]:
            _, arc, place = waiting[node][0]
            old, step, score = into[node][arc]
            before = path(old, place)
            assert before
            written = () if step is None or words[step] is None else (words[step],)
            steps = before.steps if step is None else (*before.steps, step)
            if all(other.words != before.words + written for other in found[node]):
                found[node].append(Path(before.score + score, before.words + written, steps))
            if place + 1 < most and (following := path(old, place + 1)):
                heapreplace(waiting[node], (-following.score - score, arc, place + 1))
            else:
                heappop(waiting[node])
        return found[node][rank] if rank < len(found[node]) else None

    return [*filter(None, (path(end, rank) for rank in range(most)))]
