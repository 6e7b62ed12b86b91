"""Time and memory of every command on some input, and on ten times as much.

The text is made up, so no data is needed. Time is that of the processor, which other work on the
machine disturbs least. A ratio well above ten shows something that grows faster than its input.
"""

import argparse
import json
import os
import random
import subprocess
import sys
from itertools import product
from pathlib import Path
from string import ascii_lowercase

from common import MOTJUSTE, print_table

WORDS = ["".join(letters) for letters in product(ascii_lowercase, repeat=3)][:1_000]
TRAIN = "train -s qaa -t qab --force --threads 1"
# A name, the usual size, its unit, and the arguments. Standard input follows a "<".
RUNS = [
    ("train", 1_000, "pairs", f"{TRAIN} -o all --parallel pairs"),
    ("train, TMX", 2_000, "units", f"{TRAIN} -o m --method frequency --parallel tmx"),
    ("train, PO", 2_000, "messages", f"{TRAIN} -o m --method frequency --parallel po"),
    ("prepare", 5_000, "lines", "prepare text -l qaa -o corpus --force --threads 1"),
    ("align", 2_000, "pairs", "align pairs --threads 1"),
    ("select", 500, "lines", "select -m ../model < text"),
    ("select, one sentence", 1_000, "words", "select -m ../model < sentence"),
    ("select --explain, one sentence", 500, "words", "select -m ../model --explain < sentence"),
    ("select --to conllu, one sentence", 500, "words", "select -m ../model --to conllu < sentence"),
    ("select --to html, one sentence", 500, "words", "select -m ../model --to html < sentence"),
    ("select --from apertium", 500, "lines", "select -m ../model --from apertium < stream"),
    ("evaluate", 200, "items", "evaluate items -m ../model"),
    ("translate", 10, "lines", "translate -m ../model < text"),
    ("translate, one sentence", 20, "words", "translate -m ../model < sentence"),
    ("terms", 100, "terms", "terms -m ../model TERMS"),
    # These read the model that the first run trained.
    ("export --to tsv", 1_000, "pairs", "export -m all --to tsv"),
    ("export --to lrx", 1_000, "pairs", "export -m all --to lrx"),
    ("entropy", 1_000, "pairs", "entropy -m all"),
    ("inspect", 1_000, "pairs", "inspect faaa -m all"),
]  # fmt: skip


def write_inputs(folder: Path, size: int) -> None:
    """Each word has two translations, and the word after it decides between them."""
    generator, weights = random.Random(size), [1 / rank for rank in range(5, len(WORDS) + 5)]
    lines = [generator.choices(WORDS, weights, k=10) for _ in range(size)]
    sources = [" ".join(f"f{word}" for word in line) for line in lines]
    targets = [
        " ".join("eg"[ord(b[-1]) % 2] + a for a, b in zip(line, [*line[1:], "a"], strict=True))
        for line in lines
    ]
    pairs = [*zip(sources, targets, strict=True)]
    unit = '<tu><tuv lang="qaa"><seg>{}</seg></tuv><tuv lang="qab"><seg>{}</seg></tuv></tu>'
    contents = {
        "text": [f"{source}." for source in sources],
        "sentence": [" ".join(f"f{line[0]}" for line in lines)],
        "pairs": [f"{source} ||| {target}" for source, target in pairs],
        "tmx": ["<tmx><body>", *(unit.format(*pair) for pair in pairs), "</body></tmx>"],
        "po": [f'msgid "{source}"\nmsgstr "{target}"' for source, target in pairs],
        "stream": [
            " ".join(f"^f{w}<n>/e{w}<n>/g{w}<n>$" for w in line) + "^.<sent>/.<sent>$"
            for line in lines
        ],
        "items": [
            json.dumps({"text": source, "words": [{"start": 0, "end": 4, "gold": {target[:4]: 1}}]})
            for source, target in pairs
        ],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in contents.items():
        (folder / name).write_text("\n".join(rows) + "\n", "utf-8")


def cost(arguments: str, work: Path, size: int) -> tuple[float, float]:
    """Seconds of the processor, and the peak megabytes of the largest process."""
    folder = work / str(size)
    if not folder.exists():
        write_inputs(folder, size)
    arguments = arguments.replace("TERMS", " ".join(f"f{word}" for word in WORDS[:size]))
    arguments, _, given = arguments.partition(" < ")
    with (folder / given if given else Path(os.devnull)).open("rb") as stdin:
        command = [*MOTJUSTE, *arguments.split()]
        process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL, cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    bytes_a_unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_a_unit / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the inputs and models")
    parser.add_argument("--only", default="", help="measure the commands whose names hold this")
    settings = parser.parse_args()
    if not (settings.work / "model").exists():  # This also fills Numba's cache.
        cost(f"{TRAIN} -o ../model --parallel pairs", settings.work, 2_000)
    rows = [["Command", "Input", "Seconds", "At ten times", "MB", "At ten times"]]
    for name, size, unit, arguments in RUNS:
        if settings.only in name:
            costs = [cost(arguments, settings.work, size * factor) for factor in (1, 10)]
            seconds, megabytes = [f"{s:.1f}" for s, _ in costs], [f"{m:.0f}" for _, m in costs]
            rows.append([f"`{name}`", f"{size:,} {unit}", *seconds, *megabytes])
            print(*rows[-1], file=sys.stderr)
    print_table(rows)


if __name__ == "__main__":
    main()
