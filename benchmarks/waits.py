"""The waits that a user meets first, each as a ratio to its peer in the same run."""

import os
import sys
import tempfile
from itertools import islice
from pathlib import Path
from statistics import median

from alignment import hansard
from common import MOTJUSTE, argument_parser, corpus, print_table, timed
from conditions import condition_model
from speed import SELECT, SENTENCE, distinct_sentences, in_turns, row, seconds

GERMAN = "Der Zug kommt heute um acht Uhr am Hauptbahnhof an."
EXPLAINED, PAIRS = 1_000, 5_000
NOTHING = Path(os.devnull)


def large_model(data: Path, work: Path) -> list[str]:
    command = [*SELECT, "-m", condition_model(data, work, "de-en-monolingual"), GERMAN]
    ours, theirs = in_turns([command, [*SELECT, SENTENCE]], NOTHING, 7)
    # GNU time gives the true peak, which sampling would miss in so short a run.
    timed(["time", "--format=%M", f"--output={work / 'peak'}", *command])
    megabytes = int((work / "peak").read_text()) * 1_024 / 1e6
    title = f"One sentence with de-en monolingual, in {megabytes:.0f} MB"
    return row(title, ours, "The starter", theirs)


def explaining(data: Path, work: Path) -> list[str]:
    lines = distinct_sentences(corpus(data, "europarl-nouns", "fr"), EXPLAINED)
    (text := work / "explained.fr").write_text("".join(f"{line}\n" for line in lines), "utf-8")
    ours, theirs = (seconds(command, text, 3) for command in ([*SELECT, "--explain"], SELECT))
    return row(f"`--explain` on {EXPLAINED:,} sentences", ours, "The same without", theirs)


def training(data: Path, work: Path) -> list[list[str]]:
    both = islice(zip(hansard(data, "fr"), hansard(data, "en"), strict=True), PAIRS)
    (pairs := work / "few.txt").write_text("".join(f"{a} ||| {b}\n" for a, b in both), "utf-8")
    with tempfile.TemporaryDirectory() as cache:
        command = ["env", f"NUMBA_CACHE_DIR={cache}", *MOTJUSTE, "train", "-s", "fr", "-t", "en"]
        command += ["--parallel", pairs, "-o", work / "few", "--force"]
        peer = [sys.executable, Path(__file__).with_name("fast_align.py"), pairs]
        first = timed(command).seconds
        runs = [[timed(c).seconds for c in (command, peer)] for _ in range(3)]
    ours, theirs = map(median, zip(*runs, strict=True))
    return [
        row(f"Training on {PAIRS:,} pairs", ours, "fast_align, aligning them", theirs),
        row("The same, first after installing", first, "Once compiled", ours),
    ]


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    rows = [large_model(data, work), explaining(data, work), *training(data, work)]
    print_table([["Work", "Time", "Peer", "Its time", "Ratio"], *rows])


if __name__ == "__main__":
    main()
