"""Options and arguments that several commands share."""

import sys
from collections.abc import Iterator

import click

from motjuste.cli.pauses import BeforeWaiting, with_pauses
from motjuste.core.defaults import MAX_LENGTH


def _key_values(
    context: click.Context, parameter: click.Parameter, values: tuple[str, ...]
) -> dict[str, str]:
    if wrong := [value for value in values if "=" not in value]:
        raise click.BadParameter(f"write {wrong[0]!r} as METHOD.NAME=VALUE.")
    return {key: value for key, _, value in (pair.partition("=") for pair in values)}


def _uses_encoder(
    context: click.Context, parameter: click.Parameter, wanted: bool | None
) -> bool | None:
    if context.params.get("encoder_model") is None:
        return wanted
    if wanted is False:
        raise click.UsageError("--encoder-model contradicts --no-encoder; leave one of them out.")
    return True


def input_lines(
    text: str | None, language: str, encoding: str | None, before_waiting: BeforeWaiting = None
) -> tuple[str, Iterator[list[str]]]:
    """The name and the batches of TEXT or, without it, of standard input."""
    from motjuste.formats.files.access import STANDARD_INPUT, file_name, read_blocks
    from motjuste.formats.files.encodings import check_encoding, decode
    from motjuste.formats.files.text import split_lines

    if text is not None:
        return "TEXT", iter([[line for lines in split_lines([text], "TEXT") for line in lines]])
    if sys.stdin.isatty():
        click.echo("Type a sentence and press Enter; Ctrl-D ends.", err=True)
    check_encoding(encoding)
    name, blocks = (
        file_name(STANDARD_INPUT),
        with_pauses(read_blocks(STANDARD_INPUT), before_waiting),
    )
    return name, split_lines(decode(blocks, name, language, encoding), name)


original_language = click.option(
    "-s", "--source", required=True, metavar="LANG", help="The original's language."
)
translation_language = click.option(
    "-t", "--target", required=True, metavar="LANG", help="The translation's language."
)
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
    help="Set an option of a method; the methods' pages in docs/ list them. Repeatable.",
)
min_probability = click.option(
    "--min-probability",
    type=float,
    default=0.0,
    metavar="P",
    help="Abstain when less sure than this.",
)
overrule = click.option(
    "--overrule",
    type=float,
    metavar="P",
    help="Before a pair's lrx-proc: narrow only words this sure, and leave the rest to its rules.",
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
null_flush = click.option(
    "-z",
    "--null-flush",
    is_flag=True,
    expose_value=False,
    help="As for Apertium's own tools. A NUL in a stream always ends the context and flushes.",
)
overrides = click.option(
    "--overrides", metavar="FILE", help="Your own rules, which win: word, translation, near word."
)
overrides_encoding = click.option(
    "--encoding", metavar="NAME", help="Of an overrides file that is not Unicode, such as cp1252."
)
columns = click.option(
    "--columns",
    metavar="LIST",
    help="Of tables with no telling header: names in order (-,target,source) or numbers (3,2).",
)
wrapped = click.option(
    "--wrapped/--not-wrapped",
    default=None,
    help="Whether sentences of plain text run over line ends. Default: as its start suggests.",
)
encoder = click.option(
    "--encoder/--no-encoder",
    default=None,
    callback=_uses_encoder,
    help="Whether to use a pretrained multilingual encoder, which is downloaded once.",
)
encoder_model = click.option(
    "--encoder-model",
    metavar="NAME",
    is_eager=True,  # so that --encoder finds it, in whichever order they are given
    help="Another BERT or XLM-R encoder, by its hub name or folder. Implies --encoder.",
)
seed = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Seeds all sampling."
)
threads = click.option("--threads", type=int, help="Cores to use. Default: all.")
force = click.option("--force", is_flag=True, help="Replace the output if it exists.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
