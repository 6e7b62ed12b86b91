"""From a file to a glossed book, in a real browser. Dictionaries come from a tiny mirror."""

import hashlib
import socket
import threading
import zipfile
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from conftest import toy_pairs
from made_documents import epub, xhtml
from serving import Server
from test_get import stardict
from test_workbench import browser, expect, page, pytestmark, word  # noqa: F401

from motjuste.core.errors import InputError
from motjuste.formats.files.access import Held
from motjuste.library import catalogue, installing, pairs
from motjuste.model.contents import Contents
from motjuste.web.app import create_app
from motjuste.web.pairs.benches import Benches, Settings

# ruff: noqa: F811

BRETON = Held("ar c'hi.html", b"<html lang='br'><p>Ar ki hag an ti.</p>")
GERMAN = (
    "Am frühen Morgen ging die alte Frau zum Markt, weil sie frisches Brot kaufen wollte. "
    "Die Straßen waren noch leer, und über dem Fluss lag ein dünner Nebel."
)


@pytest.fixture(autouse=True)
def mirror(tmp_path, monkeypatch):
    (folder := tmp_path / "mirror").mkdir()
    archive, listed = stardict({"ki": "dog", "ti": "house"}), catalogue.archives()["br"]
    (folder / listed.name).write_bytes(archive)
    checksum = hashlib.sha1(b"blob %d\0%b" % (len(archive), archive)).hexdigest()
    own = {"br": listed._replace(size=len(archive), checksum=checksum)}
    monkeypatch.setattr(catalogue, "archives", lambda: own)
    for name, value in {"MIRROR": folder, "DATA": tmp_path / "data"}.items():
        monkeypatch.setenv(f"MOTJUSTE_{name}", str(value))
    monkeypatch.setenv("DICTD", str(tmp_path / "dictd"))
    for module in (installing, pairs):
        monkeypatch.setattr(module, "has_extra", lambda: False)
    monkeypatch.setattr("motjuste.training.everyday.MOST_FORMS", 500)
    return folder / listed.name


@pytest.fixture
def serve(toy_folder, tmp_path):
    """The server runs in this process, so that it sees the mirror's checksums."""
    import uvicorn

    @contextmanager
    def serving(given=None, *, is_named=False, any_address=False):
        settings = Settings(str(overrides := tmp_path / "o.tsv"), is_named=is_named)
        benches = Benches(lambda: Contents.open(toy_folder), settings)
        app = create_app(benches, (), given, any_address=any_address)
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off", ws="none"))
        with socket.create_server(("127.0.0.1", 0)) as listener:
            (thread := threading.Thread(target=server.run, args=[[listener]])).start()
            try:
                yield Server(listener.getsockname()[1], overrides)
            finally:
                server.should_exit = True
                thread.join()

    return serving


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def give(page, name, content):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": content})


def downloaded(page, name):
    page.locator("#download").click()
    with page.expect_download() as download:
        press(page, name)
    return download.value


def test_a_book_in_a_new_language_gets_its_dictionary_and_its_own_files(page, serve, mirror):
    glosses = page.locator(".word[data-state=sure], .word[data-state=doubtful]").locator(".gloss")
    with serve(BRETON) as server:
        page.goto(server.url)
        expect(page.get_by_label("The text is in")).to_have_value("br")
        press(page, "Look for a dictionary")
        expect(page.locator(".offers")).to_contain_text("(1 kB)Licence: CC BY-SA")
        assert not catalogue.downloads_folder().exists()
        archive = mirror.read_bytes()
        mirror.write_bytes(archive[::-1])
        press(page, "Download and use")
        expect(page.get_by_role("alert")).to_be_visible()
        mirror.write_bytes(archive)
        press(page, "Look for a dictionary")
        press(page, "Download and use")
        expect(page.get_by_role("progressbar")).to_be_visible()
        expect(glosses).to_have_text(["dog", "house"])
        expect(page.locator("dialog")).to_be_hidden()
        word(page, "ki").focus()
        page.keyboard.press("k")
        expect(glosses).to_have_text(["house"])
        assert server.overrides.with_name("known.br.txt").read_text() == "ki\n"
        rule = {"word": "ti", "translation": "home"}
        assert server.ask("/api/overrides", rule, Language_Pair="br_en")[0] == 200
        assert server.overrides.with_name("overrides.br-en.tsv").exists()
        assert server.ask("/api/known")[1] == server.ask("/api/overrides")[1] == []

        give(page, "roman.epub", epub("<p>Ma valise.</p>"))
        expect(glosses).to_have_text(["suitcase"])
        page.reload()
        expect(page.locator("#pair")).to_have_text("French → English")
        press(page, "Books")
        expect(page.locator("#shelf .book bdi")).to_have_text(["Essai", BRETON.name])
        press(page, "Breton → English · page 1 of 1")
        expect(word(page, "ti").locator(".gloss")).to_have_text("home")


