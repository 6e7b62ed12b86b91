"""Work in blocks, spilling under a budget, and jobs side by side."""

import errno
import logging
import os
import threading
import time
from collections import Counter

import numpy as np
import psutil
import pytest
import scipy.sparse
from conftest import assert_same, conllu, toy_pairs, write_lines
from hypothesis import given, settings
from hypothesis import strategies as st

import motjuste
from motjuste.core.arrays import row_numbers, starts_of
from motjuste.formats.parallel.reader import read_parallel
from motjuste.methods.combined.ranker.training import most_important
from motjuste.runtime import blocks, memory, progress
from motjuste.runtime.spools import Spool
from motjuste.runtime.workers import core_count, in_processes, side_by_side
from motjuste.statistics.groups import grouped
from motjuste.statistics.matrices import added, row_totals, transposed
from motjuste.statistics.pairs import count_keys, merge_counts

quickly = settings(max_examples=40, deadline=None, derandomize=True, database=None)
numbers = st.lists(st.integers(0, 9), max_size=40).map(lambda own: np.array(own, np.int32))


@pytest.fixture(scope="class")
def cramped(tmp_path_factory):
    """Blocks of four, and every array in a file."""
    with pytest.MonkeyPatch.context() as patch, memory.limited("9TB", tmp_path_factory.mktemp("x")):
        patch.setattr(blocks, "BLOCK", 4)
        patch.setattr(memory, "WORTH_A_FILE", 1)
        yield


