"""Sequences that grow at their end: in memory or, under a budget, in a file."""

import pickle
import weakref
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import IO, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike

from motjuste.core import memory
from motjuste.core.arrays import Array

Item = TypeVar("Item")


class _Spool:
    def __init__(self) -> None:
        self._budget = memory.budget.get()
        self._file: IO[bytes] | None = None

    def _write(self, budget: memory.Budget, data: bytes | memoryview) -> None:
        with budget.writing():
            if self._file is None:
                self._file = budget.new_file()
                self._close = weakref.finalize(self, self._file.close)
            self._file.seek(0, 2)
            self._file.write(data)
            self._file.flush()


class ArraySpool(_Spool):
    """Parts of one flat array."""

    def __init__(self, dtype: DTypeLike) -> None:
        super().__init__()
        self._dtype, self._parts, self._held = dtype, [np.empty(0, dtype)], 0
        self.size = 0

    def append(self, part: Array) -> None:
        self._parts.append(np.ascontiguousarray(part, self._dtype))
        self.size, self._held = self.size + len(part), self._held + self._parts[-1].nbytes
        if self._budget and (self._file or self._held >= memory.WORTH_A_FILE):
            for own in self._parts:
                self._write(self._budget, own.data)
            self._parts.clear()

    def whole(self) -> Array:
        """Nothing may be appended afterwards."""
        if not (self._budget and self._file):
            parts, self._parts = self._parts, []
            return np.concatenate(parts)
        with self._budget.writing():
            array = self._budget.mapped(self._file, self._dtype)
        self._close()
        return array


class Spool(_Spool, Sequence[Item]):
    """Any items, quickest when read in order. `batch` of them are written at once."""

    def __init__(self, items: Iterable[Item] = (), *, batch: int = 20_000) -> None:
        super().__init__()
        self._batch, self._offsets = batch, [0]
        self._items: list[Item] = []  # those after the last batch
        self._last_read: tuple[int, list[Item]] = -1, []
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        self._items.append(item)
        if self._budget and len(self._items) == self._batch:
            data, self._items = pickle.dumps(self._items), []
            self._write(self._budget, data)
            self._offsets.append(self._offsets[-1] + len(data))

    def __len__(self) -> int:
        return self._batch * (len(self._offsets) - 1) + len(self._items)

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(map(self._read, range(len(self._offsets))))

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> "Spool[Item]": ...
    def __getitem__(self, place: int | slice) -> "Item | Spool[Item]":
        if isinstance(place, slice):
            return Spool(islice(self, *place.indices(len(self))), batch=self._batch)
        place = range(len(self))[place]
        number = min(place // self._batch, len(self._offsets) - 1)
        return self._read(number)[place - number * self._batch]

    def _read(self, number: int) -> list[Item]:
        if self._file is None or number == len(self._offsets) - 1:
            return self._items
        if self._last_read[0] != number:
            self._file.seek(self._offsets[number])
            data = self._file.read(self._offsets[number + 1] - self._offsets[number])
            self._last_read = number, pickle.loads(data)  # only ever our own bytes
        return self._last_read[1]
