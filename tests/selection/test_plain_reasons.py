"""The reasons in plain words, which `select --why` and the workbench share."""

import re
from pathlib import Path

import pytest
from conftest import item, jsonl, write_lines

import motjuste
from motjuste.model.contents import Contents
from motjuste.web.workbench import Workbench

DEMO = Path(__file__).parents[2] / "examples" / "demo.fr.txt"
DECISION, CAR = "Je vais prendre ma décision.", "Je vais prendre ma voiture."
MADE = "Usually “take”, but here “make” because of “décision”"


def reasons(outcome):
    """Give the line under each word that has one."""
    assert outcome.status == 0, outcome.err
    return dict(re.findall(r"(?m)^  (\S+) .*\n      (.*)", outcome.out))


def test_the_demo_has_plain_reasons_and_fits_a_screen(cli):
    demo = cli("select", "--why", stdin=DEMO.read_text("utf-8"))
    assert reasons(demo)["depuis"] == "Usually “since”, but here “for” because of “ans”."
    assert MADE in demo.out
    assert not re.search(r"\d\.\d|links|contributions", demo.out)
    assert len(demo.out.splitlines()) <= 45


def test_a_sure_choice_gets_reasons_only_if_it_is_unusual(cli, toy_folder, monkeypatch):
    monkeypatch.setattr("motjuste.plain_reasons._OBVIOUS", 0.5)  # Both choices then count as sure.
    assert reasons(cli("select", "--why", "-m", toy_folder, DECISION))["prendre"].startswith(MADE)
    usual = cli("select", "--why", "-m", toy_folder, CAR)
    assert "→ take" in usual.out
    assert "prendre" not in reasons(usual)


def test_a_number_can_be_a_reason(cli):
    said = reasons(cli("select", "--why", "Il pleut depuis 1998."))
    assert "because of “1998”" in said["depuis"]


def test_the_workbench_gives_the_same_sentence_in_pieces(toy_folder, tmp_path):
    bench = Workbench(Contents.open(toy_folder), tmp_path / "o.tsv", tmp_path / "known")
    why = bench.explain([CAR, DECISION], 8, 15)["why"]
    assert "".join(piece["text"] for piece in why).startswith(re.sub("[“”]", "", MADE))
    named = [(piece["text"], piece["kind"]) for piece in why if piece["kind"] != "prose"]
    assert named[:3] == [("take", "target"), ("make", "choice"), ("décision", "clue")]


def test_a_correction_is_named(cli, toy_folder, tmp_path):
    overrides = write_lines(tmp_path / "o.tsv", ["prendre\ttake"])
    said = reasons(cli("select", "--why", "-m", toy_folder, "--overrides", overrides, CAR))
    assert said["prendre"] == "This is your correction."


def test_the_translator_is_quoted(cli, tmp_path):
    motjuste.train("fr", "en", dictionary={"avocat": {"lawyer": 4, "avocado": 1}}).save(
        tmp_path / "m"
    )
    record = item("Il mange un avocat.", "avocat") | {"translation": "He eats avocados."}
    flags = "--why", "--from=jsonl", "--to=text", "-m", tmp_path / "m"
    assert reasons(cli("select", *flags, stdin=jsonl([record])))["avocat"].startswith(
        "The translator wrote “avocados” here, which gives “avocado”. "
        "The usual translation is “lawyer”."
    )


def test_with_a_dictionary_the_main_source_is_named_and_nothing_is_called_usual(cli, tmp_path):
    words = ["goupil\tfox", "goupil\ttrickster", "prendre\ttake", "prendre\tmake"]
    flags = "--why", "--no-encoder", "--dictionary", write_lines(tmp_path / "d.tsv", words)
    outcome = cli("select", *flags, "Le goupil va prendre une décision.")
    said = reasons(outcome)
    assert said["goupil"].startswith("“fox” is likelier than “trickster”, mainly because of how")
    assert said["prendre"].startswith(
        "“make” is likelier than “take”, mainly because of “décision”"
    )
    assert "usual" not in outcome.out.lower()


def test_a_choice_that_is_left_open_is_not_defended(cli):
    said = reasons(cli("select", "--why", "--min-probability=0.99", DECISION))
    assert said["prendre"] == "No translation is likely enough to be trusted here."


@pytest.mark.parametrize("flag", ["--explain", "--to=jsonl"])
def test_it_is_refused_where_it_would_have_no_effect(cli, flag):
    assert cli("select", "--why", flag, CAR).failed(2, "--why is for text")


def test_a_usual_translation_is_not_put_down_to_a_chance_neighbour(cli, tmp_path):
    words = write_lines(tmp_path / "d.tsv", ["éplucher\tpeel", "éplucher\tscrutinise"])
    text = "Son frère, assis près de la fenêtre, épluchait des pommes de terre."
    said = reasons(cli("select", "--why", "--no-encoder", "--dictionary", words, text))
    assert said["épluchait"].endswith("mainly because the model has learnt to prefer it.")
