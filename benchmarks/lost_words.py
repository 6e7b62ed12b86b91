"""Words that Apertium pairs lose with motjuste in their pipelines, against their own output.

A word is lost if the pair's own selection gives it a translation, and ours leaves an empty one
first. The whole translation is also counted in words, which shows any loss further on.
"""

import gettext
import re
import shlex
import subprocess
from contextlib import suppress
from itertools import islice
from pathlib import Path

from common import MOTJUSTE, argument_parser, corpus, print_table

from motjuste.formats.apertium.lexical_units import parse_unit
from motjuste.formats.apertium.stream import read_pieces
from motjuste.formats.files.text import read_lines

MODES, CATALOGUES = Path("/usr/share/apertium/modes"), Path("/usr/share/locale")
PAIRS = {
    "eng-spa": ("en", "es"),
    "eng-cat": ("en", "ca"),
    "fra-cat": ("fr", "ca"),
    "nob-nno": ("nb", "nn"),
}
CORPORA = {"en": "commentary-a", "es": "commentary-b", "fr": "hansard-a"}
TRANSLATED, LEARNT = 400, 10_000  # lines
OURS = shlex.join(MOTJUSTE)
OWN = "The pair's own rules"


def shell(script: str, text: str = "", folder: Path | None = None) -> str:
    """A mode's first argument is the generator's flag."""
    command = ["bash", "-eo", "pipefail", "-c", script, "mode", "-g"]
    return subprocess.check_output(command, input=text, encoding="utf-8", cwd=folder)


def messages(language: str) -> list[str]:
    """The sentences in the installed programs' translations."""
    found: list[str] = []
    for path in sorted((CATALOGUES / language / "LC_MESSAGES").glob("*.mo")):
        with path.open("rb") as file, suppress(UnicodeError):
            catalogue = vars(gettext.GNUTranslations(file))["_catalog"]
            found += (" ".join(text.split()) for key, text in catalogue.items() if key)
    return [m for m in dict.fromkeys(found) if m.count(" ") > 3 and not re.search("[%_<=]|--", m)]


def text_in(data: Path, language: str, most: int) -> str:
    name = CORPORA.get(language)
    lines = read_lines(corpus(data, name, language)) if name else messages(language)
    return "".join(f"{line}\n" for line in islice(lines, most))


def prepare(folder: Path, languages: tuple[str, str], stream: str, target_text: str) -> None:
    """A model and its rules, and the same from text that has none of the candidates."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "stream").write_text(stream, "utf-8")
    (folder / "target").write_text(target_text, "utf-8")
    (folder / "nonsense").write_text("zork frob quux\n" * 10, "utf-8")
    train = "{} train -s {} -t {} --force --method combined".format(OURS, *languages)
    script = f"""
        {train} -o model --source-text stream --target-text target
        {train} -o ignorant --target-text nonsense
        {OURS} export -m model --to lrx -o all.lrx
        {OURS} export -m model --to lrx -o few.lrx --max-rules 10
        lrx-comp all.lrx all.bin
        lrx-comp few.lrx few.bin
    """
    shell(script, folder=folder)


def stages(pairs_stage: str) -> dict[str, str]:
    select = f"{OURS} select --from apertium"
    return {
        OWN: pairs_stage,
        "No selection": "cat",
        "Filter": f"{select} -m model",
        "Filter, `--min-probability 0.9`": f"{select} -m model --min-probability 0.9",
        "Filter that knows no candidate": f"{select} -m ignorant",
        "Filter, `-z`, a NUL after each line": rf"sed 's/^]/]\x00/' | {select} -z -m model"
        r" | tr -d '\0'",
        "Exported rules": "lrx-proc -m all.bin",
        "Exported rules, `--max-rules 10`": "lrx-proc -m few.bin",
        "The pair's rules, then the filter": f"{pairs_stage} | {select} -m model",
        "The pair's rules, then exported rules": f"{pairs_stage} | lrx-proc -m all.bin",
    }


def has_translation(stream: str) -> list[bool]:
    units = (unit for pieces in read_pieces([stream], "") for unit in pieces.units)
    return [any(parse_unit(unit).targets[:1]) for unit in units]


def measure(data: Path, folder: Path, pair: str) -> dict[str, str]:
    mode = (MODES / f"{pair}.mode").read_text("utf-8").strip()
    before, pairs_stage, after = re.split(r"\| *(lrx-proc [^|]*)\|", mode)
    source, target = PAIRS[pair]
    stream = shell(f"apertium-destxt -n | {before}", text_in(data, source, TRANSLATED))
    prepare(folder, PAIRS[pair], stream, text_in(data, target, LEARNT))
    selected = {way: shell(stage, stream, folder) for way, stage in stages(pairs_stage).items()}
    expected, cells = has_translation(selected[OWN]), {}
    for way, narrowed in selected.items():
        kept = zip(expected, has_translation(narrowed), strict=True)
        lost = sum(theirs and not ours for theirs, ours in kept)
        translation = shell(f"{after} | apertium-retxt", narrowed)
        (folder / f"output-{len(cells)}.txt").write_text(translation, "utf-8")
        words = len(re.findall(r"\w+", translation))
        cells[way] = f"{lost} ({words:,})"
    return cells


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    columns = [measure(arguments.data, arguments.work / pair, pair) for pair in PAIRS]
    rows = [[way, *(column[way] for column in columns)] for way in columns[0]]
    print_table([["Lost words (words of output)", *PAIRS], *rows])


if __name__ == "__main__":
    main()
