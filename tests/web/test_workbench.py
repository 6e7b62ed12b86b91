"""The page, in a real browser."""

import shutil

import pytest
from conftest import toy_pairs, write_lines
from serving import serving

import motjuste

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
expect.set_options(timeout=20_000)

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

TEXT = "😀 Je vais prendre ma décision. Elle va prendre une voiture."
MARKUP = "<img src=x onerror=alert(1)></b>"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    pairs = [*map(" ||| ".join, toy_pairs()), *[f"piège {MARKUP} ||| trap {MARKUP}"] * 3]
    entries = [
        f"piège\t{MARKUP}",
        "piège\ttrap",
        "ספר\tbook",
        "ספר\tbarber",
        "בית\thouse",
        "בית\thome",
    ]
    inputs = {
        "parallel": [write_lines(folder / "p", pairs)],
        "dictionary": write_lines(folder / "d", entries),
    }
    motjuste.train("fr", "en", **inputs, examples=True).save(folder / "model")
    return folder / "model"


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    yield page
    page.close()
    assert not faults


@pytest.fixture(scope="module")
def server(model, tmp_path_factory):
    with serving(model, tmp_path_factory.mktemp("overrides") / "o.tsv") as server:
        yield server


def paste(page, server, text):
    page.goto(server.url)
    page.wait_for_selector("body[data-ready]")
    page.get_by_label("Text to read").fill(text)
    page.get_by_role("button", name="Gloss", exact=True).click()
    return page.locator(".word", has_text="prendre").locator(".gloss")


def test_paste_and_explain_by_keyboard(page, server):
    glosses = paste(page, server, TEXT)
    expect(glosses).to_have_text(["make", "take"])
    above, word = (page.locator(part).first.bounding_box() for part in (".gloss", ".base"))
    assert above["y"] + above["height"] <= word["y"] + 1
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#panel .candidate").first).to_contain_text("make")
    expect(page.locator("#panel .method", has_text="questions")).to_contain_text("make")
    assert "décision" in page.evaluate("[...CSS.highlights.get('for')].map(String)")
    for key in ("Escape", "End", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#panel .candidate").first).to_contain_text("take")


def test_the_slider_abstains_and_the_download_follows_it(page, server):
    glosses = paste(page, server, TEXT)
    page.get_by_label("Abstain below").first.fill("100")
    expect(glosses).to_have_text(["?", "?"])
    with page.expect_download() as download:
        page.get_by_label("Download").select_option("export/jsonl")
    assert download.value.path().read_text("utf-8").count('"choice": null') == 2


def test_correct_restart_and_undo(page, model, tmp_path):
    with serving(model, tmp_path / "o.tsv") as server:
        glosses = paste(page, server, TEXT)
        glosses.first.click()
        page.locator("#panel .candidate", has_text="take").click()
        expect(glosses).to_have_text(["take", "take"])
        page.get_by_role("button", name="Undo").click()
        expect(glosses).to_have_text(["make", "take"])
        page.get_by_label("Another translation").fill("reach")
        page.keyboard.press("Enter")
        expect(glosses).to_have_text(["reach", "take"])
    assert (tmp_path / "o.tsv").read_text("utf-8").splitlines()[1:] == ["prendre\treach\tdécision"]
    with serving(model, tmp_path / "o.tsv", server.port):
        page.reload()
        expect(glosses).to_have_text(["reach", "take"])
        glosses.first.click()
        page.locator("#scope").select_option("")
        page.locator("#panel .candidate", has_text="take").click()
        expect(glosses).to_have_text(["take", "take"])
        page.get_by_role("button", name="Undo").click()
        expect(glosses).to_have_text(["reach", "take"])
        page.get_by_role("button", name="Remove this correction").click()
        expect(glosses).to_have_text(["make", "take"])


def test_markup_stays_inert(page, server):
    paste(page, server, f"Un piège {MARKUP}.")
    page.locator(".gloss").first.wait_for()
    page.locator(".gloss").evaluate_all("glosses => glosses.forEach(gloss => gloss.remove())")
    expect(page.locator("#text")).to_contain_text(MARKUP)
    page.locator(".word", has_text="piège").click()
    expect(page.locator("#panel .ranking")).to_contain_text(MARKUP)
    page.get_by_role("link", name="More on").click()
    expect(page.locator(".examples").last).to_contain_text("onerror")
    expect(page.locator(".card", has_text="Dictionary")).to_contain_text(MARKUP)
    assert page.locator("img, b").count() == 0


def test_the_page_for_a_word(page, server):
    page.goto(f"{server.url}#word=prenons")
    expect(page.get_by_role("heading", level=1)).to_have_text("prenons")
    page.get_by_label("Look up a word").fill("Prendre")
    page.keyboard.press("Enter")
    expect(page.locator(".shares bdi")).to_have_text(["take", "make"])
    expect(page.locator(".card", has_text="Cue words").first).to_contain_text("décision")
    expect(page.locator("svg circle").first).to_be_visible()


def test_a_file_and_right_to_left_text_on_a_narrow_dark_screen(page, server):
    page.set_viewport_size({"width": 360, "height": 640})
    page.emulate_media(color_scheme="dark")
    page.goto(server.url)
    page.wait_for_selector("body[data-ready]")
    content = f"ספר של בית.\n\n{'日本語の文です。' * 20}".encode("utf-16")
    page.set_input_files("#file", {"name": "a.txt", "mimeType": "text/plain", "buffer": content})
    known = page.locator(".word:not([data-state=unknown]) .base")
    expect(known).to_have_text(["ספר", "בית"])
    first, second = (word.bounding_box()["x"] for word in known.all())
    assert first > second
    page.locator(".word").first.click()
    expect(page.locator("#panel")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_an_expression_with_a_gap_is_one_word(page, tmp_path):
    entries = write_lines(tmp_path / "d", ["ankommen\tarrive", "kommen\tcome", "Zug\ttrain"])
    english = write_lines(tmp_path / "t", ["The train will arrive."] * 20)
    inputs = {"dictionary": entries, "target_text": english, "methods": "frequency"}
    motjuste.train("de", "en", **inputs).save(tmp_path / "model")
    with serving(tmp_path / "model", tmp_path / "o.tsv") as server:
        paste(page, server, "Der Zug kommt heute an.")
        glosses = page.locator(".gloss")
        expect(glosses).to_have_text(["train", "arrive", "unknown", "…"])
        glosses.last.click()
        expect(page.locator("#panel h2")).to_have_text("kommt … an")
        page.get_by_label("Another translation").fill("pull in")
        page.keyboard.press("Enter")
        expect(glosses).to_have_text(["train", "pull in", "unknown", "…"])
        page.get_by_label("Small words").check()
        expect(glosses).to_have_count(5)
