"""`motjuste terms`."""

import click

from motjuste.cli import flags


@click.command()
@click.argument("term", nargs=-1, required=True)
@flags.model
@click.option("--explain", is_flag=True, help="Give each candidate's coherence.")
@flags.overrides
@flags.overrides_encoding
@flags.as_json
def terms(
    term: tuple[str, ...],
    model: str | None,
    explain: bool,
    overrides: str | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Translate terms that belong together, such as a search query."""
    from motjuste.cli.choice_lines import format_choices
    from motjuste.formats.documents import jsonl
    from motjuste.model.contents import Contents
    from motjuste.selection.overrides import Overrides
    from motjuste.selection.selector import select_terms

    contents = Contents.open(model)
    rules = Overrides.read(contents, overrides, encoding)
    record, choices = select_terms(contents, term, explain=explain, overrides=rules)
    if as_json:
        click.echo(jsonl.format_record(jsonl.answered(record, choices[0], explain=explain)))
    else:
        click.echo(format_choices([record.text], choices, colour=True)[0], nl=False)
