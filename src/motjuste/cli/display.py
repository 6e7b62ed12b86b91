"""Results laid out for people. Nothing in a user's text is read as markup or obeyed."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

import click
from rich.cells import cell_len

from motjuste.core.inert import inert
from motjuste.core.report import Column, Report

_ENTROPIES = {
    "source_given_target": "H(source | target)",
    "translation": "  word translation",
    "fertility": "  fertility",
    "source": "H(source), by unigrams",
    "target": "H(target), by trigrams",
    "target_given_source": "H(target | source)",
}
_MEASURES = ("accuracy", "applicability", "precision", "best")


def print_report(lemma: str, report: Report) -> None:
    click.secho(f"Word: {inert(lemma)}", bold=True)
    for section in report:
        click.secho(f"\n{inert(section.title)}", bold=True)
        for name, fact in section.facts.items():
            click.echo(inert(f"  {name}: {fact}"))
        for heading, quotations in section.quotations.items():
            click.echo(f"\n  {inert(heading)}")
            for quotation in quotations:
                for lead, marked in (("    ", quotation.source), ("    → ", quotation.target)):
                    if marked:
                        word = click.style(inert(marked.word), underline=True)
                        click.echo(f"{lead}{inert(marked.before)}{word}{inert(marked.after)}")
        for caption, columns in section.tables.items():
            click.echo(f"\n  {caption}" if caption else "")
            # Four columns fit a terminal.
            for first in range(0, len(columns), 4):
                if first:
                    click.echo()
                cells = map(_column_cells, columns[first : first + 4])
                _print_table(list(zip_longest(*cells, fillvalue="")), indent="    ")


def _column_cells(column: Column) -> list[str]:
    rows = [[word, "" if share is None else f"{share:.3f}"] for word, share in column.rows]
    return [column.heading, *(" ".join(row) for row in padded(rows))]


def print_scores(result: Mapping[str, Any]) -> None:
    is_stream = any("error_rate" in found for found in result["methods"].values())
    measures = {"error_rate": "lexical error rate"} if is_stream else {m: m for m in _MEASURES}
    rows = [["method", "words", *measures.values(), "calibration error"]]
    for method, found in result["methods"].items():
        cells = (f"{found[m]:.2f} {_interval(found['intervals'][m])}" for m in measures)
        error = found["calibration_error"]
        rows.append([method, str(found["words"]), *cells, "" if error is None else f"{error:.2f}"])
    _print_table(rows)
    if result["comparisons"]:
        rows = [["paired comparison", "accuracy difference", "p"]]
        for pair in result["comparisons"]:
            difference = f"{pair['accuracy_difference']:+.2f} {_interval(pair['interval'])}"
            rows.append(
                [f"{pair['method']} - {pair['baseline']}", difference, f"{pair['p_value']:.4f}"]
            )
        click.echo()
        _print_table(rows)
    for method, found in result["against_frequency"].items():
        right, wrong = ([*map(str, row), str(sum(row))] for row in found["table"])
        click.echo()
        _print_table(
            [
                ["where it answers", "frequency right", "frequency wrong", "total"],
                [f"{method} right", *right],
                [f"{method} wrong", *wrong],
            ]
        )
        click.echo(
            f"With 95% confidence, precision is at least {found['precision_at_least']:.2f} "
            f"and the gain over frequency at least {found['gain_at_least']:.2f}."
        )
    settings = result["settings"]
    click.echo(
        f"\nPercentages with {settings['confidence']:.0%} intervals, "
        f"from {settings['resamples']:,} resamples of {settings['resampled']} "
        f"(seed {settings['seed']}, motjuste {settings['motjuste']})."
    )


def print_account(account: Mapping[str, Any]) -> None:
    rows = [
        [f"Bits for each of {account['pairs']:,} held-out pairs", "without labels", "with labels"]
    ]
    for key, name in _ENTROPIES.items():
        rows.append(
            [name, *(f"{account[column][key]:.2f}" for column in ("without_labels", "with_labels"))]
        )
    _print_table(rows)
    click.echo(
        "A labelled source has more to tell, so compare only H(target | source). Its level is too\n"
        "low, even below 0, since unigrams overrate H(source); the difference is what counts."
    )
    for side in ("source", "target"):
        click.echo(f"\nQuestions about {side} words save {account[f'{side}_saving']:.2f} bits:")
        rows = [[q["word"], q["site"], f"{q['bits']:.3f}"] for q in account[f"{side}_questions"]]
        _print_table([["word", "informant", "bits"], *rows], indent="  ")


def _interval(ends: Sequence[float]) -> str:
    return f"[{ends[0]:.1f}, {ends[1]:.1f}]"


def _print_table(rows: Sequence[Sequence[str]], indent: str = "") -> None:
    for number, row in enumerate(padded(rows)):
        click.secho((indent + "   ".join(row)).rstrip(), bold=not number)


def padded(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Inert cells, each as wide on a terminal as the widest of its column."""
    safe = [[inert(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*safe, strict=True)]
    return [
        [cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        for row in safe
    ]
