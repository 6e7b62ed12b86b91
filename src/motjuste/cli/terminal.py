"""Results on standard output; messages and progress on standard error."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

from motjuste.core.inert import inert
from motjuste.core.progress import Advance

_WORTH_A_LINE = 2.0  # seconds


def write(data: bytes) -> None:
    """At once. Formats that pass their input through still show a terminal no control codes."""
    if sys.stdout.isatty():
        lines = (line.split("\t") for line in data.decode(errors="replace").split("\n"))
        data = "\n".join("\t".join(map(inert, cells)) for cells in lines).encode()
    click.echo(data, nl=False)


class MessageHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        # sys.stderr is looked up late, because a running progress bar stands in for it.
        click.echo(f"{prefix}{inert(record.getMessage())}", file=sys.stderr)


@contextmanager
def progress_bar(description: str, total: int | None) -> Iterator[Advance]:
    """A bar on a terminal. Work that took long also leaves a line, which is all that a log gets."""
    description, began = inert(description), time.monotonic()
    if sys.stderr.isatty():
        from rich import progress
        from rich.console import Console

        amount = "{task.percentage:3.0f}%" if total else "{task.completed:,}"
        columns = (
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TextColumn(amount),
            progress.TimeElapsedColumn(),
        )
        console = Console(stderr=True)
        with progress.Progress(
            *columns, console=console, transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task(description, total=total)
            yield lambda steps: bar.advance(task, steps)
    else:
        yield lambda steps: None
    if (seconds := time.monotonic() - began) >= _WORTH_A_LINE:
        click.echo(f"{description}: {seconds:.0f} s", err=True)
