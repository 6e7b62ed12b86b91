"""Notice that standard input has paused, since whoever writes it may be waiting for answers."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from select import select

BeforeWaiting = Callable[[], None] | None

_PIPE_BYTES = 1 << 20  # Linux allows any user so much.


def with_pauses(blocks: Iterable[bytes], before_waiting: BeforeWaiting) -> Iterator[bytes]:
    for block in blocks:
        yield block
        if before_waiting and not _has_more():
            before_waiting()


def widen_pipes() -> None:
    """Let the programs before and after this one go on while it works on a large batch."""
    if sys.platform == "linux":
        import fcntl

        for stream in (sys.stdin, sys.stdout):
            with suppress(OSError, ValueError):  # It is no pipe, or the system allows no more.
                fcntl.fcntl(stream.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _has_more() -> bool:
    try:
        return bool(select([sys.stdin], [], [], 0)[0])
    except OSError:  # Windows cannot say
        return False
