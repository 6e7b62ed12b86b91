import json
import shutil
import sys
from pathlib import Path

import pytest
from conftest import conllu, write_lines

import motjuste
from motjuste.analysis.analysers import PLAIN, analyse, analyser_name, load_analyser
from motjuste.core.folding import Folding
from motjuste.core.language import LanguageFilter, language_tag, same_language

ONE_WORD = [
    ("tr", "ışık", "IŞIK"),
    ("tr", "ışık", "Işık"),
    ("tr", "iş", "İŞ"),
    ("az", "işıq", "İŞIQ"),
    ("de", "Straße", "STRASSE"),
    ("de", "Straße", "STRASSEN"),
    ("de", "Straße", "STRAẞE"),
    ("de", "Fuß", "Fuss"),
    ("de", "Auflage", "Auf\u200clage"),
    ("el", "οδός", "ΟΔΟΣ"),
    ("el", "οδός", "οδόσ"),
    ("el", "άνθρωπος", "ΑΝΘΡΩΠΟΥ"),
    ("ru", "за\u0301мок", "замок"),
    ("ru", "замок", "замка\u0301"),
    ("ru", "ёлка", "елка"),
    ("ru", "елка", "ёлки"),
    ("uk", "кни\u0301га", "книга"),
    ("ar", "كِتَاب", "كتاب"),
    ("ar", "كتاب", "كِتَابٌ"),
    ("ar", "كتاب", "كتـــاب"),
    ("ar", "أرض", "ارض"),
    ("he", "סֵפֶר", "ספר"),
    ("he", "ספר", "סֵפֶר"),
    ("fa", "کتاب", "كتاب"),
    ("hi", "कक्षा", "कक्\u200dषा"),
    ("ml", "അവൻ", "അവന്\u200d"),
    ("fr", "fleur", "ﬂeurs"),
    ("fr", "bœuf", "boeuf"),
    ("br", "fin", "ﬁn"),
    ("nl", "ijs", "ĳs"),
    ("ro", "țară", "ţări"),
    ("la", "rēgīna", "regina"),
    ("sl", "gòra", "gora"),
    ("en", "bank", "ｂａｎｋ"),
]
TWO_WORDS = [
    ("tr", "kır", "KİR"),
    ("de", "Maße", "Masse"),
    ("el", "πότε", "ποτέ"),
    ("ru", "мой", "мои"),
    ("mk", "ѓон", "гон"),
    ("mk", "ѝ", "и"),
    ("yi", "אַ", "אָ"),
    ("hr", "ćup", "cup"),
    ("fr", "pêche", "péché"),
    ("vi", "má", "mà"),
]


def trained(folder, source, rows, target="en", text=("one two two",), **settings):
    return motjuste.train(
        source,
        target,
        dictionary=write_lines(folder / "words.tsv", map("\t".join, rows)),
        target_text=write_lines(folder / "target.txt", text),
        methods="frequency",
        **settings,
    )


@pytest.mark.parametrize(("language", "listed", "written"), ONE_WORD)
def test_a_word_is_found_however_it_is_spelt(tmp_path, language, listed, written):
    model = trained(tmp_path, language, [(listed, "one"), (listed, "two")])
    (choice,) = model.select(f"« {written} »")
    assert (choice.start, choice.word, choice.translation) == (2, written, "two")


@pytest.mark.parametrize(("language", "word", "other"), TWO_WORDS)
def test_words_that_differ_keep_their_own_keys(language, word, other):
    assert Folding(language).key(word) != Folding(language).key(other)


@pytest.mark.parametrize(("language", "listed", "written"), ONE_WORD)
def test_a_key_is_its_own_key(language, listed, written):
    key = Folding(language).key
    assert [key(key(word)) for word in (listed, written)] == [key(listed), key(written)]


def test_a_translation_keeps_its_stress_and_matches_plain_text(tmp_path):
    rows = [("spring", "пружи\u0301на"), ("spring", "весна\u0301")]
    model = trained(tmp_path, "en", rows, "ru", ["Пришла весна.", "Мы ждём весну."])
    assert model.select("spring")[0].translation == "весна\u0301"


def test_overrides_and_parsed_text_are_folded_by_the_language(tmp_path, cli):
    trained(tmp_path, "tr", [("ışık", "one"), ("ışık", "two")]).save(tmp_path / "model")
    rules = write_lines(tmp_path / "rules.tsv", ["IŞIK\tlamp"])
    parsed = conllu("Işıklar=Işık/NOUN/0/root")
    arguments = "select", "-m", tmp_path / "model", "--to", "jsonl"
    for more, text, expected in (
        (["--overrides", rules], "Işıklar", "lamp"),
        (["--from", "conllu"], parsed, "two"),
    ):
        assert cli(*arguments, *more, stdin=text).records[0]["words"][0]["choice"] == expected


