"""Selection as users run it, start-up included, each time beside its peer.

No sentence comes twice, so that caches help only as much as they do in real use.
"""

import re
import shlex
import subprocess
import sys
import time
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from apertium import MODE, SHIPPED_RULES, bilingual_stream, written
from common import MOTJUSTE, argument_parser, corpus, print_table
from conditions import condition_model

from motjuste.formats.files.text import read_lines

SELECT = [*MOTJUSTE, "select"]
SENTENCE = "Je vais prendre ma propre décision."
IMPORTS = "import numpy, simplemma; simplemma.lemmatize('prenons', 'fr')"
TAGGER = """
import sys, spacy
nlp = spacy.load("fr_core_news_sm", exclude=["parser", "ner", "lemmatizer"])
for document in nlp.pipe(sys.stdin, batch_size=256):
    print(*(token.pos_ for token in document))
"""


def distinct_sentences(path: Path, count: int) -> list[str]:
    return list(islice(dict.fromkeys(filter(None, read_lines(path))), count))


def seconds(command: list[object], source: Path, runs: int) -> float:
    """The time of the quickest run."""
    times = []
    for _ in range(runs):
        with source.open("rb") as file:
            began = time.perf_counter()
            subprocess.run([*map(str, command)], stdin=file, stdout=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - began)
    return min(times)


def row(task: str, ours: float, peer: str, theirs: float) -> list[str]:
    return [task, f"{ours:.2f} s", peer, f"{theirs:.2f} s", f"{ours / theirs:.2f}"]


def in_turns(commands: Sequence[list[object]], source: Path, runs: int) -> list[float]:
    """Give each command's quickest time. Taking turns exposes all to the same machine."""
    times = [[seconds(command, source, 1) for command in commands] for _ in range(runs)]
    return [*map(min, zip(*times, strict=True))]


def apertium_rows(data: Path, work: Path, count: int, runs: int) -> list[list[str]]:
    """The model has seen no Hansard. The whole pipeline is slow, and gets a part of the text."""
    english = distinct_sentences(corpus(data, "hansard-a", "en"), count)
    stream = bilingual_stream(english, work / f"speed-{count}.stream")
    ours = [*SELECT, "--from", "apertium", "-m", condition_model(data, work, "en-es-parallel")]
    filters = ours, ["lrx-proc", "-m", SHIPPED_RULES]
    alone = in_turns(filters, stream, runs)

    before, after = re.split(r"lrx-proc[^|]*", MODE.read_text().strip())
    scripts = (f"apertium-destxt | {before} {shlex.join(map(str, f))} {after}" for f in filters)
    pipelines = [["bash", "-o", "pipefail", "-c", script, "bash", "-g"] for script in scripts]
    whole = in_turns(pipelines, written(work / "speed.en", english[: count // 20]), 2 * runs)
    return [
        row(f"The filter, on {count:,} sentences", alone[0], "`lrx-proc`", alone[1]),
        row(f"eng-spa, on {count // 20:,} sentences", whole[0], "With `lrx-proc`", whole[1]),
    ]


def starter_rows(data: Path, work: Path, count: int, runs: int) -> list[list[str]]:
    french = distinct_sentences(corpus(data, "europarl-nouns", "fr"), count // 20)
    text, python = written(work / "speed.fr", french), [sys.executable, "-c"]
    ours, theirs = seconds(SELECT, text, runs), seconds([*python, TAGGER], text, 1)
    one, imports = in_turns([[*SELECT, SENTENCE], [*python, IMPORTS]], text, 3 * runs)
    words = len(text.read_bytes().split())
    return [
        row(f"{words:,} words of French", ours, "spaCy's small tagger", theirs),
        row("One sentence", one, "Importing NumPy, and one lemma", imports),
    ]


def main() -> None:
    parts = {"apertium": apertium_rows, "starter": starter_rows}
    parser = argument_parser(__doc__)
    parser.add_argument("--sentences", type=int, default=200_000, help="of the stream")
    parser.add_argument("--runs", type=int, default=2, help="of which the quickest counts")
    parser.add_argument("--only", choices=parts)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    rows = [["Work", "Time", "Peer", "Its time", "Ratio"]]
    for part in [parts[arguments.only]] if arguments.only else parts.values():
        rows += part(arguments.data, arguments.work, arguments.sentences, arguments.runs)
    print_table(rows)


if __name__ == "__main__":
    main()
