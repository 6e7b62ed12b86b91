"""A budget of memory. Under one, large arrays are files, mapped and let go when room is short."""

import ctypes
import errno
import logging
import math
import os
import re
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import DTypeLike

from motjuste.core.arrays import Array
from motjuste.core.errors import StorageError, UsageError, explained
from motjuste.runtime.maps import FileMap

log = logging.getLogger(__name__)

GIGABYTE = 10**9
LEAST_BUDGET = GIGABYTE
WORTH_A_FILE = 4_000_000  # bytes
_FOR_EACH_CORE = 750_000_000  # a worker has its own analyser, and its own shard
_FULL = 0.75  # of the budget; the rest is for what is touched between two looks
_PAUSE, _LOOKS_A_CENSUS = 0.005, 40  # seconds; finding the workers is slow
_SIZE = re.compile(r"(\d+(?:\.\d+)?) ?([KMGT])(I?)B?")


def parse_size(size: str | int) -> int:
    """Read a number of bytes, or a size such as `4GB`, `1500M` and `1.5GiB`."""
    if isinstance(size, str) and (found := _SIZE.fullmatch(size.strip().upper())):
        number = float(found[1]) * (1024 if found[3] else 1000) ** (1 + "KMGT".index(found[2]))
    else:
        number = int(size) if str(size).isdecimal() else 0
    if number < LEAST_BUDGET:
        raise UsageError(f"the memory budget cannot be {size!r}; give 1GB or more, such as 4GB")
    return int(number)


class Budget:
    def __init__(self, limit: int, folder: Path) -> None:
        self.limit, self._folder = limit, folder
        self._maps: weakref.WeakSet[FileMap] = weakref.WeakSet()
        self._lock = threading.Lock()

    @property
    def most_cores(self) -> int:
        return max(1, self.limit // _FOR_EACH_CORE)

    @contextmanager
    def writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            why = explained(error, "free some space there, or raise --memory")
            raise StorageError(f"cannot spill to {self._folder} {why}") from None

    def new_file(self) -> IO[bytes]:
        """It has no name, so not even a kill leaves it behind."""
        from tempfile import TemporaryFile

        return TemporaryFile(dir=self._folder)

    def mapped(self, file: IO[bytes], dtype: DTypeLike) -> Array:
        """Map all of the file, which may then be closed."""
        file.flush()
        pages = FileMap(file, writable=True)
        with self._lock:
            self._maps.add(pages)
        return pages.as_bytes().view(dtype)

    def release(self) -> None:
        with self._lock:
            maps = list(self._maps)
        for pages in maps:
            pages.release()

    def watch(self, stop: threading.Event) -> None:
        import psutil

        parent, trim, looks, others, is_kept = psutil.Process(), _heap_trimmer(), 0, 0, True
        while not stop.wait(_PAUSE):
            is_census, looks = looks % _LOOKS_A_CENSUS == 0, looks + 1
            if is_census:
                with suppress(psutil.Error, OSError):
                    others = sum(child.memory_info().rss for child in parent.children())
            if parent.memory_info().rss + others > _FULL * self.limit:
                if is_census:
                    trim()
                used = parent.memory_info()
                self.release()
                needed = used.rss - getattr(used, "shared", used.rss) + others
                if is_census and is_kept and needed > self.limit:
                    is_kept = False
                    log.warning(
                        "what cannot be spilled, such as the vocabulary, now takes %.1f GB, which "
                        "is over the budget; raise --memory or --min-count",
                        needed / GIGABYTE,
                    )


def _heap_trimmer() -> Callable[[], object]:
    """glibc keeps freed memory until it is asked for it."""
    try:
        trim = ctypes.CDLL(None).malloc_trim
    except (OSError, AttributeError, TypeError):
        return lambda: None
    return lambda: trim(0)


budget: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def limited(size: str | int | None, folder: Path | None) -> Iterator[None]:
    """Within it, the budget is `size`, if there is one. Files go to `folder`, or else to TMPDIR."""
    if size is None:
        yield
        return
    from tempfile import gettempdir

    active, stop = Budget(parse_size(size), folder or Path(gettempdir())), threading.Event()
    with active.writing():
        active.new_file().close()
    watcher = threading.Thread(target=active.watch, args=[stop], daemon=True)
    token = budget.set(active)
    watcher.start()
    try:
        yield
    finally:
        budget.reset(token)
        stop.set()
        watcher.join()


def zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> Array:
    """Make an array of zeros, which lies in a file if it is large and there is a budget."""
    active = budget.get()
    size = math.prod(shape if isinstance(shape, tuple) else [shape]) * np.dtype(dtype).itemsize
    if active is None or size < WORTH_A_FILE:
        return np.zeros(shape, dtype)
    with active.writing(), active.new_file() as file:
        _reserve(file, size)
        return active.mapped(file, dtype).reshape(shape)


def _reserve(file: IO[bytes], size: int) -> None:
    """A full disk must show now. Under a map, it would be a bus error."""
    try:
        os.posix_fallocate(file.fileno(), 0, size)
    except (AttributeError, OSError) as error:  # macOS, Windows and some file systems lack it
        if isinstance(error, OSError) and error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):
            raise
        file.writelines(bytes(min(1 << 20, size - n)) for n in range(0, size, 1 << 20))
    check_size(file, size)


def check_size(file: IO[bytes], meant: int) -> None:
    file.flush()
    if os.fstat(file.fileno()).st_size != meant:
        raise OSError(errno.EIO, "the disk did not keep what was written")


def spilled(array: Array) -> Array:
    """Move the array to a file, if it is large and there is a budget."""
    return array if budget.get() is None or array.nbytes < WORTH_A_FILE else copied(array)


def copied(array: Array) -> Array:
    copy = zeros(array.shape, array.dtype)
    copy[...] = array
    return copy
