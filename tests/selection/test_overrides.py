import pytest
from conftest import choice_for, item, write_lines
from samples import workbook
from test_apertium_stream import CAR, MAKE, PRENDRE

from motjuste import MotjusteError
from motjuste.formats.tables.overrides import Override, OverridesFile

RULES = [
    "# mine",
    "prendre\tgrab",
    "prendre\tmake\tvoiture",
    "prendre\tlift\tvalise",
    "Cette voiture rouge\tthe red one",
]


@pytest.fixture
def rules(tmp_path):
    return write_lines(tmp_path / "mine.tsv", RULES)


@pytest.mark.parametrize(
    ("text", "word", "expected"),
    [
        ("Je vais prendre une décision.", "prendre", "grab"),
        ("Nous prenons les voitures.", "prenons", "make"),
        ("Ma voiture va prendre une valise.", "prendre", "lift"),
        ("Voici ma voiture. Je vais prendre ça.", "prendre", "grab"),
        ("Je vois cette voiture rouge.", "cette voiture rouge", "the red one"),
    ],
)
def test_the_most_specific_rule_wins(toy_model, rules, text, word, expected):
    for method in toy_model.methods:
        assert (
            choice_for(toy_model, text, word, overrides=rules, method=method).translation
            == expected
        )


def test_an_override_shows_in_the_explanation(toy_model, rules):
    text = "Je vais prendre ma voiture."
    choice = choice_for(toy_model, text, "prendre", overrides=rules, explain=True)
    assert choice.probability == 1
    assert "mine.tsv, line 3" in choice.evidence[0].reason
    assert [text[a:b] for a, b in choice.evidence[0].spans] == ["voiture"]


def test_an_overridden_word_is_context_across_batches(toy_model, tmp_path, monkeypatch):
    rules = write_lines(tmp_path / "mine.tsv", ["zut\tdecision"])
    records = [{"text": text, "document": 1} for text in ("Zut.", "Je vais prendre ça.")]
    together = list(toy_model.select_records(records, overrides=rules))
    assert together[1] != list(toy_model.select_records(records))[1]
    monkeypatch.setattr("motjuste.selection.batches._FIRST_ITEMS", 1)
    assert list(toy_model.select_records(records, overrides=rules)) == together


def test_given_candidates_are_never_added_to(toy_model, toy_folder, rules, cli):
    record = item("prendre une décision", "prendre", candidates=["make", "take"])
    (word,) = next(toy_model.select_records([record], overrides=rules, explain=True))["words"]
    assert word["choice"] == "make"
    assert "not among the candidates" in word["evidence"][0]["reason"]
    command = ["select", "--from", "apertium", "-m", toy_folder, "--overrides", rules]
    assert cli(*command, stdin=PRENDRE + CAR).out == MAKE + CAR
    assert toy_model.select_terms(["prendre", "valise"], overrides=rules)[0].translation == "lift"


def test_any_table_will_do_and_a_broken_rule_is_named(toy_model, tmp_path):
    path = tmp_path / "o"
    for content in (
        "Contexte;Mot;Traduction\r\ndécision;prendre;reach\r\n".encode("cp1252"),
        workbook([["prendre", "reach"]]),
    ):
        path.write_bytes(content)
        assert (
            choice_for(toy_model, "prendre une décision", "prendre", overrides=path).translation
            == "reach"
        )
    with pytest.raises(MotjusteError, match="line 1: give a word and its translation"):
        toy_model.select("x", overrides=write_lines(path, ["prendre", "a\tb"]))
    assert toy_model.select("prendre", overrides=write_lines(path, [])) == toy_model.select(
        "prendre"
    )


@pytest.mark.parametrize("before", [RULES, ["near;word;translation", "# note", ";a;b"], []])
def test_edits_keep_the_other_lines(tmp_path, before):
    file = OverridesFile(write_lines(tmp_path / "o.tsv", before), ("fr", "en"))
    old, rule = file.read(), Override("=x", 'a;"b",c', "près")
    file.add(rule)
    file.add(rule)
    with pytest.raises(MotjusteError, match="control characters"):
        file.add(Override("a", "b\0"))
    assert [own[:3] for own in file.read()] == [own[:3] for own in (*old, rule)]
    assert "'=x" in file.path.read_text("utf-8")
    file.remove(rule._replace(near=" pre\u0300s"))
    assert file.path.read_text("utf-8").splitlines() == (before or ["word\ttranslation\tnear"])


def test_a_rule_is_not_taken_for_a_header(tmp_path):
    lines = ["terme\tmeaning\tjuridique", "avocat\tcounsel"]
    for own in (lines, lines[::-1]):
        assert len(OverridesFile(write_lines(tmp_path / "o", own), ("fr", "en")).read()) == 2
