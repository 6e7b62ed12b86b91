"""How long a book takes with the encoder, beside the bare network and an earlier motjuste.

The text is all the French of the two sets of fiction, and no sentence comes twice. Commands are
timed whole, start-up included. A *first book* finds no vector of a single word in the cache. A
network is timed once it is loaded, from the words of the same sentences to their vectors.
"""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import regex
from apertium import written
from common import MOTJUSTE, Cost, argument_parser, print_table, timed
from speed import SELECT, SENTENCE, in_turns

from motjuste.core.defaults import ENCODER
from motjuste.encoder.download import hub_files
from motjuste.encoder.files import CONFIG
from motjuste.encoder.head import Head
from motjuste.encoder.store import open_encoder
from motjuste.runtime.cache import cache_folder
from motjuste.runtime.workers import usable_cores

PEER = Path(__file__).with_name("encoder_peer.py")
PAIR = "-s", "fr", "-t", "en"


def fiction(data: Path) -> list[str]:
    sets = {"fiction.fr-en": "text", "fiction.en-fr": "reference"}
    texts = (
        json.loads(line)[field]
        for name, field in sets.items()
        for line in (data / "glosses" / f"{name}.jsonl").read_bytes().splitlines()
    )
    return [*dict.fromkeys(texts)]


def bare_network(sentences: list[list[str]]) -> Cost:
    encoder = open_encoder(ENCODER)
    layers = Head.of(encoder).layers[-1:]
    encoder.encode(sentences[:8], layers)
    encoder.splitter.split.cache_clear()
    began = time.perf_counter()
    encoder.encode(sentences, layers)
    return Cost(time.perf_counter() - began, 0)


def transformers(python: Path, sentences: list[list[str]]) -> Cost:
    folder = hub_files(ENCODER, may_download=True).paths[CONFIG].parent
    task = {"sentences": sentences, "layers": [open_encoder(ENCODER).depth], "runs": 1}
    given = json.dumps(task | {"threads": usable_cores(), "folder": str(folder)}).encode()
    quiet = os.environ | {"TRANSFORMERS_VERBOSITY": "error", "HF_HUB_DISABLE_PROGRESS_BARS": "1"}
    return Cost(float(subprocess.check_output([python, PEER], input=given, env=quiet)), 0)


def first_book(command: list[object]) -> Cost:
    shutil.rmtree(cache_folder() / "vectors", ignore_errors=True)
    return timed(command)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--earlier", type=Path, help="the src folder of an earlier checkout")
    parser.add_argument("--peer", type=Path, help="a Python that has torch and transformers")
    parser.add_argument("--runs", type=int, default=3, help="of which the quickest counts")
    arguments = parser.parse_args()
    data, work = arguments.data, arguments.work
    work.mkdir(parents=True, exist_ok=True)
    # The cache is the benchmark's own, since a part of it is deleted.
    os.environ["MOTJUSTE_CACHE"] = str(work / "cache")
    os.environ["MOTJUSTE_MIRROR"] = str(data / "wiktionary")
    os.environ["MOTJUSTE_DATA"] = os.environ["DICTD"] = str(work / "installed")
    timed([*MOTJUSTE, "get", *PAIR, "--encoder"])

    texts = fiction(data)
    sentences, book = [regex.findall(r"\w+|\S", t) for t in texts], written(work / "book.fr", texts)
    every = [*SELECT, "--encoder", "-i", book]
    hard = [*every, *PAIR, "--skip-common", 2_000]
    works = {
        "The bare network": lambda: bare_network(sentences),
        "Hard words with Wiktionary, a first book": lambda: first_book(hard),
        "The same again": lambda: timed(hard),
        "Every content word with the starter, a first book": lambda: first_book(every),
    }
    if arguments.earlier:
        earlier = ["env", f"PYTHONPATH={arguments.earlier}", f"MOTJUSTE_CACHE={work / 'earlier'}"]
        timed([*earlier, *SELECT, "--encoder", SENTENCE])  # This fills its cache.
        works["The same, by the earlier motjuste"] = lambda: timed([*earlier, *every])
    if arguments.peer:
        works["transformers on PyTorch"] = lambda: transformers(arguments.peer, sentences)
    runs = [[run() for run in works.values()] for _ in range(arguments.runs)]
    costs, words = [*map(min, zip(*runs, strict=True))], sum(len(text.split()) for text in texts)
    rows = [[f"{words:,} words", "Time", "Words a second", "Over the bare network's", "Memory"]]
    for name, (seconds, gigabytes, *_) in zip(works, costs, strict=True):
        times = f"{seconds:.1f} s", f"{words / seconds:,.0f}", f"{seconds / costs[0].seconds:.2f}"
        rows.append([name, *times, f"{gigabytes:.2f} GB" if gigabytes else ""])
    print_table(rows)

    commands = [*SELECT, *PAIR, "--encoder", SENTENCE], [*SELECT, SENTENCE]
    ours, theirs = in_turns(commands, book, 2 * arguments.runs)
    print(
        f"One sentence with Wiktionary and the encoder: {ours:.2f} s; the starter: {theirs:.2f} s"
    )


if __name__ == "__main__":
    main()
