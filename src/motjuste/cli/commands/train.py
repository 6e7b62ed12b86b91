"""`motjuste train`."""

import logging
from typing import Any

import click

from motjuste.cli import flags, parallel_option

log = logging.getLogger(__name__)


@click.command(cls=parallel_option.ParallelCommand)
@click.option("-s", "--source", required=True, metavar="LANG", help="Translate from, such as fr.")
@click.option("-t", "--target", required=True, metavar="LANG", help="Translate into, such as en.")
@click.option("-o", "--output", required=True, metavar="MODEL", help="The folder to write.")
@parallel_option.parallel
@click.option(
    "--pair-sentences",
    is_flag=True,
    help="Two --parallel files are documents whose lines need not match, as for `motjuste pair`.",
)
@click.option(
    "--links",
    multiple=True,
    metavar="FILE",
    help="Pharaoh links for each --parallel, not to align.",
)
@click.option("--source-text", multiple=True, metavar="FILE", help="Plain text. Repeatable.")
@click.option("--target-text", multiple=True, metavar="FILE", help="Plain text. Repeatable.")
@click.option("--dictionary", multiple=True, metavar="FILE", help="Source to target. Repeatable.")
@click.option("--invert-dictionary", is_flag=True, help="The dictionaries are target to source.")
@click.option("--method", "methods", multiple=True, metavar="NAME", help="Build only these.")
@click.option("--source-analyser", metavar="A", help="plain (the default) or spacy:NAME.")
@click.option("--target-analyser", metavar="A", help="The same for the target language.")
@click.option(
    "--source-tagger",
    metavar="spacy:NAME",
    help="Teach the plain analyser this pipeline's tags. The model will not need spaCy.",
)
@click.option("--target-tagger", metavar="spacy:NAME", help="The same for the target language.")
@click.option(
    "--min-count", default=1, show_default=True, help="Leave rarer words out of the model."
)
@click.option(
    "--examples", is_flag=True, help="Copy example sentences from the text into the model."
)
@flags.encoder
@flags.encoder_model
@flags.options
@flags.max_length
@flags.columns
@flags.wrapped
@flags.encoding
@flags.seed
@flags.threads
@click.option(
    "--memory", metavar="SIZE", help="Keep to this, such as 4GB, by spilling to disk beside MODEL."
)
@click.option("--scheduler", metavar="ADDRESS", help="Share the work with a Dask cluster.")
@flags.force
def train(
    source: str,
    target: str,
    output: str,
    force: bool,
    parallel: Any,
    encoder: bool | None,
    encoder_model: str | None,
    **settings: Any,
) -> None:
    """Learn a model with every method that the inputs allow.

    Text may be a file, a folder, an archive (gz, xz, bz2, zip), CoNLL-U, an Apertium stream, a
    prepared corpus, or - for standard input. docs/reference/formats.md has the formats.
    """
    import motjuste
    from motjuste.model.contents import MODEL
    from motjuste.training.stages import checkpoints_beside

    MODEL.check_destination(output, force=force)
    settings["encoder"] = encoder_model or bool(encoder)
    texts = parallel_option.given_texts(parallel)
    with checkpoints_beside(output) as checkpoints:
        model = motjuste.train(source, target, parallel=texts, checkpoints=checkpoints, **settings)
        model.save(output, force=force)
    log.info("Wrote %s", output)
