"""Map a file into memory without keeping a descriptor open.

Python's `mmap` keeps one for each map, and macOS allows a process 256. Only Python 3.13 can be told
not to, so on Unix the C library is called directly. Windows has handles to spare.
"""

import ctypes
import mmap
import os
import sys
import weakref
from ctypes import c_int, c_int64, c_size_t, c_void_p
from typing import IO

import numpy as np

from motjuste.core.arrays import Array

if sys.platform != "win32":
    _LIBC = ctypes.CDLL(None, use_errno=True)
    _MAP = getattr(_LIBC, "mmap64", _LIBC.mmap)  # the one whose offset has 64 bits
    _MAP.argtypes, _MAP.restype = [c_void_p, c_size_t, c_int, c_int, c_int, c_int64], c_void_p
    _LIBC.munmap.argtypes = [c_void_p, c_size_t]
    _LIBC.madvise.argtypes = [c_void_p, c_size_t, c_int]


class FileMap:
    """It maps all of a file, which must not be empty, and lasts while any array uses it."""

    def __init__(self, file: IO[bytes], *, writable: bool) -> None:
        self._size = os.fstat(file.fileno()).st_size
        if sys.platform == "win32":
            access = mmap.ACCESS_WRITE if writable else mmap.ACCESS_READ
            self._pages = np.frombuffer(mmap.mmap(file.fileno(), 0, access=access), np.uint8)
            self._address = self._pages.ctypes.data
        else:
            protection = mmap.PROT_READ | (mmap.PROT_WRITE if writable else 0)
            self._address = _MAP(None, self._size, protection, mmap.MAP_SHARED, file.fileno(), 0)
            if self._address == c_void_p(-1).value:
                raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
            # Threads may still read the pages while Python exits.
            weakref.finalize(self, _LIBC.munmap, self._address, self._size).atexit = False
        self.__array_interface__ = {
            "version": 3,
            "shape": (self._size,),
            "typestr": "|u1",
            "data": (self._address, not writable),
        }

    def as_bytes(self) -> Array:
        return np.asarray(self)

    def release(self) -> None:
        """Free the memory. Nothing is lost: the pages come back from the file when touched."""
        if sys.platform != "win32":
            _LIBC.madvise(self._address, self._size, mmap.MADV_DONTNEED)
