"""Vectors of words on their own, kept in memory and in the user's cache so that each is made once.

A novel has thousands of distinct lemmas and rare translations, and encoding them takes nearly as
long as encoding its sentences. The cache knows a word only by a hash, so it lists no one's text.
"""

import hashlib
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import numpy as np

from motjuste.core.arrays import Array

_MOST_IN_MEMORY = 30_000
_MOST_STORED = 100_000  # words; the default encoder's then take up to 200 MB
_PATIENCE = 1.0  # seconds to wait for another process, after which encoding is quicker
_TABLE = "CREATE TABLE IF NOT EXISTS vectors (word BLOB PRIMARY KEY, vector BLOB)"


class KeptVectors:
    """`encode` gives an array of `shape` for each word. `path` must be its own."""

    def __init__(
        self, encode: Callable[[Sequence[str]], Array], shape: tuple[int, ...], path: Path
    ) -> None:
        self._encode, self._shape, self._path = encode, shape, path
        self._known: dict[str, bytes] = {}

    def __call__(self, words: Sequence[str]) -> Array:
        if len(known := self._known) > _MOST_IN_MEMORY:
            known = self._known = {}
        if new := [word for word in dict.fromkeys(words) if word not in known]:
            found = self._read(new)
            if lacking := [word for word in new if word not in found]:
                vectors = self._encode(lacking).astype(np.float16)
                made = dict(zip(lacking, map(np.ndarray.tobytes, vectors), strict=True))
                self._write(made)
                found |= made
            known.update(found)
        joined = np.frombuffer(b"".join(map(known.__getitem__, words)), np.float16)
        return joined.astype(np.float32).reshape(-1, *self._shape)

    def _read(self, words: Sequence[str]) -> dict[str, bytes]:
        found, size = {}, np.zeros(self._shape, np.float16).nbytes
        with suppress(OSError, sqlite3.Error), self._opened() as store:
            for word in words:
                query = "SELECT vector FROM vectors WHERE word = ? AND length(vector) = ?"
                if row := store.execute(query, [_hash(word), size]).fetchone():
                    found[word] = row[0]
        return found

    def _write(self, vectors: dict[str, bytes]) -> None:
        """A cache that cannot be written costs only time, and its other users report it."""
        rows = [(_hash(word), vector) for word, vector in vectors.items()]
        with suppress(OSError, sqlite3.Error), self._opened() as store:
            store.executemany("REPLACE INTO vectors VALUES (?, ?)", rows)
            oldest = "DELETE FROM vectors WHERE rowid <= (SELECT max(rowid) FROM vectors) - ?"
            store.execute(oldest, [_MOST_STORED])

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        """Each use has a connection of its own, since threads and forks cannot share one."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with closing(sqlite3.connect(self._path, _PATIENCE)) as store, store:
                store.execute(_TABLE)
                yield store
        except sqlite3.OperationalError:  # The file is busy, or the disk is full.
            raise
        except sqlite3.DatabaseError:  # The file is damaged, and the next use makes a new one.
            self._path.unlink(missing_ok=True)
            raise


def _hash(word: str) -> bytes:
    return hashlib.blake2b(word.encode(errors="surrogatepass"), digest_size=12).digest()
