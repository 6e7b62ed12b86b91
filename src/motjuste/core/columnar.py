"""Sequences held as arrays, because an object for each word of a long text is slow to make."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar, overload

import numpy as np

from motjuste.core.arrays import Array

Item = TypeVar("Item")


class Columnar(Sequence[Item]):
    """Its items are made, all at once, only if one of them is asked for."""

    @abstractmethod
    def _make_items(self) -> Iterable[Item]: ...

    @cached_property
    def _items(self) -> list[Item]:
        return list(self._make_items())

    @overload
    def __getitem__(self, place: int) -> Item: ...

    @overload
    def __getitem__(self, place: slice) -> list[Item]: ...

    def __getitem__(self, place: int | slice) -> Item | list[Item]:
        return self._items[place]

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items)


def objects(values: Iterable[object]) -> Array:
    """Make an array with one element for each value, even if that is a sequence."""
    return np.fromiter(values, object)


def used_numbers(numbers: Array, limit: int) -> tuple[Array, Array]:
    """Do as `np.unique` with its inverse, but without sorting, for numbers below `limit`."""
    is_used = np.zeros(limit, bool)
    is_used[numbers] = True
    return np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[numbers]
