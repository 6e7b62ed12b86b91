"""`motjuste entropy`."""

import click

from motjuste.cli import flags


@click.command()
@click.option("-m", "--model", required=True, metavar="MODEL", help="Trained with parallel text.")
@click.option(
    "--words", default=10, show_default=True, type=click.IntRange(0), help="To list on each side."
)
@flags.as_json
def entropy(model: str, words: int, as_json: bool) -> None:
    """Show how many bits sense labels save, on pairs that training held out."""
    from motjuste.cli.display import print_account
    from motjuste.formats.documents.jsonl import format_record
    from motjuste.model.contents import Contents
    from motjuste.translation.entropy import entropy_account

    account = entropy_account(Contents.open(model), words)
    if as_json:
        click.echo(format_record(account))
    else:
        print_account(account)
