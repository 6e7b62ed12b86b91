import gzip
import json

import pytest
from conftest import choice_for, toy_pairs, write_lines

import motjuste
from motjuste.model.contents import Contents

DECISION, CAR = "Je vais prendre ma décision.", "Je vais prendre ma voiture."


def train(cli, output, *arguments):
    return cli("train", "-s", "fr", "-t", "en", "-o", output, *arguments)


def checksums(folder):
    return json.loads((folder / "model.json").read_text())["checksums"]


def test_questions_learn_what_the_baselines_cannot(toy_model):
    assert toy_model.methods == (
        "frequency",
        "termlist",
        "clusters",
        "window",
        "prior",
        "questions",
        "combined",
    )
    assert choice_for(toy_model, DECISION, "prendre").translation == "make"
    assert choice_for(toy_model, CAR, "prendre").translation == "take"
    for method in ("prior", "frequency"):
        assert choice_for(toy_model, DECISION, "prendre", method=method).translation == "take"


def test_the_lexicon_counts_the_connections_and_fertilities(toy_folder):
    knowledge = Contents.open(toy_folder).knowledge
    english = [pair[1] for pair in toy_pairs()]
    made, taken = (sum(verb in line for line in english) for verb in (" make ", " take "))
    assert knowledge.lexicon.translations("prendre") == {"take": taken, "make": made}
    assert list(knowledge.lexicon.translations("nous")) == ["we"]
    assert knowledge.lexicon.translations(".") == {}
    make = knowledge.target.number("make")
    assert knowledge.lexicon.target_fertilities[make].tolist() == [0, made, 0, 0]


def test_noise_is_pruned_and_a_fixed_form_is_not_taken_for_a_verb(tmp_path):
    pairs = ["réunion ||| meeting"] * 20 + ["réunion ||| meetings"] * 5 + ["réunion ||| banana"]
    pairs += ["rencontrer ||| meet"] * 9 + ["rencontre ||| met"] * 5 + ["rencontrant ||| meeting"]
    model = motjuste.train("fr", "en", parallel=[write_lines(tmp_path / "pairs", pairs)])
    lexicon = model._contents.knowledge.lexicon
    assert lexicon.translations("réunion") == {"meeting": 25}
    assert lexicon.connections("réunion") == {"meeting": 25, "banana": 1}
    assert list(lexicon.translations("rencontrer")) == ["meet"]


def test_a_target_word_is_asked_about_the_words_to_its_left(cli, tmp_path):
    pairs = ["un sou ||| one cent", "deux sou ||| two cent", "un % ||| one per cent"] * 30
    pairs += ["seulement un sou ||| only one cent", "% ||| per cent"] * 30
    pairs += ["deux % ||| two per cent", "par jour ||| per day", "jour ||| day"] * 30
    train(cli, tmp_path / "m", "--parallel", write_lines(tmp_path / "pairs", pairs))
    (result,) = cli("inspect", "cent", "--target", "-m", tmp_path / "m", "--json").records
    question = result["sections"][0]
    assert question["facts"]["Informant"] == "word to the left"
    values = [{row[0] for row in c["rows"]} for c in question["tables"]["Common informant values"]]
    assert {"per"} in values
    assert {"one", "two"} in values
    assert "Words generated" in question["tables"]


def test_every_form_of_input_and_any_thread_count_gives_the_same_model(
    cli, tmp_path, toy_files, toy_folder
):
    pairs = write_lines(tmp_path / "pairs", (" ||| ".join(pair) for pair in toy_pairs()))
    (tmp_path / "fr.gz").write_bytes(gzip.compress(toy_files[0].read_bytes() + b"\n\n"))
    assert cli("prepare", toy_files[0], "-l", "fra", "-o", tmp_path / "fr").status == 0
    assert cli("prepare", pairs, "--side", "target", "-l", "en", "-o", tmp_path / "en").status == 0
    for number, files in enumerate(
        [[pairs], [tmp_path / "fr.gz", toy_files[1]], [tmp_path / "fr", tmp_path / "en"]], 1
    ):
        train(cli, tmp_path / str(number), "--parallel", *files, "--threads", number)
        assert checksums(tmp_path / str(number)) == checksums(toy_folder)


