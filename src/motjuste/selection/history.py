"""Long input is worked on in batches, and each begins with the sentences just before it.

That *history* gets no choices again. It is context, so that choices do not depend on where the
input was cut.
"""

from collections.abc import Sequence
from itertools import islice, takewhile

from motjuste.statistics.vectors import HISTORY


def next_history(documents: Sequence[object], has_text: Sequence[bool] = ()) -> list[int]:
    """Given the document of each sentence of a batch, list the sentences to repeat in the next."""
    latest = takewhile(lambda n: documents[n] == documents[-1], reversed(range(len(documents))))
    return sorted(islice((n for n in latest if not has_text or has_text[n]), HISTORY))
