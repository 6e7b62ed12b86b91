"""Options that several commands share."""

import click

from motjuste.core.defaults import MAX_LENGTH


def _key_values(
    context: click.Context, parameter: click.Parameter, values: tuple[str, ...]
) -> dict[str, str]:
    if wrong := [value for value in values if "=" not in value]:
        raise click.BadParameter(f"write {wrong[0]!r} as METHOD.NAME=VALUE.")
    return {key: value for key, _, value in (pair.partition("=") for pair in values)}


model = click.option(
    "-m", "--model", metavar="MODEL", help="A model's folder. Default: the French-English starter."
)
options = click.option(
    "-O",
    "--option",
    "options",
    metavar="METHOD.NAME=VALUE",
    multiple=True,
    callback=_key_values,
    help="Set an option of a method; docs/methods.md lists them. Repeatable.",
)
min_probability = click.option(
    "--min-probability",
    type=float,
    default=0.0,
    metavar="P",
    help="Abstain when less sure than this.",
)
encoding = click.option(
    "--encoding", metavar="NAME", help="The encoding of input that is not Unicode, such as cp1252."
)
max_length = click.option(
    "--max-length",
    default=MAX_LENGTH,
    show_default=True,
    help="Pairs with more words on a side are reported and not aligned.",
)
seed = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Seeds all sampling."
)
threads = click.option("--threads", type=int, help="Cores to use. Default: all.")
force = click.option("--force", is_flag=True, help="Replace the output if it exists.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
