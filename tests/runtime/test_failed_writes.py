"""Writes that fail or are cut short, limits of the system, and several writers at once."""

import errno
import io
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import numpy as np
import openpyxl
import psutil
import pytest

import motjuste
from motjuste.core.errors import InputError, StorageError
from motjuste.formats.exports import xlsx
from motjuste.formats.files.access import files_in, write_file
from motjuste.formats.storage import folder as folders
from motjuste.runtime import memory
from motjuste.runtime.blocks import joined
from motjuste.runtime.spools import Spool
from motjuste.training.stages import Stages

resource = pytest.importorskip("resource", reason="Windows has no such limits")

FORMAT = folders.FolderFormat("model", "model.json", version=1, command="train")


def save(path, value, force=True):
    arrays = {"a": np.full(900, value), "b": np.full((3, 2), value, order="F"), "c": np.empty(0)}
    FORMAT.write(path, {"value": value}, arrays, force=force)


def stored(path):
    with FORMAT.read(path) as (settings, arrays):
        assert {*arrays["a"], *arrays["b"].flat} == {settings["value"]}
        return settings["value"]


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class Faulty(io.FileIO):
    """One write, counted over all files, fails or loses its last byte without a word."""

    def write(self, data):
        if next(self.writes) != self.turn:
            return super().write(data)
        if self.is_silent:
            return super().write(data[:-1]) + 1
        raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("is_silent", [False, True])
@pytest.mark.parametrize(
    ("write", "least"),
    [
        (lambda folder: save(folder / "old", 2), 6),
        (lambda folder: save(folder / "new", 2), 6),
        (lambda folder: write_file(folder / "old.tsv", [b"one", b"two"]), 2),
    ],
    ids=["old folder", "new folder", "file"],
)
def test_each_write_fails_in_turn(tmp_path, monkeypatch, write, least, is_silent):
    def faulty_open(path, mode="r", *arguments, **settings):
        return Faulty(path, "w") if mode == "wb" else real_open(path, mode, *arguments, **settings)

    save(tmp_path / "old", 1)
    write_file(tmp_path / "old.tsv", [b"old"])
    before, real_open = snapshot(tmp_path), Path.open
    monkeypatch.setattr(Path, "open", faulty_open)
    for turn in count():
        Faulty.writes, Faulty.turn, Faulty.is_silent = count(), turn, is_silent
        try:
            write(tmp_path)
        except StorageError:
            assert snapshot(tmp_path) == before
        else:
            break
    assert least <= turn == next(Faulty.writes)


@pytest.mark.parametrize("step", ["rename", "replace"])
def test_a_failed_rename_leaves_the_folder_as_it_was(tmp_path, monkeypatch, step):
    def refuse(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    save(tmp_path, 1)
    before = snapshot(tmp_path)
    monkeypatch.setattr(Path, step, refuse)
    with pytest.raises(StorageError, match="No space"):
        save(tmp_path, 2)
    assert snapshot(tmp_path) == before


def under_limit(name, most, work):
    limit = getattr(resource, name)
    soft, hard = resource.getrlimit(limit)
    resource.setrlimit(limit, (most, hard))
    try:
        return work()
    finally:
        resource.setrlimit(limit, (soft, hard))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "write",
    [
        lambda folder: save(folder, 2),
        lambda folder: memory.zeros(900, np.int64),
        lambda folder: joined([np.arange(900)], np.int64),
        lambda folder: Spool(["word" * 1800], batch=1),
    ],
)
def test_a_limit_on_file_size(tmp_path, monkeypatch, write):
    monkeypatch.setattr(memory, "WORTH_A_FILE", 1)
    save(tmp_path, 1)
    with memory.limited("9TB", tmp_path), pytest.raises(StorageError, match="ulimit -f"):
        under_limit("RLIMIT_FSIZE", 7000, lambda: write(tmp_path))
    assert stored(tmp_path) == 1


