"""Notice that standard input has paused, since whoever writes it may be waiting for answers."""

import sys
from collections.abc import Callable, Iterable, Iterator
from select import select

BeforeWaiting = Callable[[], None] | None


def with_pauses(blocks: Iterable[bytes], before_waiting: BeforeWaiting) -> Iterator[bytes]:
    for block in blocks:
        yield block
        if before_waiting and not _has_more():
            before_waiting()


def _has_more() -> bool:
    try:
        return bool(select([sys.stdin], [], [], 0)[0])
    except OSError:  # Windows cannot say
        return False
