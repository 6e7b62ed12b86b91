"""The README and docs/ against the product: their examples, their commands and their links."""

import re
import shutil
from pathlib import Path

import pytest
from manual_commands import unparsable_commands
from manual_examples import examples, failing_examples
from manual_links import broken_links, broken_mentions

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(p.relative_to(ROOT).as_posix() for p in ROOT.glob("docs/**/*.md"))]
RUN = [page for page in PAGES if page.startswith(("README", "docs/for-"))]
# The examples of other pages need a dictionary, a trained model or the user's own files.
RUN += [f"docs/methods/{name}.md" for name in ("README", "brown", "combined", "expressions")]
RUN += ["docs/reference/select.md", "docs/reference/glossing.md"]
# Only what is named here may be absent. Any other command that is not found is a mistake.
PROGRAMS = r"(?m)(?:^\$|[|(]) *(apertium[\w-]*|lrx-\w+|lt-proc|epubcheck|jq)\b"
PACKAGES = r"\b(spacy|pandas|fr_core_news_sm)\b"


def skip_unless_equipped(code, request):
    for program in re.findall(PROGRAMS, code):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    for path in re.findall(r"/usr/share/[\w./-]+", code):
        if not Path(path).exists():
            pytest.skip(f"{path} is not installed")
    for package in re.findall(PACKAGES, code):
        pytest.importorskip(package, reason=f"{package} is not installed")
    if re.search(r"--encoder\b|\bencoder=True", code):
        request.getfixturevalue("encoder")


@pytest.mark.parametrize("page", RUN)
def test_the_examples_print_what_the_page_shows(page, tmp_path, request):
    if not (found := examples(ROOT / page)):
        pytest.skip(f"{page} has no console or python block")
    skip_unless_equipped("".join(block.text for block in found), request)
    faults = failing_examples(ROOT / page, ROOT / "examples", tmp_path)
    assert not faults, "\n\n".join(faults)


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_parse(page):
    assert unparsable_commands(ROOT / page) == []


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    assert broken_links(ROOT / page) == []


@pytest.mark.parametrize("folder", ["src", "scripts", "benchmarks"])
def test_the_pages_that_the_code_mentions_exist(folder):
    assert broken_mentions(ROOT, folder) == []
