"""`motjuste check`."""

from typing import Any

import click

from motjuste.cli import flags, parallel_option
from motjuste.cli.destination import Destination

_OUTPUTS = "text", "jsonl", "xlsx"


@click.command(cls=parallel_option.ParallelCommand)
@flags.original_language
@flags.translation_language
@parallel_option.parallel
@click.option(
    "--glossary",
    multiple=True,
    metavar="FILE",
    help="A table, TBX or any other dictionary, from source to target. Repeatable.",
)
@click.option(
    "--to", "writes", type=click.Choice(_OUTPUTS), help="Default: by the output's suffix, or text."
)
@click.option("-o", "--output", metavar="FILE", help="Default: standard output.")
@flags.force
@flags.columns
@click.option("--glossary-columns", metavar="LIST", help="As --columns, but of the glossary.")
@flags.encoding
def check(
    source: str,
    target: str,
    parallel: Any,
    writes: str | None,
    output: str | None,
    force: bool,
    **settings: Any,
) -> int:
    """Report where a translation misses a glossary's term, or uses a forbidden one.

    Without a glossary, report terms that are translated in more than one way.
    The exit status is 1 if there is anything to report.
    """
    import motjuste
    from motjuste.terminology.findings import Finding
    from motjuste.terminology.reports import format_findings

    settings["glossary"] = settings["glossary"] or None
    destination = Destination(output, writes, _OUTPUTS, force=force)
    rows = motjuste.check(
        source, target, parallel=parallel_option.given_texts(parallel), **settings
    )
    destination.write(format_findings([Finding(**row) for row in rows], destination.format))
    return int(bool(rows))
