"""Results on standard output; messages and progress on standard error."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import click

from motjuste.core.inert import inert
from motjuste.runtime.progress import Advance, unreported

if TYPE_CHECKING:
    from rich.progress import Progress

_WORTH_A_LINE = 2.0  # seconds
_FIRST_LINE, _BETWEEN_LINES = 10.0, 60.0  # seconds; this is how often a log is told of progress


def write(data: bytes) -> None:
    """Write at once. A terminal gets no control codes, even from input that is passed through."""
    if sys.stdout.isatty():
        lines = (line.split("\t") for line in data.decode(errors="replace").split("\n"))
        data = "\n".join("\t".join(map(inert, cells)) for cells in lines).encode()
    click.echo(data, nl=False)


def say(message: str) -> None:
    """A log that cannot be written is no reason to lose the work."""
    with suppress(OSError):
        # sys.stderr is looked up late, because a running progress bar stands in for it.
        click.echo(message, file=sys.stderr)


class MessageHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        say(f"{prefix}{inert(record.getMessage())}")


class _Bars:
    """One display, since a training may have several tasks at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._shown: Progress | None = None

    @contextmanager
    def bar(self, description: str, total: int | None) -> Iterator[Advance]:
        with self._lock:
            shown = self._shown = self._shown or self._start()
            task = shown.add_task(description, total=total)
        try:
            yield lambda steps: shown.advance(task, steps)
        finally:
            with self._lock:
                shown.remove_task(task)
                if not shown.tasks:
                    shown.stop()
                    self._shown = None

    @staticmethod
    def _start() -> "Progress":
        from rich import progress
        from rich.console import Console
        from rich.text import Text

        class TimeLeft(progress.ProgressColumn):
            def render(self, task: progress.Task) -> Text:
                return Text(time_left(task.elapsed or 0, task.completed, task.total))

        shown = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(text_format_no_percentage="{task.completed:,}"),
            progress.TimeElapsedColumn(),
            TimeLeft(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        shown.start()
        return shown


_BARS = _Bars()


def time_left(elapsed: float, done: float, total: float | None) -> str:
    """It assumes that the rest goes at the pace of what is done."""
    if not (total and 0 < done < total):
        return ""
    seconds = elapsed * (total - done) / done
    return f"about {seconds:.0f} s left" if seconds < 100 else f"about {seconds / 60:.0f} min left"


def _in_lines(description: str, total: int) -> Advance:
    began, due, done = time.monotonic(), _FIRST_LINE, 0

    def advance(steps: int) -> None:
        nonlocal due, done
        elapsed, done = time.monotonic() - began, done + steps
        if elapsed >= due and (left := time_left(elapsed, done, total)):
            due = elapsed + _BETWEEN_LINES
            say(f"{description}: {100 * done // total}%, {left}")

    return advance


@contextmanager
def progress_bar(description: str, total: int | None) -> Iterator[Advance]:
    """A terminal gets a bar, and a log a line now and then. Work that took long leaves a line."""
    description, began = inert(description), time.monotonic()
    if sys.stderr.isatty():
        with _BARS.bar(description, total) as advance:
            yield advance
    else:
        yield _in_lines(description, total) if total else unreported
    if (seconds := time.monotonic() - began) >= _WORTH_A_LINE:
        say(f"{description}: {seconds:.0f} s")
