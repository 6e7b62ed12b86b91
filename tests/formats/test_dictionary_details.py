import pytest

from motjuste.core.errors import InputError
from motjuste.formats.dictionaries.reader import read_dictionary


def pairs(tmp_path, text, languages):
    path = tmp_path / "words.tsv"
    path.write_text(text, encoding="utf-8")
    return [entry[:2] for entry in read_dictionary(path, languages, None, invert=False)]


def test_a_table_keeps_a_to_that_marks_no_infinitive(tmp_path):
    found = pairs(tmp_path, "prendre\tto take\nbâbord\tto the left\n", ("fr", "en"))
    assert found == [("prendre", "take"), ("bâbord", "to the left")]


def test_an_english_headword_in_a_table_loses_its_to(tmp_path):
    found = pairs(tmp_path, "to take\tprendre\nto date\tà ce jour\n", ("en", "fr"))
    assert found == [("take", "prendre"), ("to date", "à ce jour")]


def test_edict_may_have_no_break_spaces(tmp_path):
    assert pairs(tmp_path, "橋\u00a0[はし]\u00a0/(n) bridge/\n", ("ja", "en")) == [("橋", "bridge")]


def test_a_broken_first_line_does_not_make_edict_a_table(tmp_path):
    text = "走る /(v5r,vi) to run/ oops\n橋 /(n) bridge/\n山 /(n) mountain/\n"
    with pytest.raises(InputError, match="line 1: not EDICT"):
        pairs(tmp_path, text, ("ja", "en"))
