"""Sequences that grow at their end: in memory or, under a budget, in a file."""

import pickle
import weakref
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import IO, Generic, TypeVar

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


class Spool(_Spool, Generic[Item]):
    """Any items, to be read in order as often as needed. `batch` of them are written at once."""

    def __init__(self, items: Iterable[Item] = (), *, batch: int = 20_000) -> None:
        super().__init__()
        self._batch, self._offsets = batch, [0]
        self._items: list[Item] = []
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
        for start, end in pairwise(self._offsets):
            assert self._file
            self._file.seek(start)
            yield from pickle.loads(self._file.read(end - start))  # only ever our own bytes
        yield from self._items
