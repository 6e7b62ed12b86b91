"""A folder of memory-mapped arrays under one JSON manifest: models and prepared corpora.

The manifest names the subfolder that holds the arrays. Replacing that one file is therefore what
replaces a folder's content, and any system can do that atomically.
"""

import json
import re
import shutil
import uuid
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from os import fsync
from pathlib import Path
from typing import Any

import numpy as np

from motjuste.core.arrays import Array, Arrays
from motjuste.core.errors import StorageError
from motjuste.formats.files import StrPath

_ARRAY_FOLDER = re.compile(r"arrays-\d+")
_SCRATCH = re.compile(r"\.motjuste-[0-9a-f]{32}")
_ARRAY_NAME = re.compile(r"\w+(\.\w+)*")


@dataclass(frozen=True)
class FolderFormat:
    kind: str  # as messages call it
    manifest: str  # file name
    version: int
    command: str  # that makes one

    def holds(self, path: StrPath) -> bool:
        return (Path(path) / self.manifest).is_file()

    def check_destination(self, path: StrPath, *, force: bool) -> None:
        """Refuse now what `write` would refuse after hours of work."""
        folder = Path(path)
        with self._writing(folder):
            if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
                if not self._is_ours(folder):
                    raise StorageError(
                        f"{folder} exists and is no {self.kind}; choose another path"
                    )
                if not force:
                    raise StorageError(f"{folder} already exists; pass --force to replace it")
            nearest = next(p for p in (folder, *folder.absolute().parents) if p.exists())
            probe = _scratch(nearest)
            probe.mkdir()
            probe.rmdir()

    def write(
        self, path: StrPath, settings: Mapping[str, Any], arrays: Arrays, *, force: bool
    ) -> None:
        self.check_destination(path, force=force)
        folder = Path(path)
        replacing = folder.exists()
        staging = _scratch(folder if replacing else folder.parent)
        subfolder = next(f"arrays-{n}" for n in count(1) if not (folder / f"arrays-{n}").exists())
        with self._writing(folder):
            try:
                self._fill(staging, subfolder, settings, arrays)
                if replacing:
                    (staging / subfolder).rename(folder / subfolder)
                    (staging / self.manifest).replace(folder / self.manifest)
                else:
                    staging.rename(folder)
            finally:
                shutil.rmtree(staging, ignore_errors=True)
        for old in folder.iterdir():
            is_left_over = _ARRAY_FOLDER.fullmatch(old.name) or _SCRATCH.fullmatch(old.name)
            if is_left_over and old.name != subfolder:  # also from a run that was killed
                shutil.rmtree(old, ignore_errors=True)

    @contextmanager
    def read(self, path: StrPath) -> Iterator[tuple[dict[str, Any], Arrays]]:
        """The settings and arrays. Whatever the caller finds missing in them counts as damage."""
        folder = Path(path)
        if not self.holds(folder):
            cause = f"it has no {self.manifest}" if folder.exists() else "it does not exist"
            raise StorageError(
                f"{folder} is not a {self.kind}: {cause}; "
                f"check the path, or make one with `motjuste {self.command}`"
            )
        try:
            manifest = json.loads((folder / self.manifest).read_bytes())
            if manifest["format"] not in range(1, self.version + 1):
                raise StorageError(
                    f"{folder} has format version {manifest['format']!r} and this motjuste reads "
                    f"up to {self.version}; upgrade motjuste"
                )
            if manifest.get("checksum", manifest["format"] == 1) not in (True, _digest(manifest)):
                raise ValueError(f"{self.manifest} has changed since it was written")
            yield manifest["settings"], _map_arrays(folder, manifest)
        except (
            OSError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            EOFError,
            RecursionError,
        ) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
            raise StorageError(
                f"the {self.kind} {folder} is damaged ({cause}); "
                f"restore a copy, or run `motjuste {self.command}` again with --force"
            ) from error

    def _is_ours(self, folder: Path) -> bool:
        # Other tools also call a file model.json, so that name alone proves nothing.
        if not folder.is_dir():
            return False
        if any(_ARRAY_FOLDER.fullmatch(entry.name) for entry in folder.iterdir()):
            return True
        return self.holds(folder) and b'"checksums"' in (folder / self.manifest).read_bytes()

    def _fill(
        self, folder: Path, subfolder: str, settings: Mapping[str, Any], arrays: Arrays
    ) -> None:
        (folder / subfolder).mkdir(parents=True)
        checksums = {}
        for name, array in arrays.items():
            path = folder / subfolder / f"{name}.npy"
            with path.open("wb") as file:
                np.save(file, array, allow_pickle=False)
                file.flush()
                fsync(file.fileno())
            checksums[name] = _checksum(path)
        manifest = {
            "format": self.version,
            "settings": settings,
            "arrays": subfolder,
            "checksums": checksums,
        }
        manifest["checksum"] = _digest(manifest)
        with (folder / self.manifest).open("w", encoding="utf-8") as text:
            text.write(json.dumps(manifest, indent=1) + "\n")
            text.flush()
            fsync(text.fileno())

    @contextmanager
    def _writing(self, folder: Path) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StorageError(
                f"cannot write the {self.kind} {folder} ({error.strerror or error}); "
                "free some space or choose another path"
            ) from error


def _digest(manifest: Mapping[str, Any]) -> str:
    """Of its content, so that line ends may change. The first manifests had none."""
    content = {name: value for name, value in manifest.items() if name != "checksum"}
    return f"{zlib.crc32(json.dumps(content, sort_keys=True).encode()):08x}"


def _scratch(parent: Path) -> Path:
    return parent / f".motjuste-{uuid.uuid4().hex}"


def _map_arrays(folder: Path, manifest: Mapping[str, Any]) -> dict[str, Array]:
    arrays = {}
    for name, checksum in manifest["checksums"].items():
        if not (_ARRAY_FOLDER.fullmatch(manifest["arrays"]) and _ARRAY_NAME.fullmatch(name)):
            raise ValueError("it names a file outside itself")
        path = folder / manifest["arrays"] / f"{name}.npy"
        if not path.is_file():
            raise ValueError(f"{path.name} is missing")
        if _checksum(path) != checksum:
            raise ValueError(f"{path.name} has changed since it was written")
        # A plain view of the map, since np.memmap makes every slice slow.
        arrays[name] = np.asarray(np.load(path, mmap_mode="r", allow_pickle=False))
    for path in (folder / manifest["arrays"]).glob("*.npy"):
        if path.stem not in arrays and _ARRAY_NAME.fullmatch(path.stem):
            raise ValueError(f"its manifest does not list {path.name}")
    return arrays


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
