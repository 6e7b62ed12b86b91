"""`motjuste translate`."""

from typing import TYPE_CHECKING, Any

import click

from motjuste.cli import flags
from motjuste.core.inert import inert

if TYPE_CHECKING:
    from motjuste.translation.translator import Translation

_MOST_LINES = 200  # that are analysed together


@click.command()
@click.argument("text", required=False)
@click.option("-m", "--model", required=True, metavar="MODEL", help="Trained with parallel text.")
@click.option("--senses/--no-senses", default=True, help="Whether words are labelled by questions.")
@click.option(
    "--n-best",
    "best",
    type=int,
    metavar="N",
    help="Print 'line ||| text ||| score' for the N best.",
)
@click.option("--explain", is_flag=True, help="Show each word's links and senses.")
@click.option("--language-model", metavar="FILE", help="An ARPA file, in place of the model's own.")
@flags.options
@flags.encoding
@flags.as_json
def translate(
    text: str | None,
    model: str,
    best: int | None,
    encoding: str | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Translate TEXT, or standard input, word by word: a line for each line.

    It is for glossing and for study, and no rival to neural translation.
    """
    from motjuste.formats.documents.jsonl import format_record
    from motjuste.model.contents import Contents
    from motjuste.translation.translator import Translator

    contents = Contents.open(model)
    translator, number = Translator(contents, best=1 if best is None else best, **settings), 0
    for batch in flags.input_lines(text, contents.source.code, encoding)[1]:
        for first in range(0, len(batch), _MOST_LINES):
            lines = batch[first : first + _MOST_LINES]
            for line, found in zip(lines, translator.translate(lines), strict=True):
                if as_json:
                    listed = [each.as_json(explain=settings["explain"]) for each in found]
                    click.echo(format_record({"text": line, "translations": listed}))
                else:
                    shown = (_shown(line, each, None if best is None else number) for each in found)
                    click.echo("\n".join(shown))
                number += 1


def _shown(line: str, translation: "Translation", number: int | None) -> str:
    from motjuste.cli.display import padded

    lines = [translation.text]
    if number is not None:
        lines = [
            f"{number} ||| {translation.text.replace('|||', '| | |')} ||| {translation.score:.3f}"
        ]
    rows = [
        [
            link.word or "(nothing)",
            "←",
            " ".join(line[start:end] for start, end in link.spans) or "(nothing)",
            "copied" * link.is_copy
            + "; ".join(
                f"{s.word} in sense {s.number} ({s.site}: {s.informant})" for s in link.senses
            ),
        ]
        for link in translation.links
    ]
    return "\n".join([*map(inert, lines), *(f"  {' '.join(row)}".rstrip() for row in padded(rows))])
