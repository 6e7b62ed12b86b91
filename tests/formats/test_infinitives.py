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
