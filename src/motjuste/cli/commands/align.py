"""`motjuste align`."""

from typing import Any

import click

from motjuste.cli import flags


@click.command()
@click.argument("file")
@flags.max_length
@flags.encoding
@flags.seed
@flags.threads
def align(file: str, **settings: Any) -> None:
    """Align the words of 'source ||| target' lines.

    Words are split at spaces. Prints i-j links, counted from 0, on one line for each line read.
    """
    from motjuste.training.alignment import align_file

    for block in align_file(file, **settings):
        click.echo(block, nl=False)
