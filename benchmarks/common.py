"""What the benchmarks share: their arguments, timed commands, and Markdown tables."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from shutil import disk_usage
from typing import Any, NamedTuple

import psutil

MOTJUSTE = (sys.executable, "-m", "motjuste")


class Cost(NamedTuple):
    seconds: float
    gigabytes: float  # the peak of the process and its children together
    disk: float = 0.0  # the most gigabytes by which the disk of `folder` filled
    processor_seconds: float = 0.0  # of all cores together


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the data folder; docs/benchmarks.md describes it")
    parser.add_argument("work", type=Path, help="a folder for models and analysed corpora")
    return parser


def processor_seconds() -> float:
    """The time that all finished commands have spent on a processor, with their children."""
    times = os.times()
    return times.children_user + times.children_system


def timed(command: Sequence[object], output: Path | None = None, folder: Path = Path()) -> Cost:
    with (output or Path(os.devnull)).open("wb") as file:
        began, peak, free, filled = time.monotonic(), 0, disk_usage(folder).free, 0
        spent = processor_seconds()
        process = subprocess.Popen([str(part) for part in command], stdout=file)
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [watched, *watched.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            filled = max(filled, free - disk_usage(folder).free)
            time.sleep(0.1)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.monotonic() - began, peak / 1e9, filled / 1e9, processor_seconds() - spent)


def motjuste_json(*arguments: object) -> Any:
    command = [*MOTJUSTE, *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def corpus(data: Path, name: str, language: str) -> Path:
    return data / "corpora" / f"{name}.{language}.xz"


def with_interval(scores: dict[str, Any], measure: str) -> str:
    low, high = scores["intervals"][measure]
    return f"{scores[measure]:.1f} [{low:.1f}, {high:.1f}]"


def print_table(rows: Sequence[Sequence[object]]) -> None:
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)


def scores(data: Path, items: str, model: Path, method: str, *options: str) -> dict[str, Any]:
    """One method on one of the labelled sets."""
    settings = [part for option in options for part in ("-O", option)]
    path = data / "items" / f"{items}.jsonl"
    return motjuste_json("evaluate", path, "-m", model, "--method", method, *settings)["methods"][
        method
    ]
