"""What a user can do about a file that was misread. It depends on the options of the command."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Remedies(NamedTuple):
    columns: str  # This is for a table whose columns cannot be told.
    direction: str  # This is for a dictionary that goes from the target to the source.


_WITH_OPTIONS = Remedies(
    "name the source and the target with --columns, like --columns 2,3",
    "add or remove --invert-dictionary",
)
FOR_GLOSSARY = Remedies(
    "name the source and the target with --glossary-columns, like --glossary-columns 2,3",
    "give a glossary that goes the other way",
)
# No option says how to read a dictionary that is added to a model.
FOR_ADDED_DICTIONARY = Remedies(
    "give each column a heading, with the languages' names over the words",
    "give a dictionary that goes the other way, or make a model of this one with "
    "`motjuste train --invert-dictionary`",
)

_remedies = ContextVar("remedies", default=_WITH_OPTIONS)


def remedies() -> Remedies:
    return _remedies.get()


@contextmanager
def advising(given: Remedies) -> Iterator[None]:
    before = _remedies.set(given)
    try:
        yield
    finally:
        _remedies.reset(before)
