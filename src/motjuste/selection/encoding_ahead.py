"""Keep the encoder at work in other threads, while Python reads and weighs the words.

A batch is cut into small ones, and each is encoded while those before it are weighed and those
after it are read. Small batches also let a long run show its choices and its progress often.
"""

from collections.abc import Callable, Iterator

from motjuste.methods.passage import Passage
from motjuste.runtime.workers import in_threads
from motjuste.selection.batches import Batch, in_smaller_batches
from motjuste.selection.words import Found, Read, open_to_pool

_RECORDS = 200  # in a small batch; with fewer, too few sentences have one length and run together

_ReadBatch = tuple[Batch, Passage, Found]


def encoded_ahead(batch: Batch, read: Callable[[Batch], Read]) -> Iterator[_ReadBatch]:
    """Give the batch in small ones, each with what `read` makes of it."""
    smaller = in_smaller_batches(batch, _RECORDS)
    found = ((small, *read(small)) for small in smaller)
    return in_threads(_encoded, found, 1) if len(smaller) > 1 else found


def _encoded(read_batch: _ReadBatch) -> _ReadBatch:
    """The passage and the matcher keep these vectors, which weighing will ask for."""
    _, passage, found = read_batch
    if words := found.words.take(open_to_pool(passage, found) | (found.words.sizes > 1)):
        matcher = passage.knowledge.matcher
        passage.queries(matcher).of(passage.tokens_of(words), [word.lemma for word in words])
        matcher.keys([name for word in words.types for name in word.candidates])
    return read_batch