def test_a_checkpoint_that_is_cut_short_is_not_kept(tmp_path, monkeypatch):
    warnings = []
    monkeypatch.setattr("motjuste.training.stages.WORTH_KEEPING", 0)
    monkeypatch.setattr(
        "motjuste.training.stages.log.warning", lambda *parts: warnings.append(parts)
    )
    stages, arrays = Stages(tmp_path, "key"), {"a": np.arange(900)}
    assert under_limit("RLIMIT_FSIZE", 7000, lambda: stages.run("x", lambda: arrays)) is arrays
    assert (len(warnings), snapshot(tmp_path)) == (1, {})


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_standard_output_that_is_cut_short(toy_folder, tmp_path, unbuffered):
    script = """
import resource
from motjuste.cli.main import main
resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))
main()"""
    with (tmp_path / "out").open("wb") as output:
        done = subprocess.run(
            [sys.executable, "-c", script, "export", "-m", toy_folder, "--to", "tsv"],
            stdout=output,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        )
    (line,) = done.stderr.splitlines()
    assert (done.returncode, b"File too large" in line) == (1, True)


def test_a_workbook_needs_no_disk(monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 2)
    rows = [("=1+1", 0.5), (" <a> & b\r\n", 2), ("#N/A", 1e-7)]
    data = under_limit("RLIMIT_FSIZE", 0, lambda: xlsx.format_workbook("T", rows))
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert [list(sheet.values) for sheet in book] == [rows[:2], rows[2:]]
    assert (book["T"]["A1"].data_type, book["T"]["A1"].quotePrefix) == ("s", True)


def test_models_and_spills_hold_no_descriptor_each(toy_folder, tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "WORTH_A_FILE", 1)
    before = psutil.Process().num_fds()
    with memory.limited("9TB", tmp_path):
        models = [motjuste.load(toy_folder) for _ in range(5)]
        arrays = [(memory.copied(np.arange(n)), joined([np.arange(n)], int)) for n in range(1, 30)]
        spools = [Spool(range(n), batch=2) for n in range(30)]
    assert psutil.Process().num_fds() <= before + 1
    assert all(model.select("Je vais prendre ma décision.") for model in models)
    assert all(one.tolist() == other.tolist() == [*range(len(one))] for one, other in arrays)
    assert [*map(list, spools)] == [[*range(n)] for n in range(30)]


@pytest.mark.parametrize(
    ("number", "remedy"),
    [(errno.EMFILE, "ulimit -n"), (errno.EACCES, "permissions"), (errno.ENOMEM, "memory")],
)
def test_a_sound_model_is_never_called_damaged(cli, toy_folder, monkeypatch, number, remedy):
    def refuse(*arguments, **settings):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("motjuste.formats.storage.npy.FileMap", refuse)
    outcome = cli("select", "x", "-m", toy_folder)
    assert outcome.failed(1, "cannot open the model", remedy)
    assert "damaged" not in outcome.err


def test_a_folder_that_cannot_be_read_is_not_passed_over(tmp_path, monkeypatch):
    def iterdir(path):
        if path.name == "private":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path)

    real = Path.iterdir
    (tmp_path / "private").mkdir()
    (tmp_path / "a.txt").write_text("a")
    monkeypatch.setattr(Path, "iterdir", iterdir)
    with pytest.raises(InputError, match=r"private .*permissions"):
        files_in(tmp_path)


def test_a_folder_that_is_replaced_while_it_opens_gives_the_new_one(tmp_path, monkeypatch):
    def replacing(*arguments):
        monkeypatch.undo()
        save(tmp_path, 2)
        save(tmp_path, 1)
        return folders.map_array(*arguments)

    save(tmp_path, 1)
    monkeypatch.setattr(folders, "map_array", replacing)
    assert stored(tmp_path) == 1


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("name", ["new", "."])
def test_saves_at_once(tmp_path, name, force):
    def attempt(value):
        together.wait()
        try:
            save(tmp_path / name, value, force)
        except StorageError as error:
            return str(error)
        return stored(tmp_path / name)

    together = threading.Barrier(4)
    with ThreadPoolExecutor(4) as pool:
        refusals = [o for o in pool.map(attempt, range(4)) if isinstance(o, str)]
    assert ["already exists" in refusal for refusal in refusals] == ([] if force else [True] * 3)
    assert len([*(tmp_path / name).iterdir()]) == 2
    assert not [*tmp_path.rglob(".motjuste*")]


def test_arrays_that_cannot_be_deleted_go_at_a_later_save(tmp_path, monkeypatch):
    save(tmp_path, 1)
    with monkeypatch.context() as as_on_windows:
        as_on_windows.setattr(folders.shutil, "rmtree", lambda *arguments, **settings: None)
        save(tmp_path, 2)
    assert stored(tmp_path) == 2
    save(tmp_path, 3)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["arrays-3", "model.json"]
