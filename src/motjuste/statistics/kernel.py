"""The one way in which hot loops are compiled.

Every new user waits for the compiling, so keep it short. Prefer few levels of calls
(`inlined_kernel`), let the caller make the arrays, and wrap a constant that one kernel passes to
another in `as_variable`. Add a method's costly kernel to `training/warming.py`, which compiles
ahead in a second process.
"""

import zlib
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from motjuste.runtime import progress

Function = TypeVar("Function", bound=Callable[..., Any])
Number = TypeVar("Number", bound=int)

COMPILING = "Compiling, once after installing"

# Reordering sums lets loops vectorise; infinities and NaN keep their meaning.
_OPTIONS = {"nogil": True, "fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
_OPTIONS["no_cfunc_wrapper"] = True  # No kernel is passed as a value, and wrappers take time.


class _Reporter(event.Listener):  # type: ignore[misc]
    """It shows the compiling of a kernel, with all that this calls, as one task.

    Numba compiles one function at a time, and says nothing if it has one in its cache.
    """

    def __init__(self) -> None:
        self._tasks = list[ExitStack]()

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        task = ExitStack()
        if not self._tasks and module.startswith("motjuste."):
            with suppress(CancelledError):  # The training will notice that again soon.
                task.enter_context(progress.task(COMPILING))
        self._tasks.append(task)

    def on_end(self, ended: Any) -> None:
        if self._tasks:
            self._tasks.pop().close()


event.register("numba:compile", _Reporter())


def as_variable(value: Number) -> Number:
    """Numba compiles a kernel anew for each plain constant that it is given, but not for this."""
    return cast(Number, np.array(value)[()])


def kernel(function: Function) -> Function:
    """Compile on first use, and cache the result wherever Numba may write."""
    return _compiled(function, _OPTIONS)


def awaits_compiling(compiled: Any) -> bool:
    """Say whether a kernel has a cache, and nothing in it yet."""
    folder = compiled.stats.cache_path
    return folder is not None and not any(Path(folder).glob(f"*{compiled.__qualname__}*.nbi"))


def inlined_kernel(function: Function) -> Function:
    """This is for a kernel with few callers, and compiles it as part of each.

    Numba optimises a kernel again within each of its callers, so every level of calls costs time.
    """
    return _compiled(function, {**_OPTIONS, "inline": "always"})


def _compiled(function: Function, options: Mapping[str, object]) -> Function:
    # Numba unpickles a cache before it checks that the source is the same, and an upgrade leaves
    # the old cache behind. So each version of a file gets caches of its own.
    source = Path(function.__code__.co_filename).read_bytes()
    function.__qualname__ += f"_{zlib.crc32(source):08x}"
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package nor the home directory is writable
        return cast(Function, numba.njit(**options)(function))
