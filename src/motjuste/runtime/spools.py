"""Sequences that grow at their end: in memory or, under a budget, in a file."""

import pickle
import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import IO, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike

from motjuste.core.arrays import Array
from motjuste.runtime import memory

Item = TypeVar("Item")

_SHARED_FILE_SIZE = 128_000_000  # bytes; more would keep dead batches on disk for longer


class _SpillFile:
    """It is closed, and so removed, when nothing refers to it."""

    def __init__(self, budget: memory.Budget) -> None:
        self._budget, self._lock, self.size = budget, threading.Lock(), 0
        with budget.writing():
            self._file = budget.new_file()
        weakref.finalize(self, _discard, self._file)

    def append(self, data: bytes | memoryview) -> slice:
        """Write the data, and return its place in the file."""
        with self._lock, self._budget.writing():
            start = self._file.seek(self.size)
            self._file.write(data)
            self.size += memoryview(data).nbytes
            memory.check_size(self._file, self.size)
            return slice(start, self.size)

    def read(self, place: slice) -> bytes:
        with self._lock:
            self._file.seek(place.start)
            return self._file.read(place.stop - place.start)

    def mapped(self, dtype: DTypeLike) -> Array:
        with self._budget.writing():
            return self._budget.mapped(self._file, dtype)


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing tries again a write whose failure has been reported
        file.close()


_shared_files = weakref.WeakValueDictionary[memory.Budget, _SpillFile]()


def _shared_file(budget: memory.Budget) -> _SpillFile:
    """With a file for each spool, a folder of many texts would use up the descriptors."""
    file = _shared_files.get(budget)
    if file is None or file.size >= _SHARED_FILE_SIZE:
        file = _shared_files[budget] = _SpillFile(budget)
    return file


class ArraySpool:
    """It collects the parts of one flat array."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._budget = memory.budget.get()
        self._file: _SpillFile | None = None
        self._dtype, self._parts, self._held = dtype, [np.empty(0, dtype)], 0
        self.size = 0

    def append(self, part: Array) -> None:
        self._parts.append(np.ascontiguousarray(part, self._dtype))
        self.size, self._held = self.size + len(part), self._held + self._parts[-1].nbytes
        if self._budget and (self._file or self._held >= memory.WORTH_A_FILE):
            self._file = self._file or _SpillFile(self._budget)
            for held in self._parts:
                self._file.append(held.data)
            self._parts.clear()

    def whole(self) -> Array:
        """Nothing may be appended afterwards."""
        if self._file is None:
            parts, self._parts = self._parts, []
            return np.concatenate(parts)
        file, self._file = self._file, None
        return file.mapped(self._dtype)


class Spool(Sequence[Item]):
    """It holds any items, and is quickest when read in order. It writes `batch` at once."""

    def __init__(self, items: Iterable[Item] = (), *, batch: int = 20_000) -> None:
        self._budget, self._batch = memory.budget.get(), batch
        self._written: list[tuple[_SpillFile, slice]] = []
        self._items: list[Item] = []  # those after the last batch
        self._last_read: tuple[int, list[Item]] = -1, []
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        self._items.append(item)
        if self._budget and len(self._items) == self._batch:
            data, self._items = pickle.dumps(self._items), []
            file = _shared_file(self._budget)
            self._written.append((file, file.append(data)))

    def __len__(self) -> int:
        return self._batch * len(self._written) + len(self._items)

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(map(self._read, range(len(self._written) + 1)))

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> "Spool[Item]": ...
    def __getitem__(self, place: int | slice) -> "Item | Spool[Item]":
        if isinstance(place, slice):
            return Spool(islice(self, *place.indices(len(self))), batch=self._batch)
        place = range(len(self))[place]
        number = min(place // self._batch, len(self._written))
        return self._read(number)[place - number * self._batch]

    def _read(self, number: int) -> list[Item]:
        if number == len(self._written):
            return self._items
        if self._last_read[0] != number:
            file, place = self._written[number]
            self._last_read = number, pickle.loads(file.read(place))  # only ever our own bytes
        return self._last_read[1]
