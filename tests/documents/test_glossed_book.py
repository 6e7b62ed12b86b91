import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from conftest import write_lines
from lxml import etree
from made_documents import epub, xhtml

EPUBCHECK = Path("/usr/share/java/epubcheck.jar")  # Debian's
BODY = (
    "<h1>La voiture</h1>\r\n<p class='a'>Elle va <i>p</i>rendre une voiture &amp; une valise."
    "<br/>Je vais prendre ma d&#233;cision. <code>voiture</code> <![CDATA[valise]]></p>"
    '<ul><li><a href="partie%200.xhtml" title="voiture">Ma bicyclette</a></li></ul>'
)
WITH_RUBY = "<p>Ma <ruby>valise<rt>va-liz</rt></ruby>.</p>"
UNDECLARED = re.sub(' xmlns:epub="[^"]*"', "", xhtml("<p>Ma voiture</p>")).encode()
GLOSS = re.compile(
    r"<ruby>((?:(?!<ruby>).|<ruby>.*?</ruby>)*?)<rp>\(</rp><rt [^>]*>([^<]*)</rt><rp>\)</rp></ruby>"
)


@pytest.fixture
def glossed(cli, toy_folder, tmp_path):
    def gloss(content, *flags):
        (tmp_path / "in.epub").write_bytes(content)
        files = "-i", tmp_path / "in.epub", "-o", tmp_path / "out.epub", "--force"
        assert cli("select", "-m", toy_folder, *files, "--to", "epub", *flags).status == 0
        return tmp_path / "out.epub"

    return gloss


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_the_book_gains_glosses_and_is_otherwise_the_same(glossed, tmp_path):
    book = epub(BODY, WITH_RUBY, more={"book/picture.png": bytes(range(256))})
    after = members(glossed(book, "--known", write_lines(tmp_path / "known", ["aller"])))
    before, chapters = (
        members(tmp_path / "in.epub"),
        [f"book/text/partie {n}.xhtml" for n in (0, 1)],
    )
    found = GLOSS.findall(after[chapters[0]].decode())
    assert [(word, gloss.rstrip("?")) for word, gloss in found[:5]] == [
        ("voiture", "car"), ("rendre", "take"), ("voiture", "car"), ("valise", "suitcase"),
        ("prendre", "make"),
    ]  # fmt: skip
    assert ("d&#233;cision", "decision") in GLOSS.findall(after[chapters[0]].decode())
    nested = "<ruby>valise<rt>va-liz</rt></ruby>", "suitcase"
    assert GLOSS.findall(after[chapters[1]].decode()) == [nested]
    for name in chapters:
        after[name] = GLOSS.sub(r"\1", after[name].decode()).encode()
    assert [*after.items()] == [*before.items()]


def test_a_glossed_book_reads_as_the_original(glossed, cli, toy_folder, tmp_path):
    for version in (2, 3):
        books = glossed(epub(BODY, version=version)), tmp_path / "in.epub"
        after, before = (cli("select", "-m", toy_folder, "-i", book).out for book in books)
        assert after == before


def test_a_gloss_stays_text_in_any_encoding(glossed, tmp_path):
    rules = write_lines(tmp_path / "rules", ["voiture\t<b>&車"])
    chapter = xhtml("<p>Ma voiture à moi</p>").replace("UTF-8", "ISO-8859-1").encode("latin-1")
    written = members(glossed(epub(chapter), "--overrides", rules))["book/text/partie 0.xhtml"]
    assert etree.fromstring(written).find(".//{*}rt").text == "<b>&車"


def test_only_an_epub_is_written_back(cli, toy_folder, tmp_path):
    arguments = "select", "-m", toy_folder, "--to", "epub"
    assert cli(*arguments, "Ma voiture.").failed(2, "--input")
    assert cli(*arguments, "-i", write_lines(tmp_path / "a", ["Ma voiture."])).failed(2, "no EPUB")


@pytest.mark.skipif(
    not (EPUBCHECK.exists() and shutil.which("java")), reason="epubcheck is not installed"
)
@pytest.mark.parametrize(("version", "bodies"), [(2, [BODY]), (3, [BODY, WITH_RUBY, UNDECLARED])])
def test_epubcheck_finds_no_error(glossed, version, bodies):
    """The word in a link has a gloss and no note, so both kinds of markup are checked."""
    book = glossed(epub(*bodies, version=version), "--notes")
    assert b">car<" in members(book)["book/text/partie 0.xhtml"]
    command = ["java", "-XX:TieredStopAtLevel=1", "-jar", EPUBCHECK, book]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "0 fatals / 0 errors" in done.stdout


def test_a_pictured_initial_and_preformatted_verse_are_glossed(glossed):
    body = '<p><img src="v.png" alt="V"/>oiture.</p><pre class="poem">\nMa\nvalise</pre>'
    chapter = members(glossed(epub(body)))["book/text/partie 0.xhtml"].decode()
    assert {("oiture", "car"), ("valise", "suitcase")} <= {*GLOSS.findall(chapter)}


@pytest.mark.parametrize("version", [2, 3])
def test_glossing_again_replaces_the_old_glosses(glossed, tmp_path, version):
    book = epub(BODY, WITH_RUBY, version=version)
    rules = write_lines(tmp_path / "rules", ["valise\tbag"])
    flags = "--overrides", rules, "--known", write_lines(tmp_path / "known", ["voiture"])
    expected = members(glossed(book, *flags))
    assert members(glossed(glossed(book).read_bytes(), *flags)) == expected


