"""Long work reports here. Nothing is shown unless the caller has set a display."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Display = Callable[[str, int | None], AbstractContextManager[Advance]]


def unreported(steps: int) -> None:
    """This takes the reports of work that nobody is watching."""


def silent(description: str, total: int | None) -> AbstractContextManager[Advance]:
    return nullcontext(unreported)


display: ContextVar[Display] = ContextVar("display", default=silent)


def task(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    return display.get()(description, total)
