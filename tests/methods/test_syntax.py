import lzma
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from conftest import conllu

from motjuste import MotjusteError
from motjuste.formats.documents.conllu import read_corpus, read_sentences
from motjuste.statistics.pairs import PairCounts, count_keys, pair_keys
from motjuste.statistics.syntax import NONE, Relation, extract_tuples

PUD = Path(__file__).parents[3] / "shared/data/conllu"


def tuples_in(sentence):
    text = read_corpus([conllu(sentence).splitlines()], "")
    return {
        " ".join([Relation(r).name, *(text.reading(t).lemma for t in (h, p, d) if t != NONE)])
        for r, h, d, p in zip(*extract_tuples(text), strict=True)
    }


# Each as Universal Dependencies has it, then as spaCy's English does.
@pytest.mark.parametrize(
    ("universal", "spacy", "expected"),
    [
        (
            "law/NOUN/3/nsubj:pass was/AUX/3/aux:pass pass/VERB/0/root by/ADP/5/case kings/NOUN/3/obl:agent",
            "law/NOUN/3/nsubjpass was/AUX/3/auxpass pass/VERB/0/ROOT by/ADP/3/agent kings/NOUN/4/pobj",
            {"OBJ pass law", "SUBJ pass kings"},
        ),
        (
            "man/NOUN/3/nsubj is/AUX/3/cop happy/ADJ/0/root",
            "man/NOUN/2/nsubj is/AUX/0/ROOT happy/ADJ/2/acomp",
            {"COPULA man happy"},
        ),
        (
            "sit/VERB/0/root on/ADP/3/case arm/NOUN/1/obl:mod of/ADP/5/case chair/NOUN/3/nmod",
            "sit/VERB/0/ROOT on/ADP/1/prep arm/NOUN/2/pobj of/ADP/3/prep chair/NOUN/4/pobj",
            {"PP sit on arm", "NOUN_PP arm of chair"},
        ),
        (
            "book/NOUN/0/root which/PRON/4/obj/PronType=Rel kids/NOUN/4/nsubj read/VERB/1/acl:relcl",
            "book/NOUN/0/ROOT which/PRON/4/dobj kids/NOUN/4/nsubj read/VERB/1/relcl",
            {"OBJ read book", "SUBJ read kids"},
        ),
        (
            "book/NOUN/0/root kids/NOUN/3/nsubj read/VERB/1/acl:relcl",
            "book/NOUN/0/ROOT kids/NOUN/3/nsubj read/VERB/1/relcl",
            {"OBJ read book", "SUBJ read kids"},
        ),
        (
            "man/NOUN/0/root who/PRON/4/nsubj/PronType=Rel is/AUX/4/cop happy/ADJ/1/acl:relcl",
            "man/NOUN/0/ROOT who/PRON/3/nsubj is/AUX/1/relcl happy/ADJ/3/acomp",
            {"COPULA man happy"},
        ),
        (
            "new/ADJ/3/amod peace/NOUN/3/compound treaty/NOUN/0/root sign/VERB/3/acl/Tense=Past",
            "new/ADJ/3/amod peace/NOUN/3/compound treaty/NOUN/0/ROOT sign/VERB/3/acl/Tense=Past",
            {"ADJ treaty new", "COMPOUND treaty peace", "OBJ sign treaty"},
        ),
        (
            "cats/NOUN/2/nsubj eat/VERB/0/root fish/NOUN/2/obj mice/NOUN/3/conj sleep/VERB/2/conj",
            "cats/NOUN/2/nsubj eat/VERB/0/ROOT fish/NOUN/2/dobj mice/NOUN/3/conj sleep/VERB/2/conj",
            {"SUBJ eat cats", "SUBJ sleep cats", "OBJ eat fish", "OBJ eat mice"}
            | {"CONJ fish mice", "CONJ eat sleep"},
        ),
        (
            "give/VERB/0/root dog/NOUN/1/iobj bone/NOUN/1/obj now/ADV/1/advmod",
            "give/VERB/0/ROOT dog/NOUN/1/dative bone/NOUN/1/dobj now/ADV/1/advmod",
            {"IOBJ give dog", "OBJ give bone", "ADV give now"},
        ),
        (
            "plan/NOUN/2/nsubj seem/VERB/0/root good/ADJ/2/xcomp",
            "plan/NOUN/2/nsubj seem/VERB/0/ROOT good/ADJ/2/acomp",
            {"SUBJ seem plan", "PRED seem good"},
        ),
    ],
)
def test_deep_relations_under_both_sets_of_labels(universal, spacy, expected):
    assert tuples_in(universal) == tuples_in(spacy) == expected


