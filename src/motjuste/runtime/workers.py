"""Run a function over shards on all cores. Results come in order, whatever the core count."""

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    as_completed,
)
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from itertools import chain, islice
from typing import Any, TypeVar

from motjuste.core.errors import MotjusteError, UsageError, explained
from motjuste.runtime import progress, stopped
from motjuste.runtime.interpreter import tune_interpreter
from motjuste.runtime.memory import budget

Shard = TypeVar("Shard")
Result = TypeVar("Result")

_ONE_THREAD_EACH = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

# This is set while there is a cluster. It runs a function over shards, as those below do.
elsewhere: ContextVar[Callable[..., Iterator[Any]] | None] = ContextVar("elsewhere", default=None)


def core_count(threads: int | None) -> int:
    """Take `threads` or else every core that this process may use, but fewer under a budget."""
    if threads is None:
        from joblib import cpu_count  # minds affinity and container quotas

        threads = int(cpu_count())
    if threads < 1:
        raise UsageError(f"{threads} threads cannot do any work; ask for 1 or more")
    return min(threads, active.most_cores) if (active := budget.get()) else threads


def usable_cores() -> int:
    """Count the cores without joblib, which takes longer to import than a sentence to encode."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def in_threads(
    work: Callable[[Shard], Result], shards: Iterable[Shard], threads: int
) -> Iterator[Result]:
    """Use this for work that releases the interpreter lock."""
    with _thread_pool(threads) as pool:
        yield from _in_order(pool, work, shards, threads)


def anywhere(
    work: Callable[[Shard], Result], shards: Iterable[Shard], threads: int
) -> Iterator[Result]:
    """Run in threads, or on the cluster. The work must change nothing that it shares."""
    run = elsewhere.get()
    return run(work, shards, is_python=False) if run else in_threads(work, shards, threads)


def in_processes(
    work: Callable[[Shard], Result],
    shards: Iterable[Shard],
    processes: int,
    *,
    loads_much: bool = False,
) -> Iterator[Result]:
    """Run Python work in processes, or on the cluster. One shard is not worth a process.

    Under a budget, work that `loads_much` gets a process even on one core, since what it has loaded
    goes when that ends. For other work, a process would only add its own memory.
    """
    if run := elsewhere.get():
        yield from run(work, shards, is_python=True)
        return
    from multiprocessing import current_process

    remaining = iter(shards)
    first = list(islice(remaining, 2))
    is_worth_it = len(first) > 1 and (processes > 1 or (loads_much and budget.get()))
    if not is_worth_it or current_process().daemon:  # a pool's worker may have no children
        yield from map(work, chain(first, remaining))
        return
    # Unlike multiprocessing, loky needs no `if __name__ == "__main__"` in the user's script.
    from joblib.externals.loky import ProcessPoolExecutor

    with _starting_workers():
        pool = ProcessPoolExecutor(
            processes, initializer=_set_up_worker, initargs=[os.getpid()], env=_ONE_THREAD_EACH
        )
    try:
        yield from _in_order(pool, work, chain(first, remaining), processes)
    except BrokenExecutor as error:
        raise MotjusteError(
            "a worker process was ended, as happens when memory runs out; "
            "free some, or use fewer --threads"
        ) from error
    finally:
        pool.shutdown(kill_workers=True)


def side_by_side(jobs: Sequence[Callable[[], Result]], lanes: int) -> list[Result]:
    """Run `lanes` long jobs at once: while one is in Python, another has the idle cores.

    After a failure or Ctrl-C, the others end when they next report their progress.
    """
    if lanes == 1:
        return [job() for job in jobs]
    stop, display = threading.Event(), progress.display.get()

    @contextmanager
    def stoppable(description: str, total: int | None) -> Iterator[progress.Advance]:
        with display(description, total) as shown:

            def advance(steps: int) -> None:
                if stop.is_set():
                    raise CancelledError
                shown(steps)

            advance(0)
            yield advance

    def run(job: Callable[[], Result]) -> Result:
        progress.display.set(stoppable)
        return job()

    pool = _thread_pool(lanes)
    try:
        with _starting_workers():
            futures = [pool.submit(run, job) for job in jobs]
        for future in as_completed(futures):
            future.result()
        return [future.result() for future in futures]
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _thread_pool(threads: int) -> ThreadPoolExecutor:
    """Its threads have their creator's budget, cluster and display."""
    context = copy_context()

    def inherit() -> None:
        for variable, value in context.items():
            variable.set(value)

    return ThreadPoolExecutor(threads, initializer=inherit)


@contextmanager
def _starting_workers() -> Iterator[None]:
    remedy = "use fewer --threads"
    try:
        yield
    except BrokenExecutor:
        raise
    except OSError as error:
        raise MotjusteError(f"cannot start a worker {explained(error, remedy)}") from error
    except RuntimeError as error:  # the system has refused a thread
        raise MotjusteError(f"cannot start a worker ({error}); {remedy}") from error


def _set_up_worker(parent: int) -> None:
    """It leaves Ctrl-C to the parent, and ends if that is killed."""

    def watch() -> None:
        import psutil  # on Windows, os.getppid goes on naming a parent that has ended

        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    tune_interpreter()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _in_order(
    pool: Executor, work: Callable[[Shard], Result], shards: Iterable[Shard], workers: int
) -> Iterator[Result]:
    # Executor.map would read every shard first and keep every result.
    pending: deque[Future[Result]] = deque()
    stopped_workers = stopped.StoppedWorkers()

    def next_result() -> Result:
        while not (isinstance(pool, ThreadPoolExecutor) or pending[0].done()):
            try:
                pending[0].exception(stopped.PATIENCE)
            except TimeoutError:
                stopped_workers.report()
        return pending.popleft().result()

    try:
        for shard in shards:
            with _starting_workers():
                pending.append(pool.submit(work, shard))
            if len(pending) > 2 * workers:
                yield next_result()
        while pending:
            yield next_result()
    finally:
        # loky cannot end its workers cleanly once a future is cancelled.
        for future in pending if isinstance(pool, ThreadPoolExecutor) else ():
            future.cancel()
