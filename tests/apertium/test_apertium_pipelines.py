"""With Apertium's own programs and pairs."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import write_lines
from test_apertium_stream import CAR, DECISION, MAKE, PRENDRE, TAKE

import motjuste
from motjuste.formats.dictionaries.reader import read_dictionary

ROOT = Path(__file__).parents[2]
MODES = Path("/usr/share/apertium/modes")
needs_apertium = pytest.mark.skipif(
    not (
        shutil.which("lrx-comp") and all((MODES / f"eng-{c}.mode").exists() for c in ("spa", "cat"))
    ),
    reason="Apertium, lrx-comp or the eng-spa and eng-cat pairs are not installed",
)

DIX = """<?xml version="1.0"?>
<dictionary><alphabet/>
<sdefs><sdef n="n"/><sdef n="f"/><sdef n="m"/><sdef n="vblex"/><sdef n="adj"/><sdef n="num"/></sdefs>
<pardefs>
  <pardef n="gender"><e><p><l><s n="f"/></l><r/></p></e><e r="LR"><p><l><s n="m"/></l><r/></p></e></pardef>
  <pardef n="ique"><e><p><l>que<s n="adj"/></l><r>c<s n="adj"/></r></p></e>
    <e r="LR"><p><l>que<s n="adj"/></l><r>cal<s n="adj"/></r></p></e></pardef>
</pardefs>
<section id="main" type="standard">
  <e><p><l>tour<s n="n"/></l><r>tower<s n="n"/></r></p><par n="gender"/></e> <!-- a comment -->
  <e r="LR"><p><l>tour<s n="n"/></l><r>turn<s n="n"/></r></p></e>
  <e r="RL"><p><l>donjon<s n="n"/></l><r>tower<s n="n"/></r></p></e>
  <e i="yes"><p><l>tour<s n="n"/></l><r>ignored<s n="n"/></r></p></e>
  <e><p><l>tenir<g><b/>compte</g><s n="vblex"/></l><r>bear<b/>in<b/>mind<s n="vblex"/></r></p></e>
  <e><i>histori</i><par n="ique"/></e>
  <e><re>[0-9]+</re><i><s n="num"/></i></e>
</section></dictionary>
"""


def shell(script, folder, stdin=""):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = {
        "env": os.environ | {"PATH": path, "LC_ALL": "C.UTF-8"},
        "cwd": folder,
        "timeout": 300,
    }
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script],
        input=stdin,
        text=True,
        capture_output=True,
        **settings,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_dix_directions_multiwords_and_paradigms(tmp_path):
    (tmp_path / "d.dix").write_text(DIX)

    def pairs(languages, invert):
        return {e[:3] for e in read_dictionary(tmp_path / "d.dix", languages, None, invert=invert)}

    assert pairs(("fr", "en"), False) == {
        ("tour", "tower", "NOUN"), ("tour", "turn", "NOUN"), ("tenir compte", "bear in mind", "VERB"),
        ("historique", "historic", "ADJ"), ("historique", "historical", "ADJ"),
    }  # fmt: skip
    assert pairs(("en", "fr"), True) == {
        ("tower", "tour", "NOUN"), ("tower", "donjon", "NOUN"),
        ("bear in mind", "tenir compte", "VERB"), ("historic", "historique", "ADJ"),
    }  # fmt: skip


@needs_apertium
def test_the_guide(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    pages = (ROOT / "docs" / name for name in ("for-apertium.md", "reference/apertium.md"))
    blocks = re.findall(r"```sh\n(.*?)```", "".join(p.read_text("utf-8") for p in pages), re.S)
    lines = [line for line in shell("\n".join(blocks), tmp_path).splitlines() if "ganó" in line]
    assert lines[0] == "La jefa de la fiesta ganó el partido."
    assert lines[1:] == ["La jefa del partido ganó el partido."] * 5


@needs_apertium
@pytest.mark.parametrize(
    ("pair", "code", "text"), [("spa", "es", "partido"), ("cat", "ca", "partit")]
)
@pytest.mark.parametrize("flags", ["", "-z", "-f html", "-f html -z"])
def test_a_whole_pipeline_keeps_the_formatting(tmp_path, pair, code, text, flags):
    target = write_lines(tmp_path / "t", [f"el {text}", "1"] * 5)
    motjuste.train("en", code, target_text=target, methods="combined").save(tmp_path / "model")
    mode = (MODES / f"eng-{pair}.mode").read_text()
    (tmp_path / "modes").mkdir()
    ours = re.sub(r"lrx-proc [^|]*", "motjuste select --from apertium -m model ", mode)
    (tmp_path / "modes" / "ours.mode").write_text(ours)
    # The pair's own lrx-proc is no yardstick: on some machines it garbles the end of a stream.
    (tmp_path / "modes" / "bare.mode").write_text(re.sub(r"lrx-proc [^|]*\|", "", mode))
    source = '<p class="a^b$">The <b>party</b> costs $5 [a/b].</p>\n\n  <!-- ^x/y/z$ -->\n'
    if "html" not in flags:
        source = "The party costs $5 [a/b] \\ ^x/y$.\n\n\t  The party.\n"
    before, after = (
        shell(f"apertium {flags} -d . {name}", tmp_path, source) for name in ("bare", "ours")
    )
    assert text in after
    assert re.sub(r"(?<!<)\w+", "", after) == re.sub(r"(?<!<)\w+", "", before)


@needs_apertium
def test_exported_rules_choose_in_lrx_proc(cli, toy_folder, tmp_path):
    overrides = write_lines(tmp_path / "o.tsv", ["prendre\tpick up\tvalise", "a--b\t<&\"'>"])
    assert (
        cli("export", "-m", toy_folder, "-o", tmp_path / "r.lrx", "--overrides", overrides).status
        == 0
    )
    assert "“décision”: seen with make" in (tmp_path / "r.lrx").read_text("utf-8")
    stream = [PRENDRE + DECISION, PRENDRE + CAR, "^Prendre<v>/Make<v>/Take<v>$"]
    stream += ["^prendre<v>/take<v>/pick# up<v>$ ^la<det>/the<det>$ ^valise<n>/case<n>$"]
    out = shell(
        "lrx-comp r.lrx r.bin >&2; lrx-proc r.bin", tmp_path, "^.<sent>/.<sent>$\n".join(stream)
    )
    chosen = [line.split("$")[0] + "$" for line in out.splitlines()]
    assert chosen == [MAKE, TAKE, "^Prendre<v>/Take<v>$", "^prendre<v>/pick# up<v>$"]


def test_the_number_of_rules_is_limited_and_weights_are_positive(cli, toy_folder):
    for most in (3, 10):
        rules = cli("export", "-m", toy_folder, "--to", "lrx", "--max-rules", most).out
        weights = [*map(float, re.findall(r'<rule weight="(.*?)"', rules))]
        assert len(weights) == most
        assert min(weights) > 0
