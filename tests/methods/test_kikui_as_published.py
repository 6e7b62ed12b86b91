from itertools import product

import numpy as np
import pytest
from conftest import choice_for, write_lines
from test_kikui import paper_s_similarity
from topics import training_files

import motjuste
from motjuste.core.errors import UsageError
from motjuste.methods.kikui.coherence import most_coherent


@pytest.mark.parametrize("seed", range(20))
def test_the_search_follows_equation_6_for_vectors_of_any_length(seed):
    rng = np.random.default_rng(seed)
    terms = [rng.random((3, 8)) ** 3 * 10 ** (3 * rng.random((3, 1))) for _ in range(2 + seed % 3)]
    found = most_coherent(terms, normalised=False)
    best = max(map(paper_s_similarity, product(*terms)))
    chosen = [term[choice] for term, choice in zip(terms, found.choices, strict=True)]
    assert paper_s_similarity(chosen) == pytest.approx(best)
    assert found.scores[0].max() == pytest.approx(best)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return training_files(tmp_path_factory.mktemp("topics"))


@pytest.fixture(scope="module")
def published(files):
    folder, options = files["dictionary"].with_name("model"), {"vectors.normalise": "off"}
    motjuste.train("fr", "en", **files, methods=["termlist", "clusters"], options=options).save(
        folder
    )
    return folder


@pytest.mark.parametrize("method", ["termlist", "clusters"])
def test_each_term_of_a_list_has_the_others_as_its_context(cli, published, method):
    model, unknown = motjuste.load(published), ["inconnu"] * 30
    for others, expected in ((["juge", "procès"], "lawyer"), (["tomate", "citron"], "avocado")):
        terms = ["avocat", *unknown, *others]
        assert model.select_terms(terms, method=method)[0].translation == expected
    command = ["terms", "juge", "avocat", "-m", published, "--explain", "--method"]
    assert ("nearest to usage" in cli(*command, method).out) == (method == "clusters")
    assert cli(*command, "prior").failed(2, "use termlist or clusters")


def test_vectors_keep_their_lengths_in_a_saved_model(files, published):
    models = motjuste.train("fr", "en", **files, methods="termlist"), motjuste.load(published)
    firsts = [model.select_terms(["avocat", "juge"], explain=True)[0] for model in models]
    normalised, full = (choice.evidence[0].details["coherence"] for choice in firsts)
    assert normalised.keys() == full.keys()
    assert normalised != full


def test_source_idf_picks_the_term_that_is_rare_in_the_source_text(tmp_path):
    # *juge* is rare and *citron* is everywhere, and their translations are the other way round.
    def documents(name, common, rare):
        return write_lines(tmp_path / name, [common, ""] * 9 + [f"{common} {rare}"])

    entries = ["avocat,lawyer", "avocat,avocado", "juge,judge", "citron,lemon"]
    inputs = {
        "dictionary": write_lines(tmp_path / "d.csv", entries),
        "target_text": documents("en", "judge lawyer", "lemon avocado"),
        "methods": "termlist",
    }
    source, option = documents("fr", "citron avocat", "juge"), {"termlist.idf": "source"}
    model = motjuste.train("fr", "en", **inputs, source_text=source, options=option)
    for side, term in (("source", "juge"), ("target", "citron")):
        options = {"termlist.idf": side, "termlist.terms": 2}
        choice = choice_for(model, "juge avocat citron", "avocat", options=options, explain=True)
        assert choice.evidence[0].details["terms"][1][0] == term
    with pytest.raises(UsageError, match="needs source text"):
        motjuste.train("fr", "en", **inputs, options=option)
    with pytest.raises(UsageError, match="no source idf"):
        motjuste.train("fr", "en", **inputs).select("juge avocat", options=option)