def test_a_cycle_does_not_hang():
    assert "CONJ a b" in tuples_in("a/NOUN/2/conj b/NOUN/1/conj")


def rows(*lines):
    return [
        "\t".join([*line.split(), *"_" * 10][:10]) if line[:1].isdigit() else line for line in lines
    ]


def test_multiword_tokens_empty_nodes_and_documents():
    lines = rows(
        "# newdoc", "1 Va aller VERB _ _ 0 root", "2-3 au", "2 à à ADP _ _ 4 case",
        "3 le le DET _ _ 4 det", "3.1 va", "4 port port NOUN _ _ 1 obl:arg _ SpaceAfter=No",
        "5 . . PUNCT _ _ 1 punct", "", "1 Oui", "", "# newdoc id = b", "1 _",
    )  # fmt: skip
    first, second, third = (
        s for batch in read_sentences([lines[:4], lines[4:]], "") for s in batch
    )
    assert first.text == "Va au port."
    assert first.spans == [(0, 2), (3, 5), (3, 5), (6, 10), (10, 11)]
    assert first.heads == [0, 2, 1, -3, -4]
    assert (second.readings[0].lemma, third.text) == ("oui", "_")
    assert read_corpus([lines], "").document_starts.tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("two\tfields", "not 10"),
        ("3 b", "where 2 should"),
        ("2x b", "no word number"),
        ("2 b b X _ _ 9", "outside the sentence"),
        ("2 b b X _ _ -1", "no word number"),
        ("2-3 du", "ends before"),
    ],
)
def test_a_malformed_line_is_named(line, phrase):
    with pytest.raises(MotjusteError, match=f"file, line 3: .*{phrase}"):
        read_corpus([rows("# text = a b", "1 a", line)], "file")


@pytest.mark.skipif(not PUD.exists(), reason="the PUD treebanks are not in ../shared")
@pytest.mark.parametrize("language", ["en", "fr", "de"])
def test_a_real_treebank_gives_its_text_and_every_object(language):
    lines = lzma.decompress((PUD / f"pud.{language}.conllu.xz").read_bytes()).decode().split("\n")
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    read = [sentence.text for batch in read_sentences([lines], "") for sentence in batch]
    assert [text.split() for text in read] == [text.split() for text in texts]
    corpus = read_corpus([lines], "")
    tuples = extract_tuples(corpus)
    found = set(tuples.dependents[tuples.relations == Relation.OBJ].tolist())
    deep_objects = corpus.column(
        lambda r: r.pos == "NOUN" and r.relation in ("obj", "nsubj:pass"), bool
    )
    under_verbs = corpus.column(lambda r: r.pos == "VERB", bool)[
        np.arange(len(corpus.heads)) + corpus.heads
    ]
    assert set(np.flatnonzero(deep_objects & under_verbs).tolist()) <= found
    assert set(tuples.relations.tolist()) >= set(Relation) - {Relation.COMPOUND}


def test_counts_merged_from_shards_equal_a_counter():
    triples = np.random.default_rng(0).integers(6, size=(3, 900))
    shards = [
        count_keys(pair_keys(*part, 6))
        for part in np.array_split(triples, [0, 5, 400, 410], axis=1)
    ]
    table, expected = PairCounts.merged(shards, 6), Counter(map(tuple, triples.T.tolist()))
    words = np.arange(-1, 6)
    for relation in range(7):
        plain = [[expected[relation, a, b] for b in words] for a in words]
        assert table.count(relation, words[:, None], words).tolist() == plain
