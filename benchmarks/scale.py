"""Training on one core and on two, and on ten times the text."""

import re
from collections import Counter
from itertools import islice
from pathlib import Path
from zlib import crc32

from common import argument_parser, corpus, print_table
from conditions import trained

from motjuste.formats.text import read_lines

PAIRS, COPIES = 300_000, 10
RARE = 50  # occurrences
_WORD = re.compile(r"[^\W\d_]{4,}")


def write_copies(data: Path, path: Path, language: str, copies: int) -> None:
    """Each further copy respells a tenth of the rare words, so the vocabulary keeps growing."""
    lines = list(islice(read_lines(corpus(data, "hansard-b", language)), PAIRS))
    counts = Counter(word for line in lines for word in _WORD.findall(line))
    with path.open("w", encoding="utf-8") as file:
        for copy in range(copies):
            new = {
                word: f"{word}q{'abcdefghijklmnopqrstuvwxyz'[copy]}"
                for word, count in counts.items()
                if copy and count < RARE and crc32(f"{word}{copy}".encode()) % 10 == 0
            }
            for line in lines:
                file.write(_WORD.sub(lambda word, new=new: new.get(word[0], word[0]), line) + "\n")


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    rows = [["Lines of parallel text", "Cores", "Time", "Memory"]]
    for copies, threads in ((1, 2), (1, 1), (COPIES, 2)):
        paths = [arguments.work / f"scale-{copies}.{code}" for code in ("fr", "en")]
        for path in paths:
            if not path.exists():
                write_copies(arguments.data, path, path.suffix[1:], copies)
        command = ["-s", "fr", "-t", "en", "--parallel", *paths, "--threads", threads]
        _, cost = trained(arguments.work, f"scale-{copies}-{threads}", command)
        rows.append(
            [f"{copies * PAIRS:,}", threads, f"{cost.seconds:.0f} s", f"{cost.gigabytes:.1f} GB"]
        )
    print_table(rows)


if __name__ == "__main__":
    main()
