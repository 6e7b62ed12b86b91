import pytest

from motjuste.formats.documents.markup import find_markup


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


def test_select_warns_once_and_answers_every_line(cli, toy_folder):
    result = cli("select", "-m", toy_folder, "--to", "jsonl", stdin="<i>prendre</i>\n" * 150)
    assert (result.err.count("markup"), len(result.records)) == (1, 150)
