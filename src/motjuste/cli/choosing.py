"""The commands that use a model: select, inspect and evaluate."""

import json
import sys
from dataclasses import asdict
from typing import Any

import click

from motjuste.cli import flags
from motjuste.core.errors import MotjusteError


@click.command()
@click.argument("text", required=False)
@flags.model
@click.option("--method", metavar="NAME", help="Default: the best that the model has.")
@click.option(
    "--from",
    "reads",
    type=click.Choice(["text", "jsonl", "conllu"]),
    default="text",
    help="What the input is.",
)
@click.option(
    "--to",
    "writes",
    type=click.Choice(["text", "jsonl"]),
    help="What to print. Default: jsonl for jsonl, else text.",
)
@flags.min_probability
@click.option("--explain", is_flag=True, help="Say what decided each choice.")
@click.option(
    "--sense-model",
    "sense_models",
    multiple=True,
    metavar="MODEL",
    help="A model into a third language, to separate senses that this one merges. Repeatable.",
)
@flags.options
@flags.encoding
def select(
    text: str | None,
    model: str | None,
    reads: str,
    writes: str | None,
    sense_models: tuple[str, ...],
    encoding: str | None,
    **settings: Any,
) -> None:
    """Choose translations for the ambiguous words of TEXT, or of standard input."""
    from motjuste.cli.display import format_choices
    from motjuste.formats import jsonl
    from motjuste.formats.text import STANDARD_INPUT, read_batches, split_lines
    from motjuste.model.contents import Contents
    from motjuste.model.reading import read_input
    from motjuste.model.selection import Selector

    contents = Contents.open(model)
    selector = Selector(contents, sense_models=[*map(Contents.open, sense_models)], **settings)
    language = contents.source.code
    if text is None:
        if sys.stdin.isatty():
            click.echo("Type a sentence and press Enter; Ctrl-D ends.", err=True)
        name, lines = "standard input", read_batches(STANDARD_INPUT, language, encoding)
    else:
        name, lines = "TEXT", split_lines([text])
    for records, analysis, history in read_input(reads, lines, name, language):
        results = list(zip(records, selector.select(records, analysis), strict=True))[history:]
        if (writes or reads) == "jsonl":
            answers = (jsonl.answered(*result, explain=settings["explain"]) for result in results)
            click.echo("\n".join(map(jsonl.format_record, answers)))
        else:
            click.echo("\n".join(format_choices(record.text, row) for record, row in results))


@click.command()
@click.argument("term", nargs=-1, required=True)
@flags.model
@click.option("--explain", is_flag=True, help="Give each candidate's coherence.")
@flags.as_json
def terms(term: tuple[str, ...], model: str | None, explain: bool, as_json: bool) -> None:
    """Translate terms that belong together, such as a search query."""
    from motjuste.cli.display import format_choices
    from motjuste.formats import jsonl
    from motjuste.model.contents import Contents
    from motjuste.model.selection import select_terms

    record, choices = select_terms(Contents.open(model), term, explain=explain)
    if as_json:
        click.echo(jsonl.format_record(jsonl.answered(record, choices, explain=explain)))
    else:
        click.echo(format_choices(record.text, choices), nl=False)


@click.command()
@click.argument("word")
@flags.model
@click.option("--target", is_flag=True, help="WORD is in the target language.")
@flags.as_json
def inspect(word: str, model: str | None, target: bool, as_json: bool) -> None:
    """Show what the model has learnt about WORD."""
    from motjuste.cli.display import print_report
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
        click.echo(json.dumps({"lemma": lemma, "sections": sections}, ensure_ascii=False))
    else:
        print_report(lemma, report)


@click.command()
@click.argument("items")
@flags.model
@click.option(
    "--method", "methods", multiple=True, metavar="NAME", help="Repeatable. Default: all."
)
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
    """Score methods on ITEMS, a JSON Lines file whose words have "gold" translations."""
    from motjuste.cli.display import print_scores
    from motjuste.evaluation.items import evaluate as score
    from motjuste.model.contents import Contents

    result = score(Contents.open(model), items, **settings)
    if as_json:
        click.echo(json.dumps(result, ensure_ascii=False))
    else:
        print_scores(result)
