"""`motjuste prepare`."""

import logging
from typing import Any

import click

from motjuste.cli import flags

log = logging.getLogger(__name__)


@click.command()
@click.argument("file")
@click.option("-l", "--language", required=True, metavar="LANG", help="The text's language.")
@click.option("-o", "--output", required=True, metavar="CORPUS", help="The folder to write.")
@click.option("--analyser", metavar="A", help="plain (the default) or spacy:NAME.")
@click.option(
    "--side",
    type=click.Choice(["source", "target"]),
    help="FILE is parallel text; take this side.",
)
@click.option("--other-language", metavar="LANG", help="With --side: that of the other side.")
@flags.columns
@flags.wrapped
@flags.encoding
@flags.threads
@flags.force
def prepare(file: str, language: str, output: str, side: str | None, **settings: Any) -> None:
    """Analyse a text once, and store it for `train`."""
    from motjuste.training import inputs
    from motjuste.training import prepare as preparing

    intake = inputs.Intake(*map(settings.pop, ("encoding", "columns", "wrapped")))
    column = None if side is None else int(side == "target")
    corpus = preparing.prepare(file, output, language, intake, side=column, **settings)
    log.info(
        "Wrote %s: %s lines, %s tokens", output, f"{corpus.line_count:,}", f"{len(corpus.tokens):,}"
    )
