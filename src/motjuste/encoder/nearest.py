"""Find the few of a language's common words that fit a query best."""

import numpy as np

from motjuste.core.arrays import Array
from motjuste.encoder.network import INPUT, session_of

_QUERIES_AT_ONCE = 32  # The scores of more would leave the processor's cache.
_COLUMNS = 512


class Nearest:
    """`graph` scores every common word in 8 bits, which is several times as fast as in floats."""

    def __init__(self, graph: Array) -> None:
        self._session = session_of(graph)

    def rows(self, queries: Array, count: int) -> Array:
        """Give the rows of the best words for each query, in no order."""
        best = np.empty((len(queries), count), np.int64)
        for start in range(0, len(queries), _QUERIES_AT_ONCE):
            part = slice(start, start + _QUERIES_AT_ONCE)
            (scores,) = self._session.run(None, {INPUT: queries[part].astype(np.float32)})
            best[part] = largest(scores, count)
        return best


def largest(scores: Array, count: int) -> Array:
    """Give the places of each row's `count` largest scores, in no order.

    A long row is folded into columns. The largest scores must lie in the columns with the largest
    maxima, or in the rest that fills no whole line, so only those places are compared.
    """
    lines, rest = divmod(scores.shape[1], _COLUMNS)
    if not lines or count >= _COLUMNS:
        return scores.argpartition(-count, axis=1)[:, -count:]
    folded = scores[:, : lines * _COLUMNS].reshape(len(scores), lines, _COLUMNS)
    columns = folded.max(axis=1).argpartition(-count, axis=1)[:, -count:]
    in_columns = (columns[:, :, None] + _COLUMNS * np.arange(lines)).reshape(len(scores), -1)
    in_rest = np.broadcast_to(lines * _COLUMNS + np.arange(rest), (len(scores), rest))
    places = np.hstack([in_columns, in_rest])
    best = np.take_along_axis(scores, places, 1).argpartition(-count, axis=1)[:, -count:]
    return np.take_along_axis(places, best, 1)
