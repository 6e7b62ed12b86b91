"""The checks of the manual, on small pages that must pass and on some that must fail."""

import pytest
from manual_commands import commands, unparsable_commands
from manual_examples import failing_examples
from manual_links import broken_links, broken_mentions


def fenced(language, text):
    return f"```{language}\n{text}\n```\n\n"


@pytest.fixture
def page(tmp_path):
    def write(*parts):
        (tmp_path / "page.md").write_text("".join(parts), "utf-8")
        return tmp_path / "page.md"

    return write


@pytest.fixture
def faults(page, tmp_path):
    (tmp_path / "examples").mkdir()
    (tmp_path / "examples" / "a.txt").write_text("one\ntwo\nthree\n")
    return lambda *parts: failing_examples(page(*parts), tmp_path / "examples", tmp_path)


def test_blocks_run_in_order_in_one_folder(faults):
    assert not faults(
        fenced("console", "$ head -2 \\\n    examples/a.txt |\n  tail -1 > b\n$ cat b\ntwo"),
        fenced("console", "$ cat >> b <<'END'\n$ four\nEND\n$ cat examples/a.txt\n...\ntwo\n..."),
        fenced("sh", "rm b"),
        fenced("python", "words = open('b').read().split()"),
        fenced("python", "print(*words)"),
        fenced("text", "two $ four"),
        fenced(
            "console",
            "$ motjuste x\nmotjuste: No such command 'x'. See `motjuste --help`.\n$ echo $?\n2",
        ),
    )


@pytest.mark.parametrize(
    "blocks",
    [
        fenced("console", "$ echo one\ntwo"),
        fenced("console", "$ echo one"),
        fenced("console", "$ echo ' one'\none"),
        fenced("console", "$ echo one >&2"),
        fenced("console", "$ cat examples/a.txt\none\n...\ntwo"),
        fenced("console", "$ echo one\n$ true\none"),
        fenced("console", "$ false"),
        fenced("console", "$ cat missing\n..."),
        fenced("console", "$ no-such-program | cat\n..."),
        fenced("console", "$ exit\n$ echo one\none"),
        fenced("console", "echo one"),
        fenced("python", "print(1)") + fenced("text", "2"),
        fenced("python", "1 / 0"),
    ],
)
def test_an_example_that_does_not_hold_is_reported(faults, blocks):
    assert len(faults(blocks)) >= 1


def test_a_text_block_after_prose_is_no_output(faults):
    assert not faults(fenced("python", "print(1)"), "A file:\n\n", fenced("text", "2"))


@pytest.mark.parametrize(
    ("language", "text", "found"),
    [
        ("sh", "python3 -m motjuste get -s cs  # Czech's\nmotjuste -h", ["get -s cs", "-h"]),
        ("sh", "cat a | A='b c' .venv/bin/motjuste select 2>&1 >out && ls", ["select"]),
        ("sh", "motjuste train \\\n  -o m < in", ["train -o m"]),
        ("sh", "motjuste select 'a|b' \">\"", ["select a|b >"]),
        ("sh", "motjuste select --overrule $(cat x) -m $M", ["select --overrule 1 -m 1"]),
        ("sh", "diff <(motjuste align a) b", ["align a"]),
        ("sh", 'FILTER="motjuste select -z"', ["select -z"]),
        ("sh", "pip install motjuste\ncd motjuste\ncat <<END\nmotjuste no\nEND", []),
        ("console", "$ motjuste --version\nmotjuste 1.0", ["--version"]),
        ("text", "It's one.\nlt-proc a | motjuste select -z | lt-proc b\nIt's two.", ["select -z"]),
        ("python", "motjuste = 1", []),
    ],
)
def test_commands_are_found(page, language, text, found):
    assert [" ".join(words) for _, words in commands(page(fenced(language, text)))] == found


def test_commands_parse_without_their_files(page):
    script = """
        motjuste train -s fr -t en --parallel absent.tmx -o model
        motjuste -z select -m absent -i absent.epub
        motjuste apertium threshold a b c -m absent
        motjuste select --help
    """
    assert unparsable_commands(page(fenced("sh", script))) == []


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("gloss", "No such command"),
        ("select --wye", "No such option"),
        ("select --to pdf", "--to"),
        ("select --skip-common many", "--skip-common"),
        ("select one two", "extra argument"),
        ("train -s fr -t en", "Missing option"),
        ("apertium threshold a", "Missing argument"),
    ],
)
def test_a_wrong_command_is_reported(page, command, complaint):
    (fault,) = unparsable_commands(page("A list:\n\n", fenced("sh", f"motjuste {command}")))
    assert fault.startswith("line 3: ")
    assert complaint in fault


def test_links_and_anchors(page, tmp_path):
    (tmp_path / "other.md").write_text("# The `--why` flag, déjà\n# A\n# A\n```\n# B\n```", "utf-8")
    good = [
        "other.md",
        "other.md#the---why-flag-déjà",
        "other.md#a-1",
        "#own",
        ".",
        "https://x.invalid",
    ]
    bad = ["absent.md", "other.md#b", "other.md#a-2", "#a"]
    rows = "".join(f"| [x]({link}) |\n" for link in [*good, *bad])
    text = f'# Own\n\n| A |\n| --- |\n{rows}\n![x](a.png) <img src="b.png"> `[x](code.md)`'
    assert broken_links(page(text)) == [*bad, "a.png", "b.png"]


def test_mentions_of_pages(tmp_path):
    for folder in ("docs", "src"):
        (tmp_path / folder).mkdir()
    (tmp_path / "docs" / "a.md").write_text("# One")
    (tmp_path / "src" / "x.js").write_text("docs/a.md, docs/a.md#one, docs/a.md#two, docs/b/c.md.")
    assert broken_mentions(tmp_path, "src") == ["src/x.js: docs/a.md#two", "src/x.js: docs/b/c.md"]
