"""Error rate, time and memory of `motjuste align` and of fast_align, one after the other."""

import lzma
import re
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from common import MOTJUSTE, argument_parser, corpus, print_table, timed

# Split as the gold pairs are: French keeps the apostrophe of an elision, English its 's.
WORD = {"fr": r"\w+(?:'(?=\w))?|\S", "en": r"'s\b|\w+|\S"}


def hansard(data: Path, language: str) -> Iterator[str]:
    word = re.compile(WORD[language])
    for half in ("hansard-a", "hansard-b"):
        with lzma.open(corpus(data, half, language), "rt", encoding="utf-8") as lines:
            yield from filter(None, (" ".join(word.findall(line.lower())) for line in lines))


def error_rate(gold: Path, output: Path) -> float:
    """Och and Ney's: 1 - (|A & sure| + |A & possible|) / (|A| + |sure|)."""
    sure, possible, found = set(), set(), set()
    with gold.open() as expected, output.open() as given:
        for number, (marked, links) in enumerate(zip(expected, given, strict=False)):
            found |= {(number, link) for link in links.split()}
            possible |= {(number, link.removesuffix("-P")) for link in marked.split()}
            sure |= {(number, link) for link in marked.split() if not link.endswith("-P")}
    return 100 * (1 - (len(found & sure) + len(found & possible)) / (len(found) + len(sure)))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--pairs", type=int, help="use only this many pairs of Hansard")
    arguments = parser.parse_args()
    data, work = arguments.data, arguments.work
    work.mkdir(parents=True, exist_ok=True)

    gold, pairs = data / "alignment" / "gold.fr-en.txt", work / "alignment-input.txt"
    with pairs.open("w", encoding="utf-8") as file:
        file.write(gold.read_text(encoding="utf-8"))
        both = zip(hansard(data, "fr"), hansard(data, "en"), strict=True)
        file.writelines(f"{fr} ||| {en}\n" for fr, en in islice(both, arguments.pairs))
    timed([*MOTJUSTE, "align", gold])  # Numba compiles on the first run after installing

    rows: list[list[object]] = [["Aligner", "Error rate", "Time", "Memory"]]
    seconds = []
    for name, command in (
        ("motjuste", [*MOTJUSTE, "align"]),
        ("fast_align", [sys.executable, Path(__file__).with_name("fast_align.py")]),
    ):
        links = work / f"{name}.links"
        cost = timed([*command, pairs], links)
        rate = error_rate(gold.with_suffix(".links"), links)
        rows.append([name, f"{rate:.1f}", f"{cost.seconds:.0f} s", f"{cost.gigabytes:.1f} GB"])
        seconds.append(cost.seconds)
    print_table(rows)
    print(f"motjuste is {seconds[1] / seconds[0]:.1f} times as fast")


if __name__ == "__main__":
    main()
