"""Training without a budget of memory and within one, and on ten times the text."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from string import ascii_lowercase
from zlib import crc32

from common import argument_parser, corpus, print_table
from conditions import trained

from motjuste.formats.files.access import write_file
from motjuste.formats.files.text import read_lines
from motjuste.model.contents import Contents

USUAL = 300_000  # pairs
RUNS = ((1, None), (1, "1GB"), (10, "4GB"))  # size and budget
RARE = 50  # occurrences
_WORD = re.compile(r"[^\W\d_]{4,}")


def endless(data: Path, language: str) -> Iterator[str]:
    """Hansard over and over. Each repeat respells a fifth of the rare words anew."""
    files = (corpus(data, name, language) for name in ("hansard-b", "hansard-a"))
    lines = [line for path in files for line in read_lines(path)]
    yield from lines
    counts = Counter(word for line in lines for word in _WORD.findall(line))
    for letter in ascii_lowercase:
        new = {
            word: f"{word}q{letter}"
            for word, count in counts.items()
            if count < RARE and crc32(f"{letter}{word}".encode()) % 5 == 0
        }
        for line in lines:
            yield _WORD.sub(lambda word, new=new: new.get(word[0], word[0]), line)


def written(data: Path, work: Path, size: int, language: str) -> Path:
    path = work / f"scale-{size}.{language}"
    if not path.exists():
        lines = islice(endless(data, language), size * USUAL)
        write_file(path, (f"{line}\n".encode() for line in lines))
    return path


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    rows = [["Pairs", "French lemmas", "`--memory`", "Processor time", "Memory", "Disk"]]
    for size, budget in RUNS:
        paths = (written(arguments.data, arguments.work, size, code) for code in ("fr", "en"))
        command = ["-s", "fr", "-t", "en", "--parallel", *paths, "--threads", 2]
        command += ["--memory", budget] if budget else []
        model, cost = trained(arguments.work, f"scale-{size}-{budget}", command)
        lemmas = len(Contents.open(model).knowledge.source.lemmas)
        costs = f"{cost.processor_seconds:.0f} s", f"{cost.gigabytes:.2f} GB", f"{cost.disk:.1f} GB"
        rows.append([f"{size * USUAL:,}", f"{lemmas:,}", budget or "", *costs])
    print_table(rows)


if __name__ == "__main__":
    main()
