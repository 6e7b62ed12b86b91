import csv
import html
import json
import re

import pytest
from conftest import item, write_lines

import motjuste
from motjuste.core.choice import Choice
from motjuste.core.glosses import headword
from motjuste.formats.exports.xlsx import format_workbook
from motjuste.formats.tables.known_words import KnownFile, read_known

TEXT = "Les hommes mangeaient des pommes de terre dans la grange, parce que le député dormait."


@pytest.fixture(scope="module")
def starter():
    return motjuste.load()


def lemmas(model, **settings):
    return [choice.lemma for choice in model.select(TEXT, words="content", **settings)]


def test_the_commonest_words_of_everyday_language_are_left_out(starter):
    assert {"homme", "manger", "grange"} <= {*lemmas(starter)}
    # The starter's own text has *député* far more often than *homme*.
    assert {"député", "pomme de terre"} <= {*lemmas(starter, skip_common=500)}
    assert "homme" not in lemmas(starter, skip_common=500)
    assert lemmas(starter, skip_common=5_000) == ["pomme de terre", "grange"]


def test_the_other_words_keep_their_choices(starter):
    everything, hard = (starter.select(TEXT, words="all", skip_common=n) for n in (0, 1_000))
    assert 0 < len(hard) < len(everything)
    assert all(choice in everything for choice in hard)


def test_a_known_word_may_be_a_lemma_a_form_or_an_expression(starter):
    known = ["Manger", "dormait", "pomme de terre", "granges"]
    assert {*lemmas(starter)} - {*lemmas(starter, known=known)} == {
        "manger",
        "dormir",
        "pomme de terre",
    }


def test_marked_words_are_never_left_out(starter):
    (record,) = starter.select_records([item(TEXT, "hommes")], skip_common=5_000, known=["homme"])
    assert record["words"][0]["choice"] == "man"


def test_the_command_line_takes_both(cli, tmp_path):
    known = write_lines(tmp_path / "known.txt", ["grange"])
    flags = "--skip-common", 5_000, "--known", known, "--words", "content", "--to", "jsonl"
    result = cli("select", *flags, TEXT)
    assert [word["lemma"] for word in result.records[0]["words"]] == ["pomme de terre"]
    assert "1 known words, such as “grange”" in result.err
    assert cli("select", "--skip-common", -1, TEXT).failed(2, "from 0 to")
    assert cli("select", "--from", "apertium", "--known", known).failed(2, "drop --known")


def test_without_frequencies_nothing_is_guessed():
    model = motjuste.train("qaa", "en", dictionary={"ki": "dog"})
    with pytest.raises(motjuste.MotjusteError, match="cannot tell which 'qaa' words are common"):
        model.select("ki", skip_common=10)


@pytest.mark.parametrize(
    "content",
    [
        "été\r\n\r\n# a comment\r\npomme de terre\r\n".encode("cp1252"),
        "été\tsummer, season\npomme de terre\tpotato".encode("utf-16"),
        "Mes mots;;\nNo;Word;Note\n1;été;chaud\n2;pomme de terre;\n".encode("utf-8-sig"),
        "été, pomme de terre\n".encode(),
        "#separator:tab\n#html:true\n#deck column:1\nMon paquet\t<b>été</b>\tsummer\n"
        "Mon paquet\tpomme&nbsp;de terre\tpotato\n".encode(),
        format_workbook("Mots", [["été", "summer"], ["pomme de terre", "potato"]]),
    ],
    ids=["lines", "table", "headed", "one line", "Anki", "workbook"],
)
def test_lists_of_known_words_as_people_keep_them(tmp_path, content):
    (tmp_path / "known").write_bytes(content)
    assert read_known(tmp_path / "known", "fr") == ["été", "pomme de terre"]


@pytest.mark.parametrize(
    "start",
    [
        "",
        "# mine\n",
        "No;Word\n1;chat\n",
        "chat, chien, loup\n",
        "- chat\n- chien\n",
        "<b>chat</b>, chien\n",
    ],
)
def test_a_known_word_is_added_and_removed_whatever_the_list_looks_like(tmp_path, start):
    (tmp_path / "known").write_text(start, "utf-8")
    file = KnownFile(tmp_path / "known", "fr")
    before = file.read(quiet=True)
    for word in ("été", "-ci", "oui, mais"):
        file.add(word)
    assert file.read(quiet=True) == [*before, "été", "-ci", "oui, mais"]
    for word in ("Été", "-ci", "oui, mais", "chat"):
        file.remove(word)
    assert file.read(quiet=True) == [word for word in before if word != "chat"]


def cards(text):
    rows = csv.reader((line for line in text.splitlines() if line[0] != "#"), delimiter="\t")
    return dict(rows)


