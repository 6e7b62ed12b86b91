import unicodedata

import numpy as np
import pytest
from conftest import toy_pairs
from hypothesis import given, settings
from hypothesis import strategies as st

from motjuste import MotjusteError
from motjuste.analysis.analysers import analyse, analyse_corpus, load_analyser
from motjuste.analysis.plain import PlainAnalyser
from motjuste.analysis.sentences import sentence_spans
from motjuste.analysis.tagger import Tagger, build_tagger
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import tidy
from motjuste.resources.corpus import Reading
from motjuste.statistics.words import count_words


def tokens(text, language="fr", analyser="plain"):
    corpus = analyse(load_analyser(analyser, language), [text], spans=True)
    return [(text[a:b], corpus.reading(n)) for n, (a, b) in enumerate(corpus.spans)]


@pytest.mark.parametrize(
    ("language", "text", "words"),
    [
        ("fr", "L'homme qu’il aime", "L' homme qu’ il aime"),
        ("fr", "aujourd'hui, peut-être", "aujourd'hui , peut-être"),
        ("fr", "Viendra-t-il au rendez-vous\u00a0?", "Viendra - t - il au rendez-vous ?"),
        ("fr", "3,50 € (1998).", "3,50 € ( 1998 ) ."),
        ("it", "dell'acqua", "dell' acqua"),
        ("ca", "l'àvia col·labora", "l' àvia col·labora"),
        ("en", "Ann's cat can’t", "Ann 's cat ca n’t"),
        ("br", "c'hoari mat", "c'hoari mat"),
        ("he", '\u200fשָׁלוֹם, צה"ל\u200e', 'שָׁלוֹם , צה"ל'),
        ("ar", "كَتَبَ الدرس؟", "كَتَبَ الدرس ؟"),
        ("fa", "می\u200cروم", "می\u200cروم"),
        ("hi", "हिन्दी बोलो।", "हिन्दी बोलो ।"),
        ("fr", "😀 oui", "😀 oui"),
    ],
)
def test_word_boundaries(language, text, words):
    assert [word for word, _ in tokens(text, language)] == words.split(" ")


@pytest.mark.parametrize(
    "text",
    ["L'été décisions", "L’été DÉCISIONS", "L'été déci\u00adsions", "L'e\u0301te\u0301 décisions"],
)
def test_spelling_does_not_change_lemmas(text):
    assert [reading.lemma for _, reading in tokens(text)] == ["le", "être", "décision"]


@settings(deadline=None, derandomize=True)
@given(st.text() | st.text("l'’é\u0301 .-»?A\u200f\u00ad\n"), st.sampled_from(["fr", "en", "ja"]))
def test_offsets_point_at_the_text_and_no_letter_is_lost(text, language):
    found = tokens(text, language)
    assert all(tidy(word) == reading.form != "" for word, reading in found)
    kept = "".join(word for word, _ in found)
    assert [c for c in kept if c.isalnum()] == [c for c in text if c.isalnum()]


def test_a_language_without_lemmas_is_warned_of():
    assert "no lemmas" in PlainAnalyser(Folding("br")).limitations()[0]
    assert "cannot find words" in PlainAnalyser(Folding("th")).limitations()[0]
    assert PlainAnalyser(Folding("hr")).limitations() == []
    assert tokens("Tier", "br")[0][1].lemma == "tier"


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("fr", ["M. Roy arrive.", "Il dit : « Pourquoi ? »", "Rien."]),
        ("en", ["Dr. Lee paid 3.50 dollars.", "Why?"]),
        ("ja", ["猫だ。", "「犬だ。」", "はい"]),
    ],
)
def test_sentences(language, sentences):
    text = "  " + ("" if language == "ja" else " ").join(sentences) + " "
    assert [text[a:b] for a, b in sentence_spans(text, language)] == sentences


def test_lines_sentences_and_documents():
    corpus = analyse(PlainAnalyser(Folding("en")), ["Cats sleep. Dogs bark.", "", " ", "Yes"])
    assert corpus.line_starts.tolist() == [0, 6, 6, 6, 7]
    assert corpus.sentence_starts.tolist() == [0, 3, 6, 7]
    assert corpus.document_starts.tolist() == [0, 3, 4]


def test_shards_in_other_processes_give_the_same_corpus(monkeypatch):
    lines = [french if n % 7 else "" for n, (french, _) in enumerate(toy_pairs(50))]
    whole = analyse(PlainAnalyser(Folding("fr")), lines)
    monkeypatch.setattr(PlainAnalyser, "shard_lines", 8)
    sharded = analyse_corpus("plain", "fr", lines, 2, "")
    assert [sharded.readings[n] for n in sharded.tokens] == [
        whole.readings[n] for n in whole.tokens
    ]
    for name in ("line_starts", "sentence_starts", "document_starts"):
        assert np.array_equal(getattr(sharded, name), getattr(whole, name))


def test_stop_words_are_common_and_short():
    lines = [f"the government of the {noun}" for noun in ("province", "country", "cat")] * 30
    words = count_words(
        analyse(PlainAnalyser(Folding("en")), [*lines, " ".join(f"w{n}" for n in range(60))]),
        Folding("en"),
    )
    assert "the" in words.stop_words
    assert not {"government", "cat"} & words.stop_words


def test_the_tag_table_tells_a_form_s_readings_apart_by_its_neighbours():
    taught = {
        "elle ferme tout": ["PRON", "VERB", "PRON"],
        "la ferme brûle": ["DET", "NOUN", "VERB"],
    }
    lines = list(taught) * 6
    corpus = analyse(PlainAnalyser(Folding("fr")), [*lines, "fermer"])
    readings = [
        Reading(form, "fermer" if (form, tag) == ("ferme", "VERB") else form, tag, "Tense=Pres")
        for line in lines
        for form, tag in zip(line.split(), taught[line], strict=True)
    ]
    sample = corpus.take_sentences(np.arange(len(lines)))
    tagger = Tagger(build_tagger(corpus, sample, readings, 1))
    tagged = tagger.apply(analyse(PlainAnalyser(Folding("fr")), ["elle ferme", "", "la ferme zzz"]))
    assert tagged.reading(1) == Reading("ferme", "fermer", "VERB", "Tense=Pres")
    assert tagged.reading(3) == Reading("ferme", "ferme", "NOUN")
    assert tagged.reading(4).pos == "NOUN"


def test_spacy_gives_tags_tenses_heads_and_original_offsets(french_pipeline):
    text = unicodedata.normalize("NFD", "Nous  prenons\u00a0l’été une décision.")
    found = tokens(text, analyser=french_pipeline)
    assert [tidy(word) for word, _ in found] == [
        "Nous",
        "prenons",
        "l'",
        "été",
        "une",
        "décision",
        ".",
    ]
    assert found[1][1].pos == "VERB"
    assert "Tense=Pres" in found[1][1].tense
    assert analyse(load_analyser(french_pipeline, "fr"), [text]).heads[0] == 1


def test_spacy_errors_name_the_remedy(french_pipeline):
    with pytest.raises(MotjusteError, match="python -m spacy download no_such_pipeline"):
        load_analyser("spacy:no_such_pipeline", "fr")
    with pytest.raises(MotjusteError, match="is for 'fr', not 'de'"):
        load_analyser(french_pipeline, "de")