def test_glossing_our_own_page_again_gives_the_same_page(cli, toy_folder, tmp_path):
    page = xhtml(BODY)
    pages = []
    for _ in range(2):
        (tmp_path / "a.html").write_text(page, "utf-8")
        page = cli("select", "-m", toy_folder, "-i", tmp_path / "a.html", "--to", "html").out
        pages.append(page)
    assert ">car<" in page
    assert pages[0] == pages[1]


def test_what_takes_no_gloss_keeps_its_bytes(glossed):
    drawing = xhtml("<svg><text>Ma voiture</text></svg>").encode()
    unreadable = b"\xff\xfe<\0p\0>\0\0\xd8"
    stray = xhtml("<p>Ma voiture à l’été ?</p>").encode().replace(b" ?", b" \xff")
    after = members(glossed(epub(drawing, unreadable, stray, more={"book/été.css": "p {}"})))
    chapters = [after[f"book/text/partie {n}.xhtml"] for n in range(3)]
    assert chapters[:2] == [drawing, unreadable]
    assert b">car<" in chapters[2]
    assert GLOSS.sub(r"\1", chapters[2].decode("latin-1")).encode("latin-1") == stray
    assert after["book/été.css"] == b"p {}"


def notes_of(chapter):
    """Give each linked word with the lines of its note."""
    root = etree.fromstring(chapter)
    notes = {f"#{note.get('id')}": note for note in root.iterfind(".//{*}aside")}
    return [
        (link[0].text, re.split(" ?<br/>", etree.tounicode(notes[link.get("href")][0])))
        for link in root.iterfind(".//{*}a[@role='doc-noteref']")
    ]


def test_a_note_has_the_entry_with_the_chosen_sense_first(glossed, tmp_path):
    senses = "carriage", "coach <old>", "cart", "wagon", "van", "car"
    page = {"word": "voiture", "pos": "noun", "lang_code": "fr", "sounds": [{"ipa": "/vwa.tyʁ/"}]}
    page["senses"] = [{"glosses": [sense], "tags": ["feminine"]} for sense in senses]
    flags = "--dictionary", write_lines(tmp_path / "words.jsonl", [json.dumps(page)]), "--notes"
    rules = write_lines(tmp_path / "rules", ["voiture\tcar"])
    book = glossed(epub("<p>Mes voitures.</p>"), *flags, "--overrides", rules)
    [(word, [head, *lines])] = notes_of(members(book)["book/text/partie 0.xhtml"])
    assert word == "voitures"
    assert head.endswith(">voiture</a> noun, feminine, [vwa.tyʁ]")
    assert [re.sub(r"\(.*\) ", "", line) for line in lines] == [
        "<b>► 6. car</b>", "1. carriage", "2. coach &lt;old&gt;", "3. cart</p>",
    ]  # fmt: skip


def test_a_chapter_has_one_note_for_each_sense_and_no_link_in_a_link(glossed):
    chapter = members(glossed(epub(BODY), "--notes"))["book/text/partie 0.xhtml"]
    root, notes = etree.fromstring(chapter), notes_of(chapter)
    assert [word for word, _ in notes].count("voiture") == 2
    heads = [note.findtext(".//{*}a") for note in root.iterfind(".//{*}aside")]
    assert (heads.count("voiture"), heads.count("prendre")) == (1, 2)
    assert dict(notes)["prendre"][1].startswith("<b>► make</b>")
    assert root.find(".//{*}a[@title]/{*}ruby") is not None
    assert root.find(".//{*}a//{*}a") is None
    names = {f"#{link.get('id')}" for link in root.iterfind(".//{*}a[@id]")}
    assert {link.get("href") for link in root.iterfind(".//{*}aside//{*}a")} == names


def test_notes_say_what_they_add(cli, toy_folder, tmp_path):
    (tmp_path / "in.epub").write_bytes(epub(BODY))
    arguments = "select", "-m", toy_folder, "-i", tmp_path / "in.epub"
    cli(*arguments, "--to", "epub", "-o", tmp_path / "plain")
    said = cli(*arguments, "--to", "epub", "-o", tmp_path / "noted", "--notes").err
    added = (tmp_path / "noted").stat().st_size - (tmp_path / "plain").stat().st_size
    assert f"notes add {added / 1000:.1f} kB" in said
    assert "1 glosses have no note" in said
    assert cli(*arguments, "--notes").failed(2, "add --to epub")


@pytest.mark.parametrize("version", [2, 3])
def test_old_notes_are_replaced_and_never_read(glossed, cli, toy_folder, tmp_path, version):
    book = epub(BODY, WITH_RUBY, version=version)
    noted = glossed(book, "--notes").read_bytes()
    for flags in ([], ["--notes"]):
        assert members(glossed(noted, *flags)) == members(glossed(book, *flags))
    (tmp_path / "noted.epub").write_bytes(noted)
    (tmp_path / "a.xhtml").write_bytes(members(tmp_path / "noted.epub")["book/text/partie 0.xhtml"])
    (tmp_path / "b.xhtml").write_text(xhtml(BODY), "utf-8")
    a, b = (cli("select", "-m", toy_folder, "-i", tmp_path / f"{n}.xhtml").out for n in "ab")
    assert a == b
