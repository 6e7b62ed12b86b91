"""Selection as users run it, start-up included, each time beside its peer."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from apertium import SHIPPED_RULES
from common import MOTJUSTE, argument_parser, print_table
from conditions import condition_model

RUNS = 3  # of motjuste, at least
SENTENCE = "Je vais prendre ma propre décision."
IMPORTS = "import numpy, simplemma; simplemma.lemmatize('prenons', 'fr')"
TAGGER = """
import sys, spacy
nlp = spacy.load("fr_core_news_sm", exclude=["parser", "ner", "lemmatizer"])
for document in nlp.pipe(sys.stdin, batch_size=256):
    print(*(token.pos_ for token in document))
"""


def seconds(command: list[object], source: Path, runs: int) -> float:
    """The best of some runs."""
    times = []
    for _ in range(runs):
        with source.open("rb") as file:
            began = time.perf_counter()
            subprocess.run([*map(str, command)], stdin=file, stdout=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - began)
    return min(times)


def on_one_core(command: list[object], source: Path, runs: int) -> float:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})  # commands inherit it
    try:
        return seconds(command, source, runs)
    finally:
        os.sched_setaffinity(0, cores)


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    stream, text = work / "long.stream", work / "long.fr"
    stream.write_bytes((data / "apertium" / "en-es.src").read_bytes() * 40)
    files = (data / "items" / f"{name}.fr-en.jsonl" for name in ("hansard", "news"))
    lines = (line for path in files for line in path.read_text("utf-8").splitlines())
    text.write_text("".join(f"{json.loads(line)['text']}\n" for line in lines) * 4, "utf-8")
    select, python = [*MOTJUSTE, "select"], [sys.executable, "-c"]
    filtering = [*select, "--from", "apertium", "-m", condition_model(data, work, "en-es-parallel")]

    rows = [["Task", "motjuste", "On one core", "Peer", "The peer's time", "Ratio of times"]]
    for task, ours, peer, theirs, source, runs in (
        (
            "en-es.src, 40 times over",
            filtering,
            "`lrx-proc`",
            ["lrx-proc", SHIPPED_RULES],
            stream,
            3,
        ),
        (
            f"{len(text.read_bytes().split()):,} words of French",
            select,
            "spaCy's small tagger",
            [*python, TAGGER],
            text,
            1,
        ),
        (
            "One sentence",
            [*select, SENTENCE],
            "Importing NumPy, and one lemma",
            [*python, IMPORTS],
            text,
            7,
        ),
    ):
        own, alone = (timer(ours, source, max(runs, RUNS)) for timer in (seconds, on_one_core))
        other = seconds(theirs, source, runs)
        times = (f"{own:.2f} s", f"{alone:.2f} s")
        rows.append([task, *times, peer, f"{other:.2f} s", f"{own / other:.2f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
