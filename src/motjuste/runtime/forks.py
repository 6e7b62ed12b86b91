"""Share a long input among copies of this process, which begin with all that it has loaded."""

import gc
import os
import signal
import sys
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Generic, NamedTuple, NoReturn, TypeVar

from motjuste.core.errors import MotjusteError
from motjuste.runtime import progress, stopped

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_COPIES = 8  # each looks every word up for itself, so more would gain little


def copy_count() -> int:
    """Count the copies worth having. Windows cannot fork, and the libraries of macOS forbid it."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    return min(cores, _MOST_COPIES) if cores > 1 else 0


class _Copy(NamedTuple):
    process: int
    pipe: "Connection"


class Forks(Generic[Job, Result]):
    """Results are delivered in the order of their jobs. A copy has one job at most."""

    def __init__(self, work: Callable[[Job], Result], deliver: Callable[[Result], None]) -> None:
        self._work, self._deliver, self._most = work, deliver, copy_count()
        self._copies: list[_Copy] = []
        self._idle: list[_Copy] = []
        self._busy: deque[_Copy] = deque()
        self._stopped = stopped.StoppedWorkers()

    def run(self, jobs: Iterable[Job], is_large: Callable[[Job], bool]) -> None:
        """Whatever makes `jobs` should call `finish` before it waits for input."""
        try:
            for number, job in enumerate(self._until_failure(jobs)):
                # The first job loads what all the copies then share.
                if number and is_large(job) and self._has_copies():
                    self._hand_over(job)
                else:
                    self.finish()
                    self._deliver(self._work(job))
            self.finish()
        finally:
            self._end_copies()

    def finish(self) -> None:
        """Deliver all that was handed over."""
        while self._busy:
            self._deliver(self._receive())

    def _until_failure(self, jobs: Iterable[Job]) -> Iterator[Job]:
        try:
            yield from jobs
        except MotjusteError:
            self.finish()  # what came before bad input is still delivered
            raise

    def _has_copies(self) -> bool:
        if not self._idle and len(self._copies) < self._most:
            self._fork()
        return bool(self._copies)

    def _hand_over(self, job: Job) -> None:
        done = [] if self._idle else [self._receive()]
        self._busy.append(copy := self._idle.pop())
        self._stopped.report(copy.process)  # sending to a stopped copy would wait in silence
        with suppress(OSError):  # its end is noticed when its result is due
            copy.pipe.send(job)
        for result in done:
            self._deliver(result)

    def _end_copies(self) -> None:
        for process, pipe in self._copies:
            pipe.close()
            with suppress(ProcessLookupError, ChildProcessError):  # if SIGCHLD is ignored
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)

    def _receive(self) -> Result:
        self._idle.append(copy := self._busy.popleft())
        try:
            while not copy.pipe.poll(stopped.PATIENCE):
                self._stopped.report(copy.process)
            self._stopped.report(copy.process)  # it may have sent only part of its result
            result: Result | Exception = copy.pipe.recv()
        except (EOFError, OSError):
            result = MotjusteError("a worker process was ended; check that there is enough memory")
        if isinstance(result, Exception):
            self._busy.clear()  # nothing after a gap is delivered
            raise result
        return result

    def _fork(self) -> None:
        from multiprocessing import Pipe

        try:
            ours, theirs = Pipe()
        except OSError:  # a limit on open files
            self._most = len(self._copies)
            return
        # A signal must find the copy ready for it, and this process knowing of the copy.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            if not (process := os.fork()):
                self._serve(theirs, ours, mask)
            self._copies.append(_Copy(process, ours))
            self._idle.append(self._copies[-1])
        except OSError:  # a limit on processes or memory
            self._most = len(self._copies)
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _serve(self, pipe: "Connection", other_end: "Connection", mask: Iterable[int]) -> NoReturn:
        """Do jobs until the pipe closes, as it does however the first process ends."""
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            # A progress bar's thread is not copied, and may have held the lock of its stream.
            sys.stderr = sys.__stderr__ or sys.stderr
            progress.display.set(progress.silent)
            gc.freeze()  # collecting would copy the memory that is shared
            for inherited in (other_end, *(copy.pipe for copy in self._copies)):
                inherited.close()
            while True:
                pipe.send(self._outcome(pipe.recv()))
        finally:
            os._exit(0)

    def _outcome(self, job: Job) -> Result | Exception:
        try:
            return self._work(job)
        except Exception as error:
            error.add_note(traceback.format_exc())
            return error
