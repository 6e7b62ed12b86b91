"""Bytes from a file, a compressed file, a zip archive or standard input, and bytes to a file."""

import bz2
import errno
import gzip
import io
import lzma
import os
import re
import shutil
import stat
import sys
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from select import select
from typing import IO, Any

from motjuste.core.errors import InputError, StorageError, explained
from motjuste.core.limits import LEAST_SUSPECT_SIZE, MOST_GROWTH
from motjuste.formats.files.durable import (
    create,
    locked,
    replace,
    scratch_in,
    sync_folder,
    verified,
)

StrPath = str | os.PathLike[str]

STANDARD_INPUT = "-"
ZIP = b"PK\3\4"
_BLOCK = 1 << 18
_PAUSE, _LONGEST_GATHERING = 0.001, 0.25  # seconds
_LEAST_BUFFER = 512  # bytes
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.BZ2File,
}
_DAMAGE = (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini", "lost+found")  # beside dot files
_OFFICE = ("[Content_Types].xml", "mimetype", "META-INF/container.xml")  # These mark one document.


@dataclass(frozen=True)
class Member:
    """A file inside a zip archive."""

    archive: StrPath
    name: str

    def __fspath__(self) -> str:
        return f"{os.fspath(self.archive)}/{self.name}"


@dataclass(frozen=True)
class Held:
    """A file's content in memory, with the name that messages give it."""

    name: str
    content: bytes = field(repr=False)

    def __fspath__(self) -> str:
        return self.name


def file_name(path: StrPath) -> str:
    """What messages call the file."""
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def suffix_of(path: StrPath) -> str:
    """The suffix is in small letters, and is the one before any suffix of compression."""
    return Path(re.sub(r"\.(gz|xz|bz2)$", "", os.fspath(path).lower())).suffix


def files_in(path: StrPath) -> list[StrPath]:
    """List the files of a folder or a zip archive by name. Any other file stands for itself."""
    found: list[StrPath]
    with reading(file_name(path)):
        if path == STANDARD_INPUT or isinstance(path, Member | Held):
            return [path]
        if Path(path).is_dir():
            found = [*sorted(_files_under(Path(path)))]
        elif Path(path).is_file() and _starts_as_zip(path):
            with zipfile.ZipFile(path) as archive:
                names = sorted(info.filename for info in archive.infolist() if not info.is_dir())
                check_archive(archive, file_name(path))
            if any(name in _OFFICE for name in names):
                return [path]
            found = [Member(path, n) for n in names if not _is_litter(PurePosixPath(n).parts)]
        else:
            return [path]
    if not found:
        raise InputError(f"{file_name(path)} holds no files; check the path")
    return found


def _files_under(folder: Path) -> Iterator[Path]:
    """Path.rglob would pass over a folder that it may not read, and its text would be missed."""
    with reading(str(folder)):
        for entry in folder.iterdir():
            if _is_litter((entry.name,)):
                continue
            if entry.is_file():
                yield entry
            elif entry.is_dir() and not entry.is_symlink():
                yield from _files_under(entry)


def _starts_as_zip(path: StrPath) -> bool:
    with Path(path).open("rb") as file:
        return file.read(4) in (ZIP, b"PK\5\6")  # the second is an empty archive


def _is_litter(parts: tuple[str, ...]) -> bool:
    return any(part.startswith((".", "~$")) or part in _LITTER for part in parts)


def check_archive(archive: zipfile.ZipFile, name: str) -> None:
    """zipfile never gives more than the size that an archive states.

    The members that grow too much are also judged apart, so that no picture can make up for them.
    """
    members = archive.infolist()
    for group in members, [m for m in members if m.file_size > MOST_GROWTH * m.compress_size]:
        check_growth(name, sum(m.compress_size for m in group), sum(m.file_size for m in group))


def check_growth(name: str, compressed: int, size: int) -> None:
    if size > max(LEAST_SUSPECT_SIZE, MOST_GROWTH * compressed):
        raise InputError(
            f"{name} decompresses to over {MOST_GROWTH} times its size, which no real text does; "
            "if it is sound, decompress it first"
        )


def read_blocks(path: StrPath, most: int = _BLOCK) -> Iterator[bytes]:
    """The bytes of a file, decompressed if need be."""
    name = file_name(path)
    with reading(name), ExitStack() as stack:
        raw, stored = _opened(path, stack)
        counted, size = _Counted(raw), 0
        start = raw.peek(10) if hasattr(raw, "peek") else b""
        openers = (opener for magic, opener in _COMPRESSIONS.items() if re.match(magic, start))
        source = opener(io.BufferedReader(counted)) if (opener := next(openers, None)) else raw
        # A pipe gives what it has; a file gives enough to tell its encoding by.
        read = source.read if _is_file(raw) else source.read1 if opener else partial(_arrived, raw)
        while block := read(most):
            size += len(block)
            if opener:
                check_growth(name, stored or counted.size, size)
            yield block


def is_regular_file(path: StrPath) -> bool:
    """Such a file is all there, whereas a pipe's writer may be waiting for answers."""
    return _is_file(sys.stdin) if path == STANDARD_INPUT else os.path.isfile(path)  # noqa: PTH113


def _is_file(stream: Any) -> bool:
    """On Windows a pipe also calls itself seekable."""
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:  # it has no descriptor, being in memory or in an archive
        return bool(stream.seekable())


def _arrived(pipe: Any, most: int) -> bytes:
    """Wait for something, then take all that follows without a pause.

    A writer that stops in the middle of a line has only emptied its buffer, and more will follow.
    """
    blocks = [pipe.read1(most)]
    deadline = time.monotonic() + _LONGEST_GATHERING
    with suppress(OSError, ValueError):  # select takes no pipe on Windows, and no high descriptor
        while blocks[-1] and (most := most - len(blocks[-1])) and not pipe.isatty():
            is_cut = len(blocks[-1]) >= _LEAST_BUFFER and blocks[-1][-1] not in b"\n\0"
            patience = max(_PAUSE, (deadline - time.monotonic()) * is_cut)
            if not select([pipe], [], [], patience)[0]:
                break
            blocks.append(pipe.read1(most))
    return b"".join(blocks)


def _opened(path: StrPath, stack: ExitStack) -> tuple[Any, int]:
    """Give the stream and, for a member of an archive, its compressed size."""
    if isinstance(path, Held):
        return io.BufferedReader(io.BytesIO(path.content)), 0
    if path == STANDARD_INPUT:
        return sys.stdin.buffer, 0
    if not isinstance(path, Member):
        return stack.enter_context(Path(path).open("rb")), 0
    archive = stack.enter_context(zipfile.ZipFile(path.archive))
    stored = archive.getinfo(path.name).compress_size
    try:
        return stack.enter_context(archive.open(path.name)), stored
    except RuntimeError as error:  # a password, or an unknown compression
        raise InputError(f"cannot read {file_name(path)} ({error}); unpack it first") from None


class _Counted(io.RawIOBase):
    def __init__(self, stream: Any) -> None:
        self._stream, self.size = stream, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        block = self._stream.read1(len(buffer))
        buffer[: len(block)] = block
        self.size += len(block)
        return len(block)


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{name} does not exist; check the path") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder; name a file") from None
    except (*_DAMAGE, NotImplementedError, ValueError) as error:
        raise InputError(f"{name} is damaged or cut short ({error}); get a new copy") from None
    except OSError as error:
        raise InputError(f"cannot read {name} {explained(error, 'check the file')}") from None


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        why = explained(error, "free some space or choose another path")
        raise StorageError(f"cannot write {name} {why}") from None