def test_a_released_model_keeps_its_folding_when_saved_again(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "released" / "model-2", tmp_path / "old")
    motjuste.load(tmp_path / "old").save(tmp_path / "new")
    assert motjuste.load(tmp_path / "new")._contents.knowledge.source.folding.version == 1
    assert Folding("tr", 1).key("IŞIK İŞ") == "işik i\u0307ş"
    assert Folding("ru", 1).key("за\u0301мок") == "за\u0301мок"


def test_the_starter_finds_a_word_with_a_ligature():
    assert "difficult" in [c.translation for c in motjuste.load().select("Un choix difﬁcile.")]


@pytest.mark.parametrize("ending", ["\n", "\r\n", " \n  "])
@pytest.mark.parametrize(
    ("left", "right", "lemma"),
    [("Il va pren", "dre le train.", "prendre"), ("Il est peut", "être là.", "peut-être")],
)
def test_a_word_hyphenated_at_a_line_end_is_one_word(cli, ending, left, right, lemma):
    text = f"{left}-{ending}{right}"
    (choice,) = (choice for choice in motjuste.load().select(text) if choice.lemma == lemma)
    assert choice.word == f"{left.split()[-1]}-{ending}{right.split()[0]}"
    (record,) = cli("select", "--to", "jsonl", stdin=text).records
    assert lemma in record["text"].split()


def test_a_broken_word_is_joined_in_a_language_without_lemmas(tmp_path):
    model = trained(tmp_path, "br", [("levraoueg", "one"), ("levraoueg", "two")])
    assert [choice.translation for choice in model.select("ul levr-\naoueg")] == ["two"]


def test_a_hyphen_before_a_conjunction_breaks_no_word(tmp_path, cli):
    trained(tmp_path, "de", [("Ausgang", "one")]).save(tmp_path / "model")
    done = cli("select", "-m", tmp_path / "model", "--to", "jsonl", stdin="Der Ein-\nund Ausgang.")
    assert [record["text"] for record in done.records] == ["Der Ein- und Ausgang."]


def chinese_words(text, name):
    corpus = analyse(load_analyser(name, "zh"), [text], spans=True)
    return [text[start:end] for start, end in corpus.spans]


def test_spaces_in_chinese_are_respected():
    for name in (PLAIN, analyser_name(PLAIN, "zh")):
        assert chinese_words("她 在 图书 馆里 看书。", name) == [
            *["她", "在", "图书", "馆里", "看书", "。"]
        ]


def test_chinese_without_spaces_is_segmented():
    pytest.importorskip("rjieba", reason="the zh extra is not installed")
    words = chinese_words("我喜欢图书馆的Wi-Fi 你也喜欢图书馆。", analyser_name(PLAIN, "zh"))
    assert words == [*["我", "喜欢", "图书馆", "的", "Wi-Fi", "你", "也", "喜欢", "图书馆", "。"]]


def test_chinese_without_the_extra_draws_a_warning(tmp_path, monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "rjieba", None)
    model = trained(tmp_path, "zh", [("图书馆", "one"), ("图书馆", "two")])
    assert "pip install rjieba" in caplog.text
    assert [choice.word for choice in model.select("我去图书馆。")] == ["图书馆"]


def test_a_model_remembers_its_script(tmp_path):
    model = trained(tmp_path, "en", [("library", "圖書館")], "zh-TW", ["我 去 圖書館"])
    model.save(tmp_path / "model")
    settings = json.loads((tmp_path / "model" / "model.json").read_text())["settings"]
    assert (model.target_language, settings["target"]["script"]) == ("zh", "Hant")


@pytest.mark.parametrize(
    ("tag", "wanted", "expected"),
    [
        *((tag, "zh", True) for tag in ("cmn", "zho", "chi", "zh_TW", "ZH-hans")),
        *((tag, "nb", True) for tag in ("no", "no_NO.UTF-8", "nob")),
        *(("iw", "he", True), ("tl", "fil", True), ("pes", "fa", True), ("arb", "ar", True)),
        *((tag, "zh-CN", False) for tag in ("zh-TW", "zh-HK", "zh-Hant", "zh-CHT", "yue")),
        *(("nn", "nb", False), ("sr@latin", "sr-Cyrl", False), ("", "fr", False)),
    ],
)
def test_codes_that_mean_one_language_match(tag, wanted, expected):
    assert same_language(tag, language_tag(wanted)) == expected


def test_a_file_gives_one_script_even_if_the_user_named_none():
    chinese = LanguageFilter("zh")
    assert [chinese.pick(tags) for tags in (["zh-TW", "en", "zh-CN"], ["zh-TW"])] == [["zh-CN"], []]


def test_a_corpus_that_is_not_wrapped_keeps_its_lines(tmp_path, cli):
    text = write_lines(tmp_path / "text", ["I was about to-", "order, please.", "Yes."])
    assert "3 lines" in cli("prepare", text, "-l", "en", "-o", tmp_path / "corpus").err
