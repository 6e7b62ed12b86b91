"""`motjuste terms`."""

from typing import Any

import click

from motjuste.cli import flags


@click.command()
@click.argument("term", nargs=-1, required=True)
@click.option(
    "-m",
    "--model",
    required=True,
    metavar="MODEL",
    help="Trained with target or parallel text. The starter lacks the tables for this command.",
)
@click.option(
    "--method", metavar="NAME", default="termlist", help="termlist (default) or clusters."
)
@click.option("--explain", is_flag=True, help="Give the reason for each choice.")
@flags.overrides
@flags.overrides_encoding
@flags.as_json
def terms(term: tuple[str, ...], model: str, as_json: bool, **settings: Any) -> None:
    """Translate terms that belong together, such as a search query."""
    from motjuste.cli.choice_lines import format_choices
    from motjuste.formats.documents import jsonl
    from motjuste.model.contents import Contents
    from motjuste.selection.selector import select_terms

    contents = Contents.open(model)
    choices = select_terms(contents, term, **settings)
    if as_json:
        click.echo(jsonl.format_record(next(choices.as_json(explain=settings["explain"]))))
    else:
        click.echo(format_choices(choices, contents.source.code, colour=True)[0], nl=False)
