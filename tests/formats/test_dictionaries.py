import pytest
from conftest import write_lines
from hypothesis import given, settings
from hypothesis import strategies as st

import motjuste
from motjuste.formats.dictionaries.reader import read_dictionary
from motjuste.formats.dictionaries.table import read_table
from motjuste.formats.tables.rows import read_rows, tidy_rows
from motjuste.resources.dictionary import Entry

ENTRIES = [Entry("été", "summer", "NOUN", weight=0.5), Entry("nul", "null", "ADJ")]


def read(text):
    rows = tidy_rows(read_rows(text.split("\n"), "file", spaces=True), "\n")
    return list(read_table([("file", rows)], "file", ("fr", "en"), None))


@pytest.mark.parametrize(
    "text",
    [
        "été\tsummer\tNOUN\t\t0.5\nnul\tnull\tADJ",
        "# mine\n\nSource\tTarget\tPOS\tWeight\n été \tsummer\tn.\t0.5\n\t\t\t\nnul\tnull\tadj\n",
        'sep=;\nGlossary;;;\nFR;EN;Part of speech;weight\n"été";summer;noun;0,5\nnul;null;a;',
        'weight,en,fr,pos\n"0,5",summer,e\u0301te\u0301,N\n,null,nul,ADJ',
        "Français,Anglais,pos,weight\nété,summer,ｎ,０．５\nnul,null,adj,1",
    ],
)
def test_a_table_however_it_is_laid_out(text):
    assert read(text) == ENTRIES


def test_quotes_and_separators_inside_cells():
    text = 'oui\tyes, sir; ok\n"guillemet\t" mark\npouce\t12" ruler\n"a ""b"""\tc\n#\thash'
    pairs = [
        ("oui", "yes"),
        ("oui", "sir"),
        ("oui", "ok"),
        ('"guillemet', '" mark'),
        ("pouce", '12" ruler'),
        ('a "b"', "c"),
    ]
    assert [entry[:2] for entry in read(text)] == [*pairs, ("#", "hash")]
    assert read('a,"two\nlines"\nb,c')[0].target == "two"
    assert read("a\tb\t3\nc\td\t0,5")[1].weight == 0.5


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("source,target\na,b,c", "line 2: more cells"),
        ('a,b\nc,"d', "line 2: bad quoting"),
        ("source\ttarget\tweight\na\tb\tmany", "line 2: the weight"),
        ("source\ttarget\tframe\na\tb\tobject", "line 2: cannot read 'object'"),
        ("source\ttarget\tmapping\na\tb\tsubj=obj", "line 2: cannot read"),
        ("just some words", "line 1: no entry"),
    ],
)
def test_a_malformed_line_is_named(text, phrase):
    with pytest.raises(motjuste.MotjusteError, match=f"file, {phrase}"):
        read(text)


def test_what_is_not_understood_is_warned_of(caplog):
    assert read("source,target,pos,other\na,b,thing,x") == [Entry("a", "b")]
    assert "not 'other'" in caplog.text
    assert "line 2: 'thing' is no known part of speech" in caplog.text


@settings(deadline=None, derandomize=True)
@given(st.text('ab,;\t"\n\r# 1'))
def test_any_table_gives_entries_or_our_error(text):
    try:
        entries = read(text)
    except motjuste.MotjusteError:
        return
    assert all(entry.source and entry.target for entry in entries)


def test_inverting(tmp_path):
    path = write_lines(tmp_path / "d", ["en,fr,sense,mapping", "like,plaire,1,subj>iobj"])
    found = read_dictionary(path, ("fr", "en"), None, invert=True)
    assert found == [Entry("plaire", "like", mapping="iobj>subj")]


TEXT = ["The prime minister picked up potatoes.", "A premier spoke.", "The prime minister left."]


def test_merged_dictionaries_and_terms_on_both_sides(tmp_path):
    one = write_lines(
        tmp_path / "1.tsv", ["premier ministre\tpremier", "pomme\tapple", "pomme\tknob"]
    )
    two = write_lines(
        tmp_path / "2.csv", ["Premier ministre,prime minister", "pomme de terre,potato"]
    )
    model = motjuste.train(
        "fr", "en", dictionary=[one, two], target_text=write_lines(tmp_path / "t", TEXT)
    )
    model.save(tmp_path / "m")
    text = "Les premiers ministres mangent des pommes de terre. Une pomme. De terre."
    choices = motjuste.load(tmp_path / "m").select(text, method="frequency", explain=True)
    assert [(choice.word, choice.translation) for choice in choices] == [
        ("premiers ministres", "prime minister"), ("pommes de terre", "potato"), ("pomme", None),
    ]  # fmt: skip
    assert choices[0].evidence[0].details["counts"] == {"prime minister": 2, "premier": 1}


@pytest.mark.parametrize(
    ("lines", "phrase"),
    [
        (["minister\tministre", "potato\tpatate"], "seem to be swapped"),
        (["Haus\tcasa", "Hund\tperro"], "check its languages"),
        (["ministre\tminister", "patate\tpotato"], None),
    ],
)
def test_a_dictionary_that_matches_almost_nothing_is_warned_of(tmp_path, caplog, lines, phrase):
    files = write_lines(tmp_path / "d", lines), write_lines(tmp_path / "t", TEXT)
    motjuste.train("fr", "en", dictionary=files[0], target_text=files[1], methods="frequency")
    assert phrase in caplog.text if phrase else "matches almost nothing" not in caplog.text
