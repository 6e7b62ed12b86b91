import json
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import item, jsonl

from motjuste.evaluation.items import summarise
from motjuste.evaluation.scores import Judgements

SHARED = Path(__file__).parents[3] / "shared"
ITEMS = [
    item("Je vais prendre ma décision.", "prendre", gold={"make": 3, "reach": 1}),
    item("Je vais prendre ma voiture.", "prendre", gold={"take": 1}),
    item("Je vais prendre ma valise.", "prendre", gold={"grab": 1}),
    item("Un zèbre.", "zèbre", gold={"zebra": 1}),
    item("Sans prendre.", "prendre"),
    {"text": "Rien à prendre."},
]


def test_the_four_measures(cli, toy_folder):
    result = cli("evaluate", "-", "-m", toy_folder, "--json", stdin=jsonl(ITEMS))
    (found,) = result.records
    expected = {"words": 4, "accuracy": 50, "applicability": 75, "precision": 66.67, "best": 43.75}
    assert found["methods"]["questions"].items() >= expected.items()
    (pair,) = (
        p for p in found["comparisons"] if (p["method"], p["baseline"]) == ("questions", "prior")
    )
    assert pair["accuracy_difference"] == 25
    assert "not scored: 1" in result.err
    assert "questions - prior" in cli("evaluate", "-", "-m", toy_folder, stdin=jsonl(ITEMS)).out


def test_items_need_labels(cli, toy_folder):
    assert cli("evaluate", "-", "-m", toy_folder, stdin=jsonl(ITEMS[-2:])).failed(1, '"gold"')


def judgements(right, sentences=range(400)):
    return Judgements.of(
        ["a" if n < right else "b" for n in range(400)], [{"a": 1}] * 400, sentences
    )


def test_intervals_match_the_binomial_and_widen_when_words_share_sentences():
    runs = {"apart": judgements(200), "together": judgements(200, [n // 4 for n in range(400)])}
    for name, half_width in (("apart", 4.9), ("together", 9.8)):
        interval = summarise({name: runs[name]}, 0)["methods"][name]["intervals"]["accuracy"]
        assert interval == pytest.approx([50 - half_width, 50 + half_width], abs=0.8)


def test_a_paired_comparison_sees_what_overlapping_intervals_hide():
    same, better, _ = summarise(
        {"a": judgements(200), "b": judgements(200), "c": judgements(212)}, 0
    )["comparisons"]
    assert (same["accuracy_difference"], same["p_value"]) == (0, 1)
    assert better["interval"][0] > 0
    assert better["p_value"] < 0.01


@pytest.mark.parametrize(("sentences", "chance"), [(1, 1), (2, 0.5), (5, 0.0625)])
def test_a_few_sentences_may_all_agree_by_chance(sentences, chance):
    groups = [n % sentences for n in range(400)]
    (pair,) = summarise({"a": judgements(0, groups), "b": judgements(400, groups)}, 0)[
        "comparisons"
    ]
    assert (pair["accuracy_difference"], pair["p_value"]) == (100, chance)


@pytest.mark.skipif(not SHARED.exists(), reason="the reference scorer is not in ../shared")
def test_agreement_with_the_reference_scorer(cli, tmp_path):
    items = SHARED / "data/items/hansard.fr-en.jsonl"
    settings = ["--method", "questions", "--min-probability", "0.7"]
    output = tmp_path / "output.jsonl"
    output.write_text(
        cli("select", "--from", "jsonl", *settings, stdin=items.read_bytes()).out, "utf-8"
    )
    command = [sys.executable, SHARED / "bench/score.py", "items", items, output]
    reference = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    (found,) = cli("evaluate", items, "--json", *settings).records
    assert found["methods"]["questions"].items() >= reference.items()
