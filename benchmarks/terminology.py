"""How well `check` finds the missed uses of terms in Czech, and how fast it is.

The peers look for the glossary's translation as exact words, or by the start of each word, as
translators' tools often do. They are told where the terms are used, and `check` is not.
"""

import argparse
import json
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from itertools import islice, pairwise
from pathlib import Path

from common import corpus, print_table, timed

import motjuste
from motjuste.formats.files.text import read_lines

UNITS, TERMS = 100_000, 5_000
SKIPPED = 200  # No glossary lists the very commonest words.


def rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in read_lines(path) if line]


def exact(term: str, word: str) -> bool:
    return word == term


def prefix(term: str, word: str) -> bool:
    return word.startswith(term[: max(3, len(term) - 2)])


def accuracy(folder: Path) -> None:
    glossary, pairs = folder / "glossary.en-cs.tsv", folder / "pairs.en-cs.tsv"
    uses = {(int(unit), term): verdict for unit, term, verdict in rows(folder / "uses.en-cs.tsv")}
    missed = {use for use, verdict in uses.items() if verdict == "missed"}
    translations = dict(rows(glossary))
    words = [re.findall(r"\w+", target.lower()) for _, target in rows(pairs)]

    def peer(fits: Callable[[str, str], bool]) -> set[tuple[int, str]]:
        return {(n, t) for n, t in uses if not any(fits(translations[t], w) for w in words[n])}

    found = motjuste.check("en", "cs", glossary=glossary, parallel=pairs)
    table: list[list[object]] = [["Matching", "Precision", "Recall", "F1"]]
    for name, alarms in (
        ("Exact words", peer(exact)),
        ("Prefixes", peer(prefix)),
        ("motjuste check", {(row["unit"], row["term"]) for row in found} & uses.keys()),
    ):
        right = 100 * len(alarms & missed)
        scores = right / len(alarms), right / len(missed), 2 * right / (len(alarms) + len(missed))
        table.append([name, *(f"{score:.1f}" for score in scores)])
    print_table(table)


def speed(data: Path, folder: Path) -> None:
    """The terms are the dictionary's commonest words and pairs, but for the words of grammar."""
    sides = [
        [*islice(filter(None, read_lines(corpus(data, "hansard-a", code))), UNITS)]
        for code in ("en", "fr")
    ]
    counts = Counter[str]()
    for words in (line.lower().split() for line in sides[0]):
        counts.update([*words, *map(" ".join, pairwise(words))])
    entries: dict[str, list[str]] = {}
    for french, english, *_ in rows(data / "dictionaries" / "fr-en.tsv")[1:]:
        entries.setdefault(english, []).append(french)
    terms = sorted(entries, key=lambda term: -counts[term])[SKIPPED : SKIPPED + TERMS]
    lines = ["en\tfr", *(f"{term}\t{french}" for term in terms for french in entries[term])]
    for name, text in zip(("en", "fr", "terms.tsv"), (*sides, lines), strict=True):
        (folder / name).write_text("\n".join(text), "utf-8")
    # The exit status is 1 whenever there are problems, which is no failure here.
    program = "import sys; from motjuste.cli.main import run; run(sys.argv[1:])"
    files = "--glossary", folder / "terms.tsv", "--parallel", folder / "en", folder / "fr"
    arguments = "check", "-s", "en", "-t", "fr", *files, "--to", "jsonl"
    cost = timed([sys.executable, "-c", program, *arguments], folder / "out", folder)
    problems = [*map(json.loads, read_lines(folder / "out"))]
    print(f"{len(sides[0]):,} units, {len(terms):,} terms, {len(problems):,} problems: {cost}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="The benchmarks' data folder.")
    parser.add_argument("--speed", action="store_true", help="Also time a large check.")
    given = parser.parse_args()
    accuracy(given.data / "translators")
    if given.speed:
        with tempfile.TemporaryDirectory() as scratch:
            speed(given.data, Path(scratch))


if __name__ == "__main__":
    main()
