import random

import numpy as np
import pytest
from conftest import choice_for, item, write_lines

import motjuste
from motjuste.statistics.expressions.finder import WIDTH, Occurrences, without_overlaps

# A link is written as source place, target place. The aligner has its own tests.
FRAMES = [
    (30, "il mange une pomme de terre", "he eats a potato", "00 11 22 33"),
    (30, "elle achète des pommes de terre", "she buys potatoes", "00 11 32"),
    (80, "elle mange une pomme", "she eats an apple", "00 11 22 33"),
    (80, "il achète la terre", "he buys the land", "00 11 22 33"),
    (10, "il achète la pomme de Marie", "he buys the apple of Mary", "00 11 22 33 44 55"),
    (30, "elle se rend compte", "she realizes", "00 31"),
    (20, "nous nous rendons compte", "we realize", "00 31"),
    (15, "il se rend souvent compte", "he often realizes", "00 31 42"),
    (80, "ils rendent la pomme", "they return the apple", "00 11 22 33"),
    (80, "le compte est vide", "the account is empty", "00 11 22 33"),
    (40, "il prend une décision", "he makes a decision", "00 11 22 33"),
    (40, "elle prend une pomme", "she takes an apple", "00 11 22 33"),
    (20, "nous prenons le risque", "we make the bet", "00 11 22 33"),
    (40, "la décision est vide", "the decision is empty", "00 11 22 33"),
    (20, "la patinoire est vide", "the skating rink is empty", "00 12 23 34"),
    (10, "il achète une patinoire", "he buys a skating rink", "00 11 22 34"),
    (40, "le lac Noir est vide", "Black Lake is empty", "11 20 32 43"),
    (6, "le lac est vide", "the lake is empty", "00 11 22 33"),
    (20, "la souris mange", "the mouse eats", "00 11 22"),
    (20, "la ville de Souris", "the town of Souris", "00 11 22 33"),
    (30, "je parle", "I speak", "00 11"),
    (20, "il parle de moi", "he speaks of me", "00 11 22 33"),
    (500, "un avocat parle", "a lawyer speaks", "00 11 22"),
    (4, "il mange un avocat", "he eats an avocado", "00 11 22 33"),
]
OPENINGS = [
    ("hier", "yesterday"),
    ("ici", "here"),
    ("demain", "tomorrow"),
    ("parfois", "sometimes"),
]


def lines(frames):
    rng = random.Random(0)
    rows = [row for count, *row in frames for _ in range(count)]
    for french, english, links in rng.sample(rows, len(rows)):
        opening = rng.choice(OPENINGS)
        shifted = " ".join(f"{int(i) + 1}-{int(j) + 1}" for i, j in links.split())
        yield f"{opening[0]} {french} ||| {opening[1]} {english} ||| 0-0 {shifted}"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("expressions")
    pairs = write_lines(folder / "pairs", lines(FRAMES))
    settings = {
        "methods": ["frequency", "prior", "combined"],
        "options": {"translation.build": False},
    }
    motjuste.train("fr", "en", parallel=[pairs], **settings).save(folder / "model")
    return motjuste.load(folder / "model")


def glosses(model, text, **settings):
    return {c.lemma: c.translation for c in model.select(text, words="all", **settings)}


@pytest.mark.parametrize("method", ["frequency", "prior", "combined"])
def test_an_expression_is_one_word_and_inflects(model, method):
    found = glosses(model, "Marie achète des pommes de terre.", method=method)
    assert found["pomme de terre"] == "potato"
    assert not {"pomme", "terre"} & found.keys()


def test_an_expression_may_have_a_gap_and_any_reflexive_pronoun(model):
    text = "Je me rends souvent compte."
    (choice,) = (c for c in model.select(text, explain=True) if c.lemma == "se rendre compte")
    assert (choice.word, choice.translation) == ("me rends", "realize")
    assert [text[start:end] for start, end in choice.parts] == ["me rends", "compte"]
    assert "not meant word by word" in choice.evidence[-1].reason


def test_words_that_explain_their_translation_stay_apart(model):
    assert glosses(model, "Il prend une décision.")["prendre"] == "make"
    assert glosses(model, "Il achète la pomme de Marie.")["pomme"] == "apple"


def test_a_word_gets_no_candidate_from_its_expressions_but_a_caller_may_ask(model):
    assert [*dict(choice_for(model, "une pomme", "pomme", words="all").ranking)] == ["apple"]
    record = item("elle achète des pommes de terre", "pommes", candidates=["apple", "potato"])
    assert next(model.select_records([record]))["words"][0]["choice"] == "potato"


def test_a_translation_may_have_several_words(model):
    assert glosses(model, "Une patinoire.")["patinoire"] == "skating rink"
    record = item("une patinoire", "patinoire", candidates=["lawyer", "rink"])
    assert next(model.select_records([record]))["words"][0]["choice"] == "rink"


def test_names_are_no_candidates_of_the_common_word(model):
    def candidates(text, word):
        return sorted(dict(choice_for(model, text, word, words="all").ranking))

    assert candidates("le lac", "lac") == ["lake"]
    assert candidates("la souris", "souris") == ["mouse"]
    assert candidates("la ville de Souris", "Souris") == ["Souris", "mouse"]


def test_a_form_in_small_letters_does_not_cost_its_lemma_the_capital(model):
    assert model.select("je parle", words="all")[0].translation == "I"


def test_a_rare_true_sense_is_kept(model):
    assert "avocado" in dict(choice_for(model, "un avocat", "avocat").ranking)


def test_the_text_that_a_sentence_resembles_counts(tmp_path):
    formal = [(900, "le député quitte la chambre", "the member leaves the house", "00 11 22 33 44")]
    everyday = [
        (
            600,
            "le chat dort et le chien mange",
            "the cat sleeps and the dog eats",
            "00 11 22 33 44 55 66",
        )
    ]
    everyday += [(40, "il nettoie la chambre", "he cleans the room", "00 11 22 33")]
    files = [
        write_lines(tmp_path / str(n), lines(frames)) for n, frames in enumerate((formal, everyday))
    ]
    options = {"combined.vectors": False, "combined.target": False, "translation.build": False}
    model = motjuste.train("fr", "en", parallel=files, methods="combined", options=options)
    choice = choice_for(model, "chat chien dort chambre", "chambre", explain=True)
    assert choice.translation == "room"
    assert "the training text that this is most like" in choice.evidence[0].reason
    assert choice_for(model, "député chambre", "chambre").translation == "house"


@pytest.mark.parametrize("seed", range(5))
def test_overlaps_are_settled_as_a_plain_loop_would(seed):
    rng = np.random.default_rng(seed)
    tokens, merits = np.full((60, WIDTH), -1), rng.integers(5, size=60)
    for row in tokens:
        size = rng.integers(2, 4)
        row[:size] = rng.integers(70) + np.sort(rng.choice(5, size, replace=False))
    expected, taken = [], set()
    for number in np.argsort(-merits, kind="stable"):
        if taken.isdisjoint(words := set(tokens[number]) - {-1}):
            expected.append(number)
            taken |= words
    kept = without_overlaps(Occurrences(tokens, np.arange(60)), merits).expressions
    assert sorted(kept) == sorted(expected)
