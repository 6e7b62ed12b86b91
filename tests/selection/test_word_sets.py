"""Which words get a choice, and how sure a thinly attested one is."""

import pytest
from conftest import choice_for, item, jsonl, toy_pairs, write_lines

import motjuste

TEXT = "Elle va prendre ma valise chez Zorglub, pas 12 brouettes."


def found(model, text, words):
    return [choice.word for choice in model.select(text, words=words)]


def test_the_three_sets(toy_model):
    content = ["va", "prendre", "valise", "chez", "Zorglub", "brouettes"]
    assert found(toy_model, TEXT, "ambiguous") == ["prendre"]
    assert found(toy_model, TEXT, "content") == content
    assert found(toy_model, TEXT, "all") == TEXT[:-1].replace(",", "").split()
    with pytest.raises(motjuste.MotjusteError, match="ambiguous, content, all"):
        toy_model.select(TEXT, words="every")


def test_records_keep_their_default_and_their_marks(cli, toy_folder):
    records = jsonl([{"text": TEXT}, item(TEXT, "ma")])
    for flags, counts in (((), [1, 1]), (("--words", "content"), [6, 1])):
        out = cli("select", "-m", toy_folder, "--from", "jsonl", *flags, stdin=records)
        assert [len(record["words"]) for record in out.records] == counts
    refused = cli("select", "--from", "apertium", "--words", "all", "^a/b$")
    assert refused.failed(2, "drop --words")


def test_people_see_unknown_words_and_names_apart(cli, toy_folder):
    lines = cli("select", "-m", toy_folder, TEXT).out.splitlines()
    shown = {line.split()[0]: line.split()[1:] for line in lines[1:] if line}
    assert shown["valise"][:2] == ["→", "suitcase"]
    assert (shown["brouettes"], shown["Zorglub"]) == (["unknown"], ["as", "written"])
    page = cli("select", "-m", toy_folder, "--to", "html", TEXT).out
    assert ">brouettes<rt" in page
    assert " Zorglub, " in page


def test_a_query_keeps_codes_and_spelt_numbers(cli):
    out = cli("select", "--to", "lucene", "pas de /etc/fstab pour deux vols DE nuit").out
    assert all(f'"{word}"' in out for word in ("/etc/fstab", "two", "DE"))
    assert '"not"' not in out


def test_a_common_short_word_is_content(tmp_path):
    others = [f"{a}{b}{c}ington" for a in "bdfgklmp" for b in "aeiou" for c in "bdfgklmp"]
    pairs = [f"homme ||| man {other}" for other in others] + [f"{w} ||| {w}" for w in others * 2]
    inputs = {"parallel": [write_lines(tmp_path / "p", pairs)], "methods": "frequency"}
    # The second language has no list of function words.
    for language in ("fr", "wa"):
        model = motjuste.train(language, "en", **inputs)
        assert "homme" in model._contents.knowledge.source.stop_words
        assert found(model, "homme", "content") == ["homme"]


@pytest.fixture(scope="module")
def thin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("thin")
    rare = ["Je vais oublier ma brouette. ||| I will forget my barrow."] * 2
    pairs = write_lines(folder / "p", [*map(" ||| ".join, toy_pairs()), *rare])
    motjuste.train("fr", "en", parallel=[pairs], methods="prior").save(folder / "model")
    return folder / "model"


def test_a_lone_candidate_is_as_sure_as_its_evidence(cli, thin):
    model, text = motjuste.load(thin), "ma brouette et ma valise"
    rare, common = (choice_for(model, text, w, words="content") for w in ("brouette", "valise"))
    assert rare.translation == "barrow"
    assert 0.5 < rare.probability < 0.8 < 0.95 < common.probability < 1
    assert choice_for(model, text, "brouette", words="all", min_probability=0.9).translation is None
    for output in ("text", "html"):
        assert cli("select", "-m", thin, "--to", output, text).out.count("seen twice") == 1


def test_what_the_user_prescribes_stays_certain(cli, thin, tmp_path):
    model = motjuste.load(thin)
    (record,) = model.select_records([item("ma brouette", "brouette", candidates=["barrow"])])
    assert record["words"][0]["probability"] == 1
    rules = write_lines(tmp_path / "o", ["brouette\tbarrow"])
    assert cli("select", "-m", thin, "--overrides", rules, "brouette").out.split()[-1] == "100%"
