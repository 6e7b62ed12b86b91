"""`motjuste inspect`."""

from dataclasses import asdict

import click

from motjuste.cli import flags
from motjuste.core.errors import MotjusteError


@click.command()
@click.argument("word")
@flags.model
@click.option("--target", is_flag=True, help="WORD is in the target language.")
@flags.as_json
def inspect(word: str, model: str | None, target: bool, as_json: bool) -> None:
    """Show what the model has learnt about WORD."""
    from motjuste.cli.display import print_report
    from motjuste.formats.documents.jsonl import format_record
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
