"""Lines of text from a file, a compressed file or standard input."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from motjuste.core.errors import InputError
from motjuste.formats.encodings import check_encoding, decode

StrPath = str | os.PathLike[str]

STANDARD_INPUT = "-"
_BLOCK = 1 << 18
_COMPRESSIONS: dict[bytes, Callable[[io.BufferedReader], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.BZ2File,
}


def file_name(path: StrPath) -> str:
    """What messages call the file."""
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def read_lines(
    path: StrPath, language: str | None = None, encoding: str | None = None
) -> Iterator[str]:
    return chain.from_iterable(read_batches(path, language, encoding))


def read_batches(
    path: StrPath, language: str | None = None, encoding: str | None = None
) -> Iterator[list[str]]:
    """Lines without their endings, in batches of whatever has arrived, so a pipe never waits."""
    check_encoding(encoding)
    return split_lines(decode(read_blocks(path), file_name(path), language, encoding))


def read_blocks(path: StrPath) -> Iterator[bytes]:
    """The bytes of a file, decompressed if need be."""
    name = file_name(path)
    try:
        with ExitStack() as stack:
            if path == STANDARD_INPUT:
                raw = sys.stdin.buffer
            else:
                raw = stack.enter_context(Path(path).open("rb"))
            source = _decompressed(raw)  # type: ignore[arg-type]
            # A pipe gives what it has; a file gives enough to tell its encoding by.
            read = source.read if raw.seekable() else source.read1
            while block := read(_BLOCK):
                yield block
    except FileNotFoundError:
        raise InputError(f"{name} does not exist; check the path") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder; name a text file") from None
    except (EOFError, lzma.LZMAError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{name} is damaged or cut short ({error}); get a new copy") from None
    except OSError as error:
        raise InputError(
            f"cannot read {name} ({error.strerror or error}); check the file"
        ) from None


def _decompressed(stream: io.BufferedReader) -> io.BufferedIOBase:
    start = stream.peek(10) if hasattr(stream, "peek") else b""
    for magic, opener in _COMPRESSIONS.items():
        if re.match(magic, start):
            return opener(stream)
    return stream


def split_lines(pieces: Iterable[str]) -> Iterator[list[str]]:
    """A file has one kind of line end, so a stray CR, form feed or U+2028 never shifts a line."""
    ending = ""
    held: list[str] = []
    for piece in pieces:
        held.append(piece)
        if not ending:
            ending = "\n" if "\n" in piece else "\r" if "\r" in piece[:-1] else ""
        if ending and ending in piece:
            *lines, rest = "".join(held).split(ending)
            held = [rest]
            yield [line.strip("\r\n") for line in lines]
    if rest := "".join(held):
        yield rest.removesuffix("\r").split(ending or "\r")
