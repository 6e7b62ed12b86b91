"""The commands that choose translations: select and terms."""

import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from motjuste.cli import flags
from motjuste.cli.terminal import write
from motjuste.core.errors import UsageError

if TYPE_CHECKING:
    from motjuste.model.answers import Answer
    from motjuste.model.contents import Contents
    from motjuste.model.selection import Selector

_STREAM_BLOCK = 1 << 21  # bytes, if so many have arrived; much work is once for each block


@click.command()
@click.argument("text", required=False)
@flags.model
@click.option("--method", metavar="NAME", help="Default: the best that the model has.")
@click.option(
    "--from",
    "reads",
    type=click.Choice(["text", "jsonl", "conllu", "apertium"]),
    default="text",
    help="What the input is.",
)
@click.option(
    "--to",
    "writes",
    type=click.Choice(["text", "jsonl", "apertium", "conllu", "html", "lucene", "hints"]),
    help="What to print. Default: the same for jsonl and apertium, else text.",
)
@flags.min_probability
@click.option("--explain", is_flag=True, help="Say what decided each choice.")
@flags.overrides
@click.option(
    "--sense-model",
    "sense_models",
    multiple=True,
    metavar="MODEL",
    help="A model into a third language, to separate senses that this one merges. Repeatable.",
)
@flags.options
@flags.wrapped
@flags.encoding
@flags.null_flush
def select(
    text: str | None,
    model: str | None,
    reads: str,
    writes: str | None,
    overrides: str | None,
    sense_models: tuple[str, ...],
    wrapped: bool | None,
    encoding: str | None,
    **settings: Any,
) -> None:
    """Choose translations for the ambiguous words of TEXT, or of standard input."""
    from motjuste.model.answers import EVERY_WORD, answer
    from motjuste.model.contents import Contents
    from motjuste.model.overrides import Overrides
    from motjuste.model.reading import read_input
    from motjuste.model.selection import Selector

    writes = writes or (reads if reads in ("jsonl", "apertium") else "text")
    if writes == "apertium" and reads != "apertium":
        raise UsageError("--to apertium narrows the candidates of a stream; add --from apertium")
    if reads == "apertium" and (
        writes not in ("apertium", "text", "jsonl", "html") or sense_models
    ):
        raise UsageError("a stream gives apertium, text, jsonl or html, and takes no sense model")
    contents = Contents.open(model)
    selector = Selector(
        contents,
        sense_models=[*map(Contents.open, sense_models)],
        overrides=Overrides.read(contents, overrides, encoding),
        every_word=writes in EVERY_WORD,
        **settings,
    )
    if reads == "apertium":
        _filter_stream(contents, selector, text, writes, settings["explain"])
        return
    name, lines = flags.input_lines(text, contents.source.code, encoding)
    batches = read_input(reads, lines, name, contents.source.code, wrapped)
    _print(contents, answer(contents, selector, batches, writes), writes, settings["explain"])


def _filter_stream(
    contents: "Contents", selector: "Selector", text: str | None, writes: str, explain: bool
) -> None:
    from motjuste.formats.apertium import decode_exactly, encode_exactly, read_pieces
    from motjuste.formats.files import STANDARD_INPUT, read_blocks
    from motjuste.model.answers import Answer
    from motjuste.model.streams import read_stretches

    name = "standard input" if text is None else "TEXT"
    texts = (
        decode_exactly(read_blocks(STANDARD_INPUT, _STREAM_BLOCK)) if text is None else [text, "\n"]
    )
    stretches = read_stretches(contents, read_pieces(texts, name), name)
    if writes != "apertium":
        rows = ([Answer(*row) for row in selector.select_in(stretch)] for stretch in stretches)
        _print(contents, rows, writes, explain)
        return
    for stretch in stretches:
        if explain:  # like lrx-proc's trace
            for block in _as_text([[Answer(*row) for row in selector.select_in(stretch)]]):
                click.echo(block, nl=False, err=True)
        decisions = selector.decide(stretch.passage, stretch.words)
        write(encode_exactly(str(stretch.narrowed([own for own, _ in decisions]))))


def _print(
    contents: "Contents", batches: Iterable[list["Answer"]], writes: str, explain: bool
) -> None:
    from motjuste.model.answers import format_answers

    if writes == "text":
        for block in _as_text(batches):
            click.echo(block, nl=False)
    else:
        for block in format_answers(contents, batches, writes, explain=explain):
            write(block.encode(errors="backslashreplace"))


def _as_text(batches: Iterable[list["Answer"]]) -> Iterator[str]:
    from motjuste.cli.display import format_choices

    colour = sys.stdout.isatty()
    for answers in batches:
        yield "".join(
            f"{format_choices(a.record.text, a.choices, colour=colour)}\n" for a in answers
        )


@click.command()
@click.argument("term", nargs=-1, required=True)
@flags.model
@click.option("--explain", is_flag=True, help="Give each candidate's coherence.")
@flags.overrides
@flags.as_json
def terms(
    term: tuple[str, ...], model: str | None, explain: bool, overrides: str | None, as_json: bool
) -> None:
    """Translate terms that belong together, such as a search query."""
    from motjuste.cli.display import format_choices
    from motjuste.formats import jsonl
    from motjuste.model.contents import Contents
    from motjuste.model.overrides import Overrides
    from motjuste.model.selection import select_terms

    contents = Contents.open(model)
    rules = Overrides.read(contents, overrides)
    record, choices = select_terms(contents, term, explain=explain, overrides=rules)
    if as_json:
        click.echo(jsonl.format_record(jsonl.answered(record, choices, explain=explain)))
    else:
        click.echo(format_choices(record.text, choices, colour=True), nl=False)
