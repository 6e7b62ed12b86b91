"""Running text on a terminal."""

import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from motjuste.cli.interlinear import format_interlinear
from motjuste.core.record import Record
from motjuste.selection.batches import Batch
from motjuste.selection.selector import Selector

WORDS = ["ma", "valise", "l'ici", "prendre", "Zorglub,", "« ici »", "語", "12", "\x1b"]


def plain(text):
    return re.sub(r"\x1b\[\d+m", "", text)


@settings(deadline=None, max_examples=40)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=30), st.integers(30, 80))
def test_glosses_stand_under_their_words_and_no_text_is_lost(toy_model, words, width):
    text = " ".join(words)
    choices = Selector(toy_model._contents, words="content").select(Batch([Record(text)]))
    (block,) = format_interlinear(choices, "fr", width)
    lines = block.splitlines()
    assert "".join("".join(line.split()) for line in lines if "\x1b" not in line) == "".join(
        text.replace("\x1b", "\ufffd").split()
    )
    for above, below in zip(lines, map(plain, [*lines[1:], ""]), strict=True):
        if "\x1b" not in above:
            assert cell_len(above) <= width
            columns = [cell_len(above[: match.start()]) for match in re.finditer("valise", above)]
            assert all(below[column:].startswith("suitcase") for column in columns)


@pytest.mark.parametrize(
    ("arguments", "is_running_text"),
    [
        (["Ma valise. Ma voiture."], True),
        (["Ma valise."], False),
        (["Ma valise. Ma voiture.", "--explain"], False),
        (["Ma valise. Ma ספר."], False),
    ],
)
def test_when_a_terminal_shows_running_text(
    cli, toy_folder, monkeypatch, arguments, is_running_text
):
    assert "→" in cli("select", "-m", toy_folder, *arguments).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    out = cli("select", "-m", toy_folder, *arguments).out
    assert "suitcase" in out
    assert ("→" not in out) == is_running_text
