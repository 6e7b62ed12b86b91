"""Transfer takes a unit's first candidate, so an empty one there deletes the word."""

import re
import shutil

import pytest
from conftest import write_lines
from test_apertium_pipelines import MODES, needs_apertium, shell
from test_apertium_stream import CAR, DECISION, MAKE, PRENDRE, filtered

import motjuste

END = "^.<sent>/.<sent>$\n"


@pytest.mark.parametrize(
    ("unit", "left"),
    [
        ("^le<det>//the<det>$", "^le<det>/the<det>$"),
        ("^Le<det>/<det>//The<det>$", "^Le<det>/The<det>$"),
        ("^zork<n>//frob<n>$", "^zork<n>/frob<n>$"),
        ("^zork<n>//frob<n>/quux<n>/$", "^zork<n>/frob<n>/quux<n>/$"),
        ("^prendre<vblex><inf>//take<vblex><inf>/make<vblex><inf>$", MAKE),
        ("^pas<adv>/not<adv>/$", "^pas<adv>/not<adv>/$"),
        ("^ne<adv>//<adv>$", "^ne<adv>//<adv>$"),
    ],
)
def test_no_translation_is_left_behind_an_empty_candidate(toy_model, unit, left):
    assert filtered(toy_model, unit + DECISION) == left + DECISION


def test_an_unsure_filter_and_overrides_keep_the_word(cli, toy_folder, tmp_path):
    command = ["select", "--from", "apertium", "-m", toy_folder]
    stream = PRENDRE.replace("/", "//", 1) + CAR
    assert cli(*command, "--min-probability", 1, stdin=stream).out == PRENDRE + CAR
    for translation, left in (("make", MAKE), ("grab", "/take<vblex><inf>$")):
        overrides = write_lines(tmp_path / "o.tsv", [f"prendre\t{translation}"])
        assert cli(*command, "--overrides", overrides, stdin=stream).out.endswith(left + CAR)


def test_a_lone_translation_gets_a_rule_only_after_an_empty_candidate(cli, tmp_path):
    stream = "^le<det><pl>/the<det>$ ^le<det><sg>//the<det>$ ^lit<n>/bed<n>$"
    source = write_lines(tmp_path / "s", [stream + END])
    target = write_lines(tmp_path / "t", ["the bed"])
    model = motjuste.train("fr", "en", source_text=source, target_text=target, methods="combined")
    model.save(tmp_path / "model")
    rules = cli("export", "-m", tmp_path / "model", "--to", "lrx").out
    assert re.findall('<select lemma="(.*?)"', rules) == ["the"]


@needs_apertium
def test_exported_rules_with_empty_candidates_and_unknown_words(cli, toy_folder, tmp_path):
    overrides = write_lines(tmp_path / "o.tsv", ["zork\tquux\tOslo"])
    cli("export", "-m", toy_folder, "-o", tmp_path / "r.lrx", "--overrides", overrides)
    zork, quux = "^zork<n>/frob<n>/quux<n>$", "^zork<n>/quux<n>$"
    cases = {
        "^zork<n>//frob<n>/quux<n>$": zork,
        "^zork<n>/<n>/quux<n>$": quux,
        "^prendre<v>//grab<v>$": "^prendre<v>/grab<v>$",
        "^ne<adv>/$": "^ne<adv>/$",
        f"{zork} ^*Xy/*Xy$ ^à<pr>/to<pr>$ ^Oslo<np>/Oslo<np>$": quux,
        f"{zork} ^*Oslo/*Oslo$": quux,
    }
    stream = "\0".join(case + END for case in cases)
    out = shell("lrx-comp r.lrx r.bin >&2; lrx-proc -m -z r.bin", tmp_path, stream)
    assert [part.split("$")[0] + "$" for part in out.split("\0")] == [*cases.values()]


@pytest.mark.skipif(
    not (shutil.which("lrx-comp") and (MODES / "fra-cat.mode").exists()),
    reason="lrx-comp or Apertium's fra-cat pair is not installed",
)
def test_fra_cat_keeps_its_articles(tmp_path):
    target = write_lines(tmp_path / "t", ["gat gos casa"] * 3)
    words = write_lines(tmp_path / "d.tsv", ["chien\tgos", "chien\tca"])
    model = motjuste.train("fr", "ca", target_text=target, dictionary=words, methods="combined")
    model.save(tmp_path / "model")
    shell("motjuste export -m model -o r.lrx; lrx-comp r.lrx r.bin", tmp_path)
    mode, select = (MODES / "fra-cat.mode").read_text(), "motjuste select --from apertium -m model "
    (tmp_path / "modes").mkdir()
    for stage, flags in ((select, ""), ("lrx-proc -m r.bin ", ""), (rf"\g<0>| {select}", "-z")):
        (tmp_path / "modes" / "ours.mode").write_text(re.sub(r"lrx-proc [^|]*", stage, mode))
        out = shell(f"apertium {flags} -d . ours", tmp_path, "Le chien regarde la maison.\n")
        assert re.match(r"El \w+ \w+ la casa\.", out)


def test_a_stream_that_is_not_utf8_is_warned_of_once(toy_model, caplog):
    latin = "^d\udce9cision<n>/decision<n>$"
    assert filtered(toy_model, DECISION + "\n", latin, latin) == DECISION + "\n" + latin * 2
    assert caplog.text.count("not UTF-8") == caplog.text.count("in, line 2, character 3") == 1
