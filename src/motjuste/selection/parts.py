"""With the encoder a batch takes long, and so its words are weighed in parts.

The network encodes the next parts in other threads while this one is weighed in Python, so no core
is idle. Each finished part is reported, so that the time left can be told.
"""

from collections.abc import Callable
from itertools import chain, pairwise

import numpy as np

from motjuste.methods.base import Pooled, Rankings
from motjuste.methods.passage import Passage
from motjuste.methods.words import Words
from motjuste.runtime.progress import Advance
from motjuste.runtime.workers import in_threads
from motjuste.selection.words import Found, open_to_pool

_TOKENS = 6_000  # in a part; with fewer, too few sentences have one length and are run together


def weighed_in_parts(
    weigh: Callable[[Found], Pooled], passage: Passage, found: Found, history: int, advance: Advance
) -> Pooled:
    """The first `history` records are only context, and are not reported."""
    starts = passage.text.line_starts
    count = -(-int(starts[-1]) // _TOKENS)
    inner = starts.searchsorted(np.linspace(0, starts[-1], count + 1)[1:-1]).clip(min=history)
    cuts = [0, *np.unique(inner).tolist(), len(starts) - 1]
    if len(cuts) == 2:
        weighed = weigh(found)
        advance(cuts[-1] - history)
        return weighed
    records = np.repeat(np.arange(cuts[-1]), np.diff(found.record_starts))
    parts = (found.take((first <= records) & (records < end)) for first, end in pairwise(cuts))
    queries = passage.queries(passage.knowledge.matcher)

    def encoded(part: Found) -> Found:
        """The queries and the matcher keep these vectors, which weighing will ask for."""
        words = part.words.take(open_to_pool(passage, part) | (part.words.sizes > 1))
        queries.of(passage.tokens_of(words), [word.lemma for word in words])
        queries.matcher.keys([name for word in words.types for name in word.candidates])
        return part

    done = []
    for number, part in enumerate(in_threads(encoded, parts, 1)):
        done.append(weigh(part))
        advance(cuts[number + 1] - max(history, cuts[number]))
    words, rankings, confidences = zip(*done, strict=True)
    return Pooled(
        Words.of([*chain(*words)]), Rankings.of([*chain(*rankings)]), np.concatenate(confidences)
    )
