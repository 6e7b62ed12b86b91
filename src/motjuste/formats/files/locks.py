"""A lock between processes, so that two edits of one file take turns."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from motjuste.core.errors import StorageError


@contextmanager
def editing(path: Path) -> Iterator[None]:
    """The lock is on a file beside it, since an edit replaces the file itself.

    The system releases the lock of a process that dies.
    """
    final = path.resolve()
    with ExitStack() as stack:
        try:
            _lock(final.with_name(f".{final.name}.lock"), stack)
        except OSError as error:
            raise StorageError(
                f"cannot write {path} ({error.strerror or error}); "
                "free some space or choose another path"
            ) from None
        yield


def _remove(path: Path) -> None:
    with suppress(OSError):  # Windows refuses while another process waits for it.
        path.unlink()


if sys.platform == "win32":
    import msvcrt

    def _lock(path: Path, stack: ExitStack) -> None:
        stack.callback(_remove, path)
        file = stack.enter_context(path.open("ab"))
        msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
        stack.callback(msvcrt.locking, file.fileno(), msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _lock(path: Path, stack: ExitStack) -> None:
        while True:
            with ExitStack() as attempt:
                file = attempt.enter_context(path.open("ab"))
                fcntl.flock(file, fcntl.LOCK_EX)
                # Whoever held the lock has removed its file, and a third may hold a new one.
                with suppress(FileNotFoundError):
                    if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                        attempt.callback(_remove, path)
                        stack.push(attempt.pop_all())
                        return
