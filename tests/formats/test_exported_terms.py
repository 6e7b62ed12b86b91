import json
import zipfile

import openpyxl
import pytest
from conftest import write_lines
from test_dictionary_formats import write_dictd

import motjuste
from motjuste.core.rule import Rule
from motjuste.exports.rules import last_resorts
from motjuste.formats.dictionaries.reader import read_dictionary
from motjuste.model.contents import Contents

SEEN = {
    ("file", "fichier"): 40,
    ("file", "file"): 3,  # It is a French word, but no translation.
    ("table", "table"): 6,
    ("stdin", "stdin"): 20,
    ("shell", "shell"): 20,
    ("gedit", "gedit"): 4,
    ("door", "porte"): 2,
}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terms")
    lines = [f"{s} ||| {t} ||| 0-0" for (s, t), count in SEEN.items() for _ in range(count)]
    motjuste.train(
        "en",
        "fr",
        parallel=[write_lines(folder / "pairs", lines)],
        dictionary=write_lines(folder / "d.tsv", ["gedit\tgedit", "file\tfichier joint"]),
        methods=["prior"],
    ).save(folder / "m")
    return folder / "m"


def counts(cli, model, *flags):
    header, *rows = cli("export", "-m", model, "--to", "tsv", *flags).out.splitlines()
    assert header.split("\t") == ["source", "target", "pos", "probability", "count"]
    return {tuple(cells[:2]): int(cells[4]) for cells in (row.split("\t") for row in rows)}


def test_each_row_has_its_count(cli, model, tmp_path):
    assert counts(cli, model, "--keep-copies") == SEEN | {("file", "fichier joint"): 0}
    cli("export", "-m", model, "-o", tmp_path / "l.xlsx")
    rows = [*openpyxl.load_workbook(tmp_path / "l.xlsx").active.values]
    assert {row[:2]: row[4] for row in rows[1:]} == counts(cli, model)
    assert "<note>Count: 40</note>" in cli("export", "-m", model, "--to", "tbx").out


def test_copies_are_left_out_but_not_cognates_loans_or_entries(cli, model):
    assert SEEN.keys() - counts(cli, model).keys() == {("file", "file"), ("stdin", "stdin")}
    assert "--keep-copies" in cli("export", "-m", model, "--to", "tsv").err


def test_the_least_count(cli, model):
    table = json.loads(cli("export", "-m", model, "--to", "json", "--min-count", 6).out)
    assert {word: [*row] for word, row in table.items()} == {
        "file": ["fichier"], "shell": ["shell"], "table": ["table"],
    }  # fmt: skip
    assert cli("export", "-m", model, "--to", "lrx", "--min-count", 2).failed(2, "--min-count")


def test_a_phrase_falls_back_on_its_rarest_word(model):
    target = Contents.open(model).knowledge.target
    phrase, word = Rule("door", "porte fichier", 9, ""), Rule("door", "porte", 5, "")
    (fallback,) = last_resorts([phrase], target)
    assert fallback.translation == "porte"
    assert fallback.weight < phrase.weight
    assert not last_resorts([phrase, word], target)


def test_dictd_in_an_archive(tmp_path):
    index = write_dictd(tmp_path)
    with zipfile.ZipFile(tmp_path / "d.zip", "w") as archive:
        for name in ("d.index", "d.dict.dz"):
            archive.write(tmp_path / name, f"dictd/{name}")
    with zipfile.ZipFile(tmp_path / "half.zip", "w") as archive:
        archive.write(index, "d.index")

    def read(path):
        return read_dictionary(path, ("de", "en"), None, invert=False)

    assert read(tmp_path / "d.zip") == read(index)
    with pytest.raises(motjuste.MotjusteError, match="beside it"):
        read(tmp_path / "half.zip")
