"""The peer aligner: fast_align as systran-align ships it, both directions, symmetrised.

Like `motjuste align`, it prints one line of links per input line.
"""

import argparse
import tempfile
from itertools import islice
from pathlib import Path

import systran_align

BATCH = 10_000


def main(path: str) -> None:
    with tempfile.TemporaryDirectory() as folder, Path(path).open(encoding="utf-8") as lines:
        tables = f"{folder}/forward", f"{folder}/backward"
        systran_align.generate_alignment_probabilities(
            path, *tables, favor_diagonal=True, optimize_tension=True, variational_bayes=True
        )
        aligner = systran_align.Aligner(*tables)
        while pairs := [line.split("|||") for line in islice(lines, BATCH)]:
            sources = [source.split() for source, _ in pairs]
            targets = [target.split() for _, target in pairs]
            for result in aligner.align_batch(sources, targets):
                print(*(f"{i}-{j}" for i, j in result["alignments"]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="pairs, as `source ||| target`")
    main(parser.parse_args().file)
