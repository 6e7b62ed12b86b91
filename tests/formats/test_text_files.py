import bz2
import gzip
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from motjuste import MotjusteError
from motjuste.formats.files.encodings import decode
from motjuste.formats.files.text import read_lines, split_lines
from motjuste.formats.parallel.pairs import read_pairs

LINES = ["Une décision sûre", "", "L’été à Québec"]


def read(tmp_path, data, language="fr", encoding=None):
    (tmp_path / "file").write_bytes(data)
    return list(read_lines(tmp_path / "file", language, encoding))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
def test_any_usual_encoding_and_line_end(tmp_path, encoding, ending):
    for last in ("", ending):
        assert read(tmp_path, (ending.join(LINES) + last).encode(encoding)) == LINES


@pytest.mark.parametrize(
    ("language", "encoding", "line"),
    [
        ("ja", "cp932", "私は寺を見た"),
        ("ja", "euc_jp", "私は寺を見た"),
        ("ru", "cp1251", "Мы видим дом"),
        ("ru", "koi8_r", "Мы видим дом"),
        ("pl", "cp1250", "śliwka źle"),
    ],
)
def test_the_language_settles_the_code_page_with_a_warning(
    tmp_path, caplog, language, encoding, line
):
    assert read(tmp_path, f"{line}\n".encode(encoding), language) == [line]
    assert "--encoding" in caplog.text


def test_an_unknown_code_page_asks_for_its_name(tmp_path):
    data = "one\nσπίτι\n".encode("cp1253")
    with pytest.raises(MotjusteError, match=r"line 2.*--encoding"):
        read(tmp_path, data, "el")
    assert read(tmp_path, data, "el", "cp1253") == ["one", "σπίτι"]
    assert read(tmp_path, "σπίτι".encode(), "el", "cp1253") == ["σπίτι"]


def test_one_bad_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    with pytest.raises(MotjusteError, match="line 3: not valid utf-8"):
        read(tmp_path, "été\nsûr\n".encode() + b"\xe9a\n")


@pytest.mark.parametrize("module", [gzip, lzma, bz2])
def test_compression_is_told_by_content(tmp_path, module):
    data = module.compress("\n".join(LINES).encode())
    assert read(tmp_path, data) == LINES
    with pytest.raises(MotjusteError, match="damaged or cut short"):
        read(tmp_path, data[:-12])


def test_other_line_separators_do_not_shift_lines(tmp_path):
    line = "a\u2028b\x85c\x0cd\re"
    assert read(tmp_path, f"{line}\nnext\n".encode()) == [line, "next"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_blocks_may_end_anywhere(encoding, size):
    data = "\r\n".join(LINES).encode(encoding)
    blocks = [data[n : n + size] for n in range(0, len(data), size)]
    assert [
        line for batch in split_lines(decode(blocks, "", "fr", None)) for line in batch
    ] == LINES


@settings(deadline=None, derandomize=True)
@given(st.binary(), st.sampled_from(["fr", "ja", None]))
def test_any_bytes_give_text_or_our_error(data, language):
    try:
        text = "".join(decode([data], "file", language, None))
    except MotjusteError as error:
        assert str(error).startswith("file")  # noqa: PT017
    else:
        assert "\0" not in text


def test_a_pair_needs_one_separator():
    pairs = read_pairs(["a ||| b", "", "c d"], "pairs")
    assert [next(pairs), next(pairs)] == [["a ", " b"], ["", ""]]
    with pytest.raises(MotjusteError, match="pairs, line 3"):
        next(pairs)
