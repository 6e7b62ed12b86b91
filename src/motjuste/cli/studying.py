"""The commands that show a model: inspect, evaluate and export."""

import sys
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Any

import click

from motjuste.cli import flags
from motjuste.cli.terminal import write
from motjuste.core.defaults import MOST_RULES
from motjuste.core.errors import MotjusteError, StorageError, UsageError

_EXPORTS = ("lrx", "tsv", "xlsx", "tbx", "json", "arpa")


@click.command()
@click.argument("word")
@flags.model
@click.option("--target", is_flag=True, help="WORD is in the target language.")
@flags.as_json
def inspect(word: str, model: str | None, target: bool, as_json: bool) -> None:
    """Show what the model has learnt about WORD."""
    from motjuste.cli.display import print_report
    from motjuste.formats.jsonl import format_record
    from motjuste.model.contents import Contents

    contents = Contents.open(model)
    lemma, report = contents.describe(word, target=target)
    if not report:
        language = (contents.target if target else contents.source).code
        other = "" if target else f", or add --target if it is {contents.target.code!r}"
        raise MotjusteError(
            f"the model has learnt nothing about the {language!r} word {word!r}; "
            f"check its spelling{other}"
        )
    if as_json:
        sections = [asdict(section) for section in report]
        click.echo(format_record({"lemma": lemma, "sections": sections}))
    else:
        print_report(lemma, report)


@click.command()
@click.argument("items")
@flags.model
@click.option(
    "--method", "methods", multiple=True, metavar="NAME", help="Repeatable. Default: all."
)
@click.option("--reference", metavar="FILE", help="For an Apertium stream. Default: its .ref file.")
@click.option(
    "--pseudo-words",
    is_flag=True,
    help="ITEMS is plain source text. Pairs of its words are merged, then told apart.",
)
@flags.min_probability
@flags.options
@flags.encoding
@flags.seed
@flags.as_json
def evaluate(items: str, model: str | None, as_json: bool, **settings: Any) -> None:
    """Score methods on ITEMS, a JSON Lines file whose words have "gold" translations.

    ITEMS may also be an Apertium stream, PAIR.src, with the right candidates in PAIR.ref.
    """
    from motjuste.cli.display import print_scores
    from motjuste.evaluation.items import evaluate as score
    from motjuste.formats.jsonl import format_record
    from motjuste.model.contents import Contents

    result = score(Contents.open(model), items, **settings)
    if as_json:
        click.echo(format_record(result))
    else:
        print_scores(result)


@click.command()
@flags.model
@click.option(
    "--to",
    "kind",
    type=click.Choice(_EXPORTS),
    help="Apertium rules, the lexicon, or the language model. Default: by the output's suffix.",
)
@click.option("-o", "--output", metavar="FILE", help="Default: standard output.")
@click.option("--max-rules", type=click.IntRange(1), help=f"For lrx. Default: {MOST_RULES:,}.")
@click.option(
    "--dictionary",
    multiple=True,
    metavar="FILE",
    help="For lrx: the pair's .dix or a bilingual stream, so that rules fit it. Repeatable.",
)
@click.option("--invert-dictionary", is_flag=True, help="The dictionaries are target to source.")
@flags.columns
@click.option("--min-probability", type=float, metavar="P", help="Leave out rarer translations.")
@flags.overrides
@flags.encoding
@flags.force
def export(
    model: str | None,
    kind: str | None,
    output: str | None,
    max_rules: int | None,
    dictionary: tuple[str, ...],
    invert_dictionary: bool,
    columns: str | None,
    min_probability: float | None,
    overrides: str | None,
    encoding: str | None,
    force: bool,
) -> None:
    """Write the model as Apertium rules, its lexicon with probabilities, or its trigrams."""
    from motjuste.core.dictionary import Dictionary
    from motjuste.formats.dictionaries import read_dictionary
    from motjuste.formats.files import write_file
    from motjuste.model.contents import Contents
    from motjuste.model.exports import export_lexicon, export_rules
    from motjuste.model.overrides import Overrides

    output, kind = None if output == "-" else output, kind or Path(output or "").suffix[1:].lower()
    if kind not in _EXPORTS:
        raise UsageError(f"say what to export with --to: {', '.join(_EXPORTS)}")
    for flag, is_given, applies in (
        ("--max-rules", max_rules, kind == "lrx"),
        ("--dictionary", dictionary, kind == "lrx"),
        ("--min-probability", min_probability, kind not in ("lrx", "arpa")),
        ("--overrides", overrides, kind != "arpa"),
    ):
        if is_given and not applies:
            raise UsageError(f"{flag} means nothing for {kind}; drop it")
    if columns and not dictionary:
        raise UsageError(
            "--columns names the columns of a dictionary; add --dictionary, or drop it"
        )
    if kind == "xlsx" and output is None and sys.stdout.isatty():
        raise UsageError("a workbook cannot be shown; name a file with -o")
    if output is not None and Path(output).is_file() and not force:
        raise StorageError(f"{output} already exists; pass --force to replace it")
    contents = Contents.open(model)
    rules = Overrides.read(contents, overrides, encoding)
    if kind == "lrx":
        codes = contents.languages
        read = [
            read_dictionary(p, codes, encoding, invert=invert_dictionary, columns=columns)
            for p in dictionary
        ]
        pair = Dictionary.of(chain(*read), contents.knowledge.source.folding.key) if read else None
        blocks = export_rules(contents, max_rules or MOST_RULES, pair, rules)
    elif kind == "arpa":
        from motjuste.formats.arpa import format_arpa
        from motjuste.translation.tables import open_tables

        blocks = map(str.encode, format_arpa(open_tables(contents)[1]))
    else:
        blocks = export_lexicon(contents, kind, min_probability or 0, rules)
    if output is None:
        write(b"".join(blocks))
    else:
        write_file(output, blocks)
