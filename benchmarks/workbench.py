"""The JSON API on loopback: one client against the library, then twenty at once."""

import http.client
import json
import re
import statistics
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from common import MOTJUSTE, argument_parser, print_table

import motjuste

CLIENTS, SECONDS, SENTENCES = 20, 30, 300


def client(port: int) -> Callable[[str], bool]:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)

    def is_answered(text: str) -> bool:
        connection.request(
            "POST", "/api/select", json.dumps({"text": text}), {"Content-Type": "application/json"}
        )
        response = connection.getresponse()
        records = json.load(response)
        return response.status == 200 and text.startswith(records[0]["text"])

    return is_answered


def milliseconds(work: Callable[[str], object], sentences: list[str]) -> float:
    """The median, on a second pass."""
    times = []
    for sentence in sentences * 2:
        began = time.perf_counter()
        work(sentence)
        times.append(1000 * (time.perf_counter() - began))
    return statistics.median(times[len(sentences) :])


def load(port: int, sentences: list[str]) -> list[bool]:
    ask, end, outcomes = client(port), time.monotonic() + SECONDS, []
    for sentence in cycle(sentences):
        if time.monotonic() > end:
            break
        try:
            outcomes.append(ask(sentence))
        except (OSError, http.client.HTTPException, ValueError):
            outcomes.append(False)
            ask = client(port)
    return outcomes


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    lines = (arguments.data / "items" / "news.fr-en.jsonl").read_text("utf-8").splitlines()
    sentences = [json.loads(line)["text"].strip() for line in lines[:SENTENCES]]
    command = [*MOTJUSTE, "serve", "--port", "0", "--overrides", str(arguments.work / "none.tsv")]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(
                next(filter(None, (re.search(r":(\d+)/", line) for line in server.stderr)))[1]
            )
            times = [
                milliseconds(work, sentences) for work in (motjuste.load().select, client(port))
            ]
            with ThreadPoolExecutor(CLIENTS) as pool:
                runs = pool.map(
                    load, [port] * CLIENTS, (sentences[n::CLIENTS] for n in range(CLIENTS))
                )
                outcomes = [outcome for run in runs for outcome in run]
        finally:
            server.terminate()
    headings = ["Library", "One client", f"Requests of {CLIENTS} clients in {SECONDS} s", "Errors"]
    print_table(
        [headings, [*(f"{t:.1f} ms" for t in times), f"{len(outcomes):,}", outcomes.count(False)]]
    )


if __name__ == "__main__":
    main()