def test_the_encoder_can_be_added_after_the_dictionaries(page, serve, mirror, monkeypatch):
    installing.install("br", "en")
    attempts, used, at_hand = [], [], pairs.model_at_hand

    def download():
        attempts.append(len(attempts))
        if len(attempts) == 1:
            raise InputError("the network is down")
        return True

    def without_encoder(source, target, encoder):
        used.append(encoder)
        return at_hand(source, target, False)

    model = SimpleNamespace(knowledge=SimpleNamespace(open_encoder=download))
    monkeypatch.setattr(installing, "_model", lambda *_, **__: model)
    monkeypatch.setattr(installing, "_install_routes", None)  # No dictionary may be fetched.
    monkeypatch.setattr(pairs, "open_encoder", lambda *_, **__: len(attempts) > 1)
    monkeypatch.setattr(pairs, "model_at_hand", without_encoder)
    monkeypatch.setattr("motjuste.encoder.languages.is_known", bool)
    monkeypatch.setattr(pairs, "is_known", bool)
    for module in (installing, pairs):
        monkeypatch.setattr(module, "has_extra", lambda: True)
    with serve(BRETON) as server:
        assert not server.ask("/api/pairs/br_en")[1]["can_add_encoder"]  # A mirror has none.
        monkeypatch.delenv("MOTJUSTE_MIRROR")
        page.goto(server.url)
        expect(word(page, "ki").locator(".gloss")).to_have_text("dog")
        page.locator("#pair").click()
        expect(page.locator("dialog")).to_contain_text("480 MB")
        press(page, "Download the encoder")
        expect(page.get_by_role("alert")).to_contain_text("the network is down")
        press(page, "Download the encoder")
        expect(page.locator("dialog")).to_be_hidden()
        assert used == [False, True]
        page.locator("#pair").click()
        expect(page.locator("#availability button")).to_have_text(["Use these languages"])


def test_nothing_is_fetched_for_a_workbench_that_others_can_reach(serve):
    with serve(any_address=True) as server:
        for path, body in (("offers", None), ("install", {})):
            status, answer = server.ask(f"/api/pairs/br_en/{path}", body)
            assert (status, "motjuste get" in answer["detail"]) == (403, True)
        status, answer = server.ask("/api/model", Language_Pair="br_en")
        assert (status, "motjuste get -s br -t en" in answer["detail"]) == (400, True)
    assert not catalogue.downloads_folder().exists()


