"""Error rate, time and memory of `motjuste align`, eflomal and fast_align, one after the other."""

import lzma
import re
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from common import MOTJUSTE, Cost, argument_parser, corpus, print_table, timed

# Split as the gold pairs are: French keeps the apostrophe of an elision, English its 's.
WORD = {"fr": r"\w+(?:'(?=\w))?|\S", "en": r"'s\b|\w+|\S"}
GOLD = "alignment/gold.fr-en.txt"
ALIGNERS = "motjuste", "eflomal", "fast_align"
# OpenMP's threads would otherwise spin while they wait, which would count against eflomal.
EFLOMAL = "env", "OMP_WAIT_POLICY=passive", "eflomal-align"

Links = set[tuple[int, str]]  # the pair's number, and "i-j"


def hansard(data: Path, language: str) -> Iterator[str]:
    word = re.compile(WORD[language])
    for half in ("hansard-a", "hansard-b"):
        with lzma.open(corpus(data, half, language), "rt", encoding="utf-8") as lines:
            yield from filter(None, (" ".join(word.findall(line.lower())) for line in lines))


def alignment_input(data: Path, work: Path, count: int | None) -> Path:
    """Write the gold pairs, and then so many of Hansard."""
    folder = work / f"alignment-{'all' if count is None else count}"
    folder.mkdir(parents=True, exist_ok=True)
    with (pairs := folder / "input.txt").open("w", encoding="utf-8") as file:
        file.write((data / GOLD).read_text(encoding="utf-8"))
        both = zip(hansard(data, "fr"), hansard(data, "en"), strict=True)
        file.writelines(f"{fr} ||| {en}\n" for fr, en in islice(both, count))
    return pairs


def read_links(path: Path, pairs: int | None = None) -> Links:
    with path.open() as lines:
        return {(n, link) for n, line in enumerate(islice(lines, pairs)) for link in line.split()}


def error_rate(gold: Links, found: Links) -> float:
    """Och and Ney's: 1 - (|A & sure| + |A & possible|) / (|A| + |sure|)."""
    possible = {(number, link.removesuffix("-P")) for number, link in gold}
    sure = gold & possible
    return 100 * (1 - (len(found & sure) + len(found & possible)) / (len(found) + len(sure)))


def grown(agreed: Links, either: Links) -> Links:
    """Koehn's grow-diag: add a link that touches a kept one, if one of its words has none yet."""
    kept, waiting = (
        {(n, *map(int, link.split("-"))) for n, link in links} for links in (agreed, either)
    )
    sources, targets = {(n, i) for n, i, _ in kept}, {(n, j) for n, _, j in kept}
    size = 0
    while size < len(kept):
        size = len(kept)
        for n, i, j in sorted(waiting - kept):
            touches = any((n, i + a, j + b) in kept for a in (-1, 0, 1) for b in (-1, 0, 1))
            if touches and not ((n, i) in sources and (n, j) in targets):
                kept.add((n, i, j))
                sources.add((n, i))
                targets.add((n, j))
    return {(n, f"{i}-{j}") for n, i, j in kept}


def symmetrised(forward: Links, reverse: Links) -> dict[str, Links]:
    """The usual ways to make one alignment of two directions, which eflomal leaves to its user."""
    return {
        "forward": forward,
        "reverse": reverse,
        "intersection": forward & reverse,
        "grow-diag": grown(forward & reverse, forward | reverse),
        "union": forward | reverse,
    }


def run(aligner: str, pairs: Path) -> tuple[list[Path], Cost]:
    """The files of an aligner's links, and what they cost. eflomal has one for each direction."""
    files = [pairs.with_name(f"{aligner}.links")]
    if aligner == "eflomal":
        files.append(pairs.with_name("eflomal.reverse.links"))
    if aligner == "motjuste":
        cost = timed([*MOTJUSTE, "align", pairs], files[0])
    elif aligner == "eflomal":
        cost = timed([*EFLOMAL, "--overwrite", "-i", pairs, "-f", files[0], "-r", files[1]])
    else:
        cost = timed([sys.executable, Path(__file__).with_name("fast_align.py"), pairs], files[0])
    return files, cost


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--pairs", type=int, help="use only this many pairs of Hansard")
    parser.add_argument("--only", nargs="+", choices=ALIGNERS, default=ALIGNERS)
    arguments = parser.parse_args()
    data = arguments.data
    gold_text, pairs = data / GOLD, alignment_input(data, arguments.work, arguments.pairs)
    gold = read_links(gold_text.with_suffix(".links"))
    gold_pairs = len(gold_text.read_bytes().splitlines())
    if "motjuste" in arguments.only:
        timed([*MOTJUSTE, "align", gold_text])  # Numba compiles on the first run after installing.

    rows = [["Aligner", "Error rate", "Processor time", "Elapsed time", "Memory"]]
    for aligner in arguments.only:
        files, cost = run(aligner, pairs)
        directions = [read_links(path, gold_pairs) for path in files]
        outputs = {aligner: directions[0]}
        if aligner == "eflomal":
            outputs = {f"eflomal, {way}": links for way, links in symmetrised(*directions).items()}
        times = f"{cost.processor_seconds:.0f} s", f"{cost.seconds:.0f} s"
        for name, links in outputs.items():
            rate = error_rate(gold, links)
            rows.append([name, f"{rate:.1f}", *times, f"{cost.gigabytes:.1f} GB"])
    print_table(rows)


if __name__ == "__main__":
    main()