def test_anki_gets_each_word_once_with_its_gloss_and_sentence(cli, toy_folder, tmp_path):
    text = "Elle va prendre une voiture. Ma voiture et Zzyx ont une zorglub.\n" * 2
    result = cli("select", "-m", toy_folder, "--to", "anki", text)
    assert result.out.startswith("#separator:tab\n#html:true\n")
    assert result.out.count("\nvoiture\t") == 1
    back = cards(result.out)["prendre"].split("<hr>")
    assert back[0] == "take<br><br>Elle va <b>prendre</b> une voiture."
    assert "1 words have no gloss and so no card, such as “zorglub”" in result.err
    # What has a card can be given back as known.
    known = write_lines(tmp_path / "cards.txt", [result.out])
    assert not cards(cli("select", "-m", toy_folder, "--to", "anki", "--known", known, text).out)


def test_a_card_has_each_sense_met_and_the_entry(cli, toy_folder, tmp_path):
    senses = [{"glosses": [sense]} for sense in ("to take", "to catch", "to make")]
    page = {"word": "prendre", "pos": "verb", "lang_code": "fr", "senses": senses}
    words = write_lines(tmp_path / "words.jsonl", [json.dumps(page)])
    text = "Elle va prendre une voiture. Je vais prendre ma décision. Elle va prendre une voiture."
    result = cli("select", "-m", toy_folder, "--dictionary", words, "--to", "anki", text)
    assert cards(result.out)["prendre"].replace("?", "").split("<hr>") == [
        "take<br><br>Elle va <b>prendre</b> une voiture.",
        "make<br><br>Je vais <b>prendre</b> ma décision.",
        "<i>verb</i><br><b>► 1. to take</b><br><b>► 3. to make</b><br>2. to catch",
    ]


def test_words_are_listed_by_frequency_and_read_back_as_known(cli, toy_folder, tmp_path):
    text = "Ma valise et Zzyx ont une zorglub. Ma voiture. Voitures !"
    arguments = "select", "-m", toy_folder, "--to", "words", text
    lines = cli(*arguments).out.splitlines()
    assert lines == [
        "lemma\tcount\tgloss",
        "voiture\t2\tcar",
        "valise\t1\tsuitcase",
        "zorglub\t1\t",
    ]
    known = write_lines(tmp_path / "known.tsv", lines[:3])
    assert cli(*arguments, "--known", known).out.splitlines() == [lines[0], lines[3]]


@pytest.mark.parametrize(
    ("language", "text", "word", "lemma", "pos", "spelt"),
    [
        ("de", "Die Häuser sind alt.", "Häuser", "haus", None, "Haus"),
        ("de", "Die Straße ist alt.", "Straße", "straße", None, "Straße"),
        ("de", "Häuser sind alt.", "Häuser", "haus", "NOUN", "Haus"),
        ("de", "„Gehen wir!“", "Gehen", "gehen", None, "gehen"),
        ("de", "Die Haustür ist alt.", "tür", "tür", "NOUN", "Tür"),
        ("de", "Er will Rad fahren.", "Rad fahren", "rad fahren", "VERB", "Rad fahren"),
        ("de", "Ein PKW hält.", "PKW", "pkw", "NOUN", "PKW"),
        ("fr", "Londres dort.", "Londres", "londres", "PROPN", "Londres"),
        ("fr", "Voitures à vendre.", "Voitures", "voiture", "NOUN", "voiture"),
    ],
)
def test_a_lemma_is_shown_with_its_own_capitals(language, text, word, lemma, pos, spelt):
    start, chosen = text.index(word), {"translation": None, "probability": None, "ranking": ()}
    choice = Choice(word=word, start=start, end=start + len(word), lemma=lemma, pos=pos, **chosen)
    assert headword(text, choice, language) == spelt


def test_a_card_holds_only_text(cli, toy_folder):
    text = '"Ma <img src=x> voiture [sound:a] {{c1::b}} \\(c\\)\t=1"'
    back = cards(cli("select", "-m", toy_folder, "--to", "anki", text).out)["voiture"]
    sentence = re.sub("</?b>", "", back.removeprefix("car<br><br>"))
    assert not re.search(r'[<\[{\\"]', sentence)
    assert html.unescape(sentence) == text.replace("\t", " ")


@pytest.mark.parametrize(
    "content",
    [
        "chat,cat\nmot,word\nfront,forehead\n",
        "#separator:tab\nfront\tforehead\nmot [sound:mot.mp3]\tword\nchat\tcat\n",
        "- chat\n* mot\n3. front\n",
    ],
)
def test_no_known_word_is_lost_to_a_heading_a_sound_or_a_bullet(tmp_path, content):
    (tmp_path / "known").write_text(content, "utf-8")
    assert sorted(read_known(tmp_path / "known", "fr")) == ["chat", "front", "mot"]


def test_a_word_with_a_hyphen_can_be_common(starter):
    hard = starter.select("Il a peut-être un tire-bouchon.", words="all", skip_common=2_000)
    assert [choice.word for choice in hard] == ["tire-bouchon"]