@pytest.mark.usefixtures("cramped")
class TestAgainstPlainVersions:
    @quickly
    @given(numbers)
    def test_rows(self, sizes):
        starts = starts_of(sizes // 2)
        assert blocks.rows_of(starts).tolist() == row_numbers(starts).tolist()
        rows = [row for run in blocks.runs(starts) for row in range(run.start, run.stop)]
        assert rows == list(range(len(sizes)))

    @quickly
    @given(numbers, numbers)
    def test_groups(self, first, second):
        groups = grouped([first - 1, second - 1], 9)
        for word in range(9):
            plain = [n for layer in (first, second) for n, w in enumerate(layer) if w - 1 == word]
            assert groups.of(word).tolist() == plain

    @quickly
    @given(st.lists(numbers, max_size=9))
    def test_merged_counts(self, shards):
        keys = [shard.astype(np.int64) * (n % 3 + 1) for n, shard in enumerate(shards)]
        plain = Counter(key for own in keys for key in own.tolist())
        assert [*zip(*merge_counts(map(count_keys, keys)), strict=True)] == sorted(plain.items())

    @quickly
    @given(numbers, st.integers(0, 45))
    def test_pruning(self, values, most):
        plain = sorted(np.argsort(-values, kind="stable")[:most])
        assert most_important(values.astype(np.float32), most).tolist() == plain

    def test_matrices(self):
        one, other = np.random.default_rng(0).poisson(0.5, (2, 9, 7)).astype(np.float32)
        total = added(*map(scipy.sparse.csr_array, (one, other)))
        assert (transposed(total).toarray() == (one + other).T).all()
        assert (row_totals(total) == (one + other).sum(axis=1)).all()

    def test_a_spool_is_read_as_often_as_needed(self):
        lines = [f"line\n{n}\ud800" for n in range(11)]
        spool = Spool(lines, batch=3)
        assert [spool[n] for n in (9, 0, 4, -1)] == [lines[n] for n in (9, 0, 4, -1)]
        assert (len(spool), list(spool[2:10])) == (11, lines[2:10])
        assert [*zip(spool, spool, strict=True)] == [*zip(lines, lines, strict=True)]


@pytest.mark.parametrize("has_links", [False, True])
def test_a_budget_changes_nothing_in_the_model(tmp_path, monkeypatch, has_links):
    pairs = list(toy_pairs())
    parsed = conllu("we/PRON/2/nsubj take/VERB/0/root cars=car/NOUN/2/obj") * 200
    entries = ["prendre\ttake", "prendre\tmake", "ma voiture\tmy car", "photographie\tpicture"]
    inputs = {
        "parallel": [write_lines(tmp_path / "pairs", map(" ||| ".join, pairs))],
        "links": [write_lines(tmp_path / "links", ["1-1 2-2 4-4"] * len(pairs))] * has_links,
        "dictionary": write_lines(tmp_path / "words.tsv", entries),
        "target_text": write_lines(tmp_path / "more.conllu", [parsed]),
    }
    plain, files, mapped = motjuste.train("fr", "en", **inputs), [], memory.Budget.mapped

    def counted(budget, file, dtype):
        budget.release()
        files.append(file)
        return mapped(budget, file, dtype)

    monkeypatch.setattr(blocks, "BLOCK", 777)
    monkeypatch.setattr(memory, "WORTH_A_FILE", 500)
    monkeypatch.setattr(memory.Budget, "mapped", counted)
    spilling = motjuste.train("fr", "en", **inputs, memory="9TB", checkpoints=tmp_path / "out/kept")
    assert_same(spilling, plain)
    assert len(files) > 100
    assert {path.name for path in tmp_path.iterdir()} - {"out"} == {
        "pairs", "links", "words.tsv", "more.conllu"
    }  # fmt: skip


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux is known to let pages go at once")
def test_pages_are_let_go_when_room_is_short_and_lose_nothing(tmp_path, monkeypatch):
    def is_resident():
        return psutil.Process().memory_info().shared - before > array.nbytes / 2

    before = psutil.Process().memory_info().shared
    with memory.limited("9TB", tmp_path):
        array = memory.copied(np.arange(10_000_000))
        assert is_resident()
        monkeypatch.setattr(memory, "_FULL", 0)
        assert any(not is_resident() or time.sleep(0.1) for _ in range(300))
    assert (array == np.arange(10_000_000)).all()


def test_a_budget_that_cannot_be_kept_is_reported(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(memory, "LEAST_BUDGET", 1)
    with caplog.at_level(logging.WARNING), memory.limited("1MB", tmp_path):
        assert any("over the budget" in caplog.text or time.sleep(0.1) for _ in range(300))
        assert core_count(8) == 1


@pytest.mark.parametrize(
    ("size", "expected"),
    [("4GB", 4e9), ("4g", 4e9), (" 1.5 GiB", 3 << 29), ("1500M", 15e8), (2 << 30, 2 << 30)],
)
def test_sizes(size, expected):
    assert memory.parse_size(size) == expected


@pytest.mark.parametrize("size", ["4", "200MB", "plenty", "-4GB", "", "4GBit"])
def test_a_wrong_size(cli, toy_files, tmp_path, size):
    command = ["train", "-s", "fr", "-t", "en", "-o", tmp_path / "m", "--parallel", *toy_files]
    assert cli(*command, f"--memory={size}").failed(2, "1GB or more")


def test_a_full_disk(cli, toy_files, tmp_path, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(memory, "WORTH_A_FILE", 500)
    monkeypatch.setattr(os, "posix_fallocate", refuse, raising=False)
    command = ["train", "-s", "fr", "-t", "en", "-o", tmp_path / "m", "--parallel", *toy_files]
    assert cli(*command, "--memory", "9TB").failed(1, "cannot spill", str(tmp_path), "No space")


def test_a_table_is_read_the_same_from_a_spool(tmp_path):
    lines = ["Title", "French\tEnglish", *(f'"mot {n}\t"word" {n}' for n in range(20_003))]
    path = write_lines(tmp_path / "pairs.tsv", lines)
    plain = read_parallel(path, ("fr", "en"), None, None)
    with memory.limited("9TB", tmp_path):
        spilt = read_parallel(path, ("fr", "en"), None, None)
    assert (spilt.sources[-2], spilt.targets[-2]) == ('"mot 20002', '"word" 20002')
    assert [*map(list, spilt[:2])] == [*map(list, plain[:2])]


def test_a_failure_ends_the_job_beside_it():
    begun, steps = threading.Event(), []

    def long():
        with progress.task("Long") as advance:
            for step in range(3_000):
                begun.set()
                time.sleep(0.01)
                advance(1)
                steps.append(step)

    def failing():
        begun.wait()
        raise motjuste.MotjusteError("no")

    with pytest.raises(motjuste.MotjusteError):
        side_by_side([long, failing, long], 2)
    assert len(steps) < 3_000
    assert side_by_side([lambda: 1, lambda: 2, lambda: 3], 2) == [1, 2, 3]


@pytest.mark.parametrize("loads_much", [False, True])
def test_on_one_core_only_work_that_loads_much_gets_a_process(tmp_path, loads_much):
    with memory.limited("1GB", tmp_path):
        places = in_processes(lambda _: os.getpid(), range(2), 1, loads_much=loads_much)
        assert (os.getpid() not in list(places)) == loads_much
