import numpy as np
import pytest

from motjuste.methods.brown.sites import SITES, STAND_IN, Informants
from motjuste.resources.corpus import Corpus, Reading

SENTENCES = [
    "chat/NOUN dort/VERB",
    "Anne/PROPN veut/VERB alors/ADV prendre/VERB sa/DET propre/ADJ décision/NOUN 1998/NUM",
    "pluie/NOUN tombe/VERB",
]


def informant(site, first, end=None):
    words = [word.split("/") for sentence in SENTENCES for word in sentence.split()]
    readings = [Reading(w, w.lower(), tag, f"Gender=Fem|Tense={w}") for w, tag in words]
    starts = np.array([0, 2, 10, 12])
    informants = Informants(
        Corpus(readings, np.arange(12), starts, starts, np.array([0, 3])), {"sa"}
    )
    (token,) = informants.tokens(SITES[site], np.array([first]), np.array([end or first + 1]))
    return informants.value(SITES[site], token)


@pytest.mark.parametrize(
    ("site", "value"),
    [
        ("word-left", "alors"),
        ("word-right", "sa"),
        ("noun-left", "anne"),
        ("noun-right", "décision"),
        ("verb-left", "veut"),
        ("verb-right", STAND_IN),
        ("tense", "Tense=prendre"),
        ("two-left", "veut"),
        ("form", "prendre"),
        ("content-left", "alors"),
        ("content-right", "propre"),
        ("content-two-right", "décision"),
    ],
)
def test_the_informants_of_prendre(site, value):
    assert informant(site, 5) == value


def test_a_word_that_is_no_verb_takes_the_tense_of_the_first_verb_to_its_left():
    assert informant("tense", 4) == "Tense=veut"
    assert informant("tense", 2) == STAND_IN


def test_no_informant_lies_beyond_the_sentence_or_the_text():
    assert informant("word-left", 0) == informant("word-right", 11) == STAND_IN
    assert informant("word-left", 2) == informant("two-left", 3) == STAND_IN


def test_numbers_count_by_their_shape_and_terms_by_their_edges():
    assert informant("word-right", 7, 9) == "0000"
