import pytest
from conftest import conllu, jsonl

from motjuste.formats.documents.markup import find_format, find_markup
from motjuste.web.shelf import Shelf


@pytest.mark.parametrize(
    "text",
    ["<i>Oui</i>", "a<br>b", '<img src="a">', "d&eacute;j&#224;", "00:01.000 --> 00:02.000",
     "00:00:01,000 --> 00:00:02,000", r"{\an8}Oui", r"\emph{oui}", "[ici](https://example.org)"],
)  # fmt: skip
def test_markup_is_found(text):
    assert find_markup(text)


@pytest.mark.parametrize(
    "text",
    ["a < b et c > d", "si a<b et c>d", "R&D; AT&T; Dupont & fils", "<moi@example.org>", "<3",
     "<<Oui>>", "tapez <Entrée>", "Paris --> Lyon à 10:30", "[sic] (1)", "2**3 et 4**5"],
)  # fmt: skip
def test_prose_is_no_markup(text):
    assert not find_markup(text)
    assert not find_format("a.txt", [text])


def test_select_warns_once_and_answers_every_line(cli, toy_folder):
    result = cli("select", "-m", toy_folder, "--to", "jsonl", stdin="<i>prendre</i>\n" * 150)
    assert (result.err.count("markup"), len(result.records)) == (1, 150)


OTHER_FORMATS = {
    "jsonl": jsonl([{"text": "Il part. Je vais prendre ma décision."}] * 150),
    "conllu": "# newdoc\n" + conllu(*["prendre/VERB/0/root"] * 150),
    "apertium": "[<p>]^prendre<vblex>/take<vblex>/make<vblex>$[<\\/p>\n]" * 150,
}


@pytest.mark.parametrize("kind", OTHER_FORMATS)
def test_another_format_that_is_read_as_prose_gets_one_warning(cli, toy_folder, tmp_path, kind):
    (path := tmp_path / "input").write_text(text := OTHER_FORMATS[kind], encoding="utf-8")
    select = "select", "-m", toy_folder
    for result in (cli(*select, "-i", path), cli(*select, stdin=text)):
        (warning,) = result.err.splitlines()
        assert warning.endswith(f"is read as prose; add --from {kind}")
        assert "prendre" in result.out
    assert not cli(*select, "-i", path, "--from", kind).err
    shelf = Shelf("fr")
    notes = shelf.get(shelf.put("input", text.encode(), None)).notes
    assert "is read as prose; give plain text" in notes[-1]


@pytest.mark.parametrize("text", ["", "{Rires} Il part.", '{"Oui", dit-il.}', "1\tOui", "2^3 $"])
def test_prose_is_no_other_format(text):
    assert not find_format("a.txt", [text])
