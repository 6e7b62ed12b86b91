"""Selection as users run it, start-up included, each time beside its peer.

No sentence comes twice, and none is in the model's training text, so that caches help only as much
as they do in real use.
"""

import os
import subprocess
import sys
import time
from itertools import islice
from pathlib import Path

from apertium import SHIPPED_RULES, bilingual_stream
from common import MOTJUSTE, argument_parser, corpus, print_table
from conditions import condition_model

from motjuste.formats.files.text import read_lines

RUNS = 3  # of motjuste, at least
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


def on_one_core(command: list[object], source: Path, runs: int) -> float:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})  # commands inherit it
    try:
        return seconds(command, source, runs)
    finally:
        os.sched_setaffinity(0, cores)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--sentences", type=int, default=20_000, help="of each language")
    parser.add_argument("--model", type=Path, help="for the stream, in place of en-es-parallel")
    arguments = parser.parse_args()
    data, work, count = arguments.data, arguments.work, arguments.sentences
    work.mkdir(parents=True, exist_ok=True)
    # The en-es model has seen no Hansard, and the starter no Europarl.
    english = distinct_sentences(corpus(data, "hansard-a", "en"), count)
    french = distinct_sentences(corpus(data, "europarl-nouns", "fr"), count)
    stream = bilingual_stream(english, work / f"speed-{count}.stream")
    text = work / f"speed-{count}.fr"
    text.write_text("".join(f"{sentence}\n" for sentence in french), "utf-8")
    model = arguments.model or condition_model(data, work, "en-es-parallel")
    select, python = [*MOTJUSTE, "select"], [sys.executable, "-c"]
    filtering = [*select, "--from", "apertium", "-m", model]

    rows = [["Task", "motjuste", "On one core", "Peer", "The peer's time", "Ratio of times"]]
    for task, ours, peer, theirs, source, runs in (
        (
            f"{sum(len(line.split()) for line in english):,} words of English, as a stream",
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
        elapsed, alone = (timer(ours, source, max(runs, RUNS)) for timer in (seconds, on_one_core))
        other = seconds(theirs, source, runs)
        times = (f"{elapsed:.2f} s", f"{alone:.2f} s")
        rows.append([task, *times, peer, f"{other:.2f} s", f"{elapsed / other:.2f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