def test_pairs_left_out_are_counted_and_shift_nothing(cli, tmp_path):
    pairs = [("seul", ""), ("", "alone"), ("", ""), ("mot " * 30, "word"), *toy_pairs()]
    files = [write_lines(tmp_path / f"{n}.txt", (pair[n] for pair in pairs)) for n in (0, 1)]
    result = train(cli, tmp_path / "m", "--parallel", *files, "--max-length", 20)
    assert "2 pairs not aligned for an empty side, first on line 1" in result.err
    assert "1 pair not aligned for over 20 words" in result.err
    assert choice_for(motjuste.load(tmp_path / "m"), DECISION, "prendre").probability > 0.9


def test_train_says_what_it_built_and_why_not_the_rest(cli, tmp_path, toy_files):
    result = train(cli, tmp_path / "m", "--target-text", toy_files[1])
    assert "Built frequency" in result.err
    assert "Did not build questions: it needs parallel text" in result.err
    refused = cli("select", CAR, "-m", tmp_path / "m", "--method", "prior")
    assert refused.failed(2, "needs parallel text", "frequency")


def test_a_language_that_simplemma_lacks_trains_with_a_warning(cli, tmp_path):
    pairs = write_lines(tmp_path / "pairs", ["ti ||| house", "ti ||| house", "ti ||| home"] * 2)
    result = cli("train", "-s", "br", "-t", "en", "-o", tmp_path / "m", "--parallel", pairs)
    assert "warning: simplemma has no lemmas for 'br'" in result.err
    assert motjuste.load(tmp_path / "m").select("Ti")[0].translation == "house"


@pytest.mark.parametrize("pairs", [["a ||| b"], [". ||| ."], ["1 ||| x", "y ||| 2"]])
def test_the_smallest_corpora_train(tmp_path, pairs):
    model = motjuste.train("fr", "en", parallel=[write_lines(tmp_path / "pairs", pairs)])
    assert model.select("a y 1.") == []


@pytest.mark.parametrize(
    ("arguments", "status", "phrases"),
    [
        (["--parallel", "two", "one"], 1, ["has 2 lines but", "has 1", "line by line"]),
        (["--parallel", "empty", "empty"], 1, ["empty holds no 'fr' text"]),
        (["--parallel", "one", "missing"], 1, ["missing does not exist"]),
        (["--parallel", "one"], 1, ["one, line 1", "|||"]),
        (["--parallel", "one", "one", "-s", "french"], 2, ["unknown language", "ISO 639"]),
        (["--parallel", "one", "one", "-t", "zz"], 2, ["unknown language 'zz'"]),
        (["--parallel", "one", "one", "--source-analyser", "x"], 2, ["analyser", "spacy:NAME"]),
        (["--parallel", "one", "one", "--source-tagger", "plain"], 2, ["spacy:NAME"]),
        (["--parallel", "one", "one", "-O", "questions.senses=1"], 2, ["from 2 to 32"]),
        (["--parallel", "one", "one", "-O", "depth=2"], 2, ["questions.depth"]),
        (["--parallel", "one", "one", "--threads", "0"], 2, ["1 or more"]),
        (["--parallel", "one", "one", "--encoding", "nope"], 2, ["unknown encoding"]),
        ([], 2, ["nothing to learn from"]),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(
    cli, tmp_path, monkeypatch, arguments, status, phrases
):
    monkeypatch.chdir(tmp_path)
    for name, lines in (("empty", []), ("one", ["a"]), ("two", ["a", "b"])):
        write_lines(tmp_path / name, lines)
    assert train(cli, "model", *arguments).failed(status, *phrases)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty", "one", "two"]


def test_a_prepared_corpus_must_suit_its_place(cli, tmp_path, toy_files):
    cli("prepare", toy_files[0], "-l", "fr", "-o", tmp_path / "fr")
    assert train(cli, tmp_path / "m", "--target-text", tmp_path / "fr").failed(2, "'fr' text")
    arguments = ["--parallel", tmp_path / "fr", toy_files[1], "--source-analyser", "spacy:x"]
    assert train(cli, tmp_path / "m", *arguments).failed(2, "was prepared with plain")


@pytest.mark.parametrize("role", ["source_analyser", "source_tagger"])
def test_with_tags_the_informant_is_the_noun(tmp_path, toy_files, french_pipeline, role):
    motjuste.train("fr", "en", parallel=[toy_files], **{role: french_pipeline}).save(tmp_path / "m")
    text = "Elle va prendre rapidement cette décision."
    choice = choice_for(
        motjuste.load(tmp_path / "m"), text, "prendre", method="questions", explain=True
    )
    assert (choice.translation, choice.pos) == ("make", "VERB")
    assert choice.evidence[0].details["site"] == "noun-right"
