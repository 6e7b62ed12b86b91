"""Fit tables of weights, and write them into src/motjuste/resources/fitted.json.

A TABLE is named in full, or by the part before its dot, which means all the tables that begin so.
The examples come from corpora and treebanks, and never from the labelled sets.

headwords   which headword a token is a form of
phrases     a dictionary's phrase against its parts
guess       a candidate out of context
entries     the same, in a model with a dictionary and no source text
evidence    the scores of the combined method
encoder     the encoder's scores, and the other scores beside them
pool        the pool's networks, with the encoder and without it; these are slow to fit

The table "confidence" has no fitter, so edit it in the file. To add a table, write a module in
scripts/fitting/ with TABLES and fit(data, work), and list it in FITTERS.
"""

import argparse
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from fitting import encoder, entries, guess, headwords, phrases, pool
from motjuste.methods.combined.pool.network import network
from motjuste.resources.fitted import FITTED_FILE, fitted, tables

# Each module lists its TABLES, and fits them together.
FITTERS = headwords, guess, entries, phrases, encoder, pool


def names_of(table: str) -> set[str]:
    return {table, table.partition(".")[0]}


def rounded(weight: float | list[float]) -> float | list[float]:
    """Adding zero keeps a small negative weight from being written as -0.0."""
    if isinstance(weight, list):
        return [round(value, 3) + 0.0 for value in weight]
    return round(weight, 2) + 0.0


def write(new: Mapping[str, Mapping[str, float | list[float]]]) -> None:
    """Replace these tables in the file, and leave the others as they are."""
    stored = json.loads(FITTED_FILE.read_text("utf-8"))
    for table, weights in new.items():
        stored["tables"][table] = {name: rounded(weights[name]) for name in sorted(weights)}
    text = re.sub(
        r"\[[^\[\]]*\]", lambda row: "".join(row[0].split()), json.dumps(stored, indent=1)
    )
    FITTED_FILE.write_text(text + "\n", "utf-8")
    for kept in (tables, fitted, network):
        kept.cache_clear()


def main(argv: Sequence[str] | None = None) -> None:
    known = sorted({name for f in FITTERS for table in f.TABLES for name in names_of(table)})
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the data folder of the benchmarks")
    parser.add_argument("work", type=Path, help="the models of benchmarks/conditions.py")
    parser.add_argument("tables", nargs="+", choices=known, metavar="TABLE", help=", ".join(known))
    arguments = parser.parse_args(argv)
    for fitter in FITTERS:
        if asked := [table for table in fitter.TABLES if names_of(table) & {*arguments.tables}]:
            found = fitter.fit(arguments.data, arguments.work)
            write({table: found[table] for table in asked})
            print(f"Wrote {', '.join(asked)}", flush=True)


if __name__ == "__main__":
    main()
