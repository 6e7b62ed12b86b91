"""`motjuste glossary`."""

from typing import Any

import click

from motjuste.cli import flags, parallel_option
from motjuste.cli.destination import Destination

_OUTPUTS = "tsv", "xlsx", "tbx"


@click.command(cls=parallel_option.ParallelCommand)
@flags.original_language
@flags.translation_language
@parallel_option.parallel
@click.option("--top", type=click.IntRange(1), metavar="N", help="Keep the N best. Default: all.")
@click.option(
    "--to", "writes", type=click.Choice(_OUTPUTS), help="Default: by the output's suffix, or tsv."
)
@click.option("-o", "--output", metavar="FILE", help="Default: standard output.")
@flags.force
@flags.columns
@flags.encoding
def glossary(
    source: str,
    target: str,
    parallel: Any,
    writes: str | None,
    output: str | None,
    force: bool,
    **settings: Any,
) -> None:
    """Extract a project's terms and their translations from its memory or catalogue."""
    import motjuste
    from motjuste.terminology.reports import format_glossary

    destination = Destination(output, writes, _OUTPUTS, force=force)
    texts = parallel_option.given_texts(parallel)
    terms = motjuste.glossary(source, target, parallel=texts, **settings)
    destination.write(format_glossary(terms, destination.format, (source, target)))
