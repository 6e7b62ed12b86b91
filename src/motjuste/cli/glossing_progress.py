"""Show how far `select` has come through a file, and how long it will yet take."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice

from motjuste.core.errors import MotjusteError
from motjuste.runtime import progress
from motjuste.runtime.progress import Advance
from motjuste.selection.batches import Batch
from motjuste.selection.output import GLOSSING

_MOST_BATCHES = 40  # are read ahead, which is many novels; a longer text is counted as it goes


@contextmanager
def glossing_progress(
    batches: Iterator[Batch],
) -> Iterator[tuple[Iterator[Batch], Advance]]:
    """Give the same batches, and a function to tell of the sentences that are done."""
    ahead: list[Batch] = []
    try:
        for batch in islice(batches, _MOST_BATCHES):
            ahead.append(batch)
    except MotjusteError as error:
        batches = _failing(error)
    total = sum(batch.new_records for batch in ahead) if len(ahead) < _MOST_BATCHES else None
    # A text of one batch is done before a bar could be read.
    with (progress.task if len(ahead) > 1 else progress.silent)(GLOSSING, total) as advance:
        yield chain(ahead, batches), advance


def _failing(error: MotjusteError) -> Iterator[Batch]:
    """Bad input is reported in its turn, once what came before it has been glossed."""
    yield from ()
    raise error