@contextmanager
def editing(path: Path) -> Iterator[None]:
    """Make edits take turns. The lock lies beside the file, since an edit replaces the file."""
    final = path.resolve()
    with _writing(str(path)), locked(final.parent, f".{final.name}.lock"):
        yield


def check_writable(path: StrPath) -> None:
    """Refuse now a path that `write_file` would refuse after all the work."""
    with _writing(os.fspath(path)):
        try:
            mode = Path(path).stat().st_mode
        except FileNotFoundError:
            mode = stat.S_IFREG
        if stat.S_ISDIR(mode) or os.fspath(path).endswith(("/", os.sep)):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if stat.S_ISREG(mode):
            probe = scratch_in(Path(os.path.realpath(path)).parent)
            try:
                probe.write_bytes(b"\n")  # A full disk still takes an empty file.
            finally:
                with suppress(OSError):
                    probe.unlink()
        elif not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def write_file(path: StrPath, blocks: Iterable[bytes], *, force: bool = True) -> None:
    """The old content stays whole until the new is. Without `force`, no file is replaced."""
    with _writing(file_name(path)):
        if Path(path).exists() and not Path(path).is_file():  # such as /dev/stdout
            with Path(path).open("wb") as device:
                device.writelines(blocks)
        else:
            try:
                _write_whole(Path(os.path.realpath(path)), blocks, force)
            except FileExistsError:
                raise StorageError(
                    f"{os.fspath(path)} appeared during the work and is kept; choose another path, "
                    "or add --force to replace it"
                ) from None


def _write_whole(path: Path, blocks: Iterable[bytes], force: bool) -> None:
    scratch = scratch_in(path.parent)
    try:
        with verified(scratch) as file:
            file.writelines(blocks)
        if force:
            if path.exists():
                shutil.copymode(path, scratch)
            replace(scratch, path)
        else:
            create(scratch, path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            scratch.unlink()