def test_contents_keys_hard_words_and_downloads_of_a_book(page, serve, caplog):
    caplog.set_level("INFO", "motjuste")
    lines = "".join(f"<p>{french}</p>" for french, _ in toy_pairs(60))
    names = enumerate(["Le port", "La gare"])
    links = "".join(f'<li><a href="text/partie%20{n}.xhtml">{name}</a></li>' for n, name in names)
    contents = {"book/nav.xhtml": xhtml(f'<nav epub:type="toc"><ol>{links}</ol></nav>')}
    book = epub(lines, "<p>Elle a ma valise.</p>" * 30, more=contents)
    number = page.get_by_label("Page", exact=True)
    with serve(Held("Été.epub", book)) as server:
        server.ask("/api/overrides", {"word": "elle", "translation": "milady"})
        page.goto(server.url)
        press(page, "Contents")
        press(page, "La gare")
        expect(page.locator("#text p").first.locator(".base")).to_have_count(4)
        last = number.input_value()
        page.keyboard.press("PageDown")
        page.wait_for_function("() => scrollY > 300")
        expect(number).to_have_value(last)

        word(page, "valise").click()
        expect(page.locator("#panel h2")).to_have_text("valise")
        page.evaluate("scrollTo(0, 800)")
        page.wait_for_function(
            "() => Object.values(localStorage).join().includes('\"scroll\":800')"
        )
        page.reload()
        page.wait_for_selector("body[data-ready]")
        assert page.evaluate("scrollY") == 800

        page.get_by_label("Difficulty").fill("7")
        expect(word(page, "Elle").locator(".gloss")).to_have_text("milady")
        for name in ("HTML", "Anki"):
            assert "milady" in downloaded(page, name).path().read_text("utf-8")
        glossed = downloaded(page, "pop-up notes")
        assert glossed.suggested_filename == "Été.glossed.epub"
        chapter = zipfile.ZipFile(glossed.path()).read("book/text/partie 1.xhtml")
        assert b"milady" in chapter
        assert b"noteref" in chapter
        expect(page.locator("#notice")).to_contain_text("notes add")

        press(page, "Hard words")
        expect(page.locator(".hard-words li")).to_have_text(["valisesuitcase30×"])
        page.get_by_role("checkbox").check()
        expect(word(page, "valise")).to_have_attribute("data-state", "quiet")
        page.keyboard.press("Escape")
        page.keyboard.press("Control+Alt+[")
        expect(number).not_to_have_value(last)
        page.keyboard.press("Alt+]")
        expect(number).to_have_value(last)


def test_warnings_reach_the_page_and_the_text_stays_text(page, serve):
    def left_edges(*texts):
        return [word(page, text).bounding_box()["x"] for text in texts]

    with serve(is_named=True) as server:
        page.goto(server.url)
        page.wait_for_selector("body[data-ready]")
        give(page, "a.epub", GERMAN.encode("cp1252"))
        expect(page.locator("#notes")).to_contain_text("seems to be in German")
        expect(page.locator("#notes")).to_contain_text("read as cp1252; if its letters look wrong")
        press(page, "Download")
        expect(page.locator("dialog")).not_to_contain_text("EPUB")
        page.keyboard.press("Escape")
        give(page, "empty.txt", b" \n")
        expect(page.locator("#notice")).to_contain_text("empty.txt holds no text")
        page.get_by_role("link", name="Corrections").click()
        expect(page.locator("#notice")).to_be_hidden()

        give(page, "b.txt", (text := "Je vais prendre l'eau, et ma valise.").encode())
        expect(word(page, "valise").locator(".gloss")).to_have_text("suitcase")
        expect(page.locator("#notes")).to_be_empty()
        assert page.evaluate("find('vais prendre l\\'eau, et ma valise')")
        page.evaluate("getSelection().selectAllChildren(document.querySelector('#text p'))")
        assert page.evaluate("String(getSelection())").strip() == text

        page.get_by_label("Difficulty").fill("0")
        for foreign in ("voiture", "valise", "décision", "%"):
            server.ask("/api/overrides", {"word": foreign, "translation": "a much longer gloss"})
        mixed = "Google היא חברה גדולה.\n\nקראתי voiture valise décision היום 25% ממנו בבית הספר."
        give(page, "c.txt", mixed.encode())
        expect(word(page, "Google")).to_be_visible()
        edges = left_edges("גדולה", "היא", "Google")
        assert edges == sorted(edges)
        edges = left_edges("היום", "voiture", "valise", "décision", "קראתי")
        assert edges == sorted(edges)
        assert word(page, "voiture").evaluate("node => node.getBoundingClientRect().width") < 150
        expect(word(page, "%")).to_have_attribute("data-state", "corrected")
        edges = left_edges("25", "%")
        assert edges == sorted(edges)
