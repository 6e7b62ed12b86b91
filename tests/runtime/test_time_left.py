from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import pytest
from conftest import write_lines

from motjuste.cli import glossing_progress, main, terminal

SENTENCES = [f"Elle habite ici depuis {years} ans." for years in range(350)]


@pytest.fixture
def tasks(monkeypatch):
    """Each task that a command has shown: its description, its total, and its reports."""
    shown = []

    @contextmanager
    def display(description, total):
        shown.append((description, total, reports := []))
        yield reports.append

    monkeypatch.setattr(main, "progress_bar", display)
    return shown


@pytest.mark.parametrize(
    ("elapsed", "done", "total", "said"),
    [
        (10, 25, 100, "about 30 s left"),
        (60, 10, 100, "about 9 min left"),
        (10, 0, 100, ""),
        (10, 100, 100, ""),
        (10, 25, None, ""),
    ],
)
def test_the_time_left_follows_the_pace_so_far(elapsed, done, total, said):
    assert terminal.time_left(elapsed, done, total) == said


def test_a_log_is_told_of_progress_now_and_then(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=count(0, 6).__next__))
    with terminal.progress_bar("Reading", 20) as advance:
        for _ in range(20):
            advance(1)
    *told, last = capsys.readouterr().err.splitlines()
    assert told == ["Reading: 10%, about 2 min left", "Reading: 60%, about 48 s left"]
    assert last == "Reading: 132 s"


@pytest.mark.parametrize("output", ["text", "html"])
def test_select_counts_the_sentences_of_a_file(cli, tmp_path, tasks, output):
    assert cli("select", "-i", write_lines(tmp_path / "a.txt", SENTENCES), "--to", output).out
    assert tasks == [("Glossing sentences", 350, [100, 250])]


def test_a_file_too_long_to_read_ahead_has_no_total(cli, tmp_path, tasks, monkeypatch):
    monkeypatch.setattr(glossing_progress, "_MOST_BATCHES", 2)
    lines = [f"Elle habite ici depuis {years} ans." for years in range(2_700)]
    outcome = cli("select", "-i", write_lines(tmp_path / "a.txt", lines), "--to", "jsonl")
    assert len(outcome.records) == 2_700
    assert tasks == [("Glossing sentences", None, [100, 2_500, 100])]


def test_a_short_file_shows_no_progress(cli, tmp_path, tasks):
    assert cli("select", "-i", write_lines(tmp_path / "a.txt", SENTENCES[:3])).out
    assert tasks == []
