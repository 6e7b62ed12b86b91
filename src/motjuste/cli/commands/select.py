"""`motjuste select`."""

import logging
import os
import re
import sys
from pathlib import Path
from typing import Any

import click

from motjuste.cli import flags
from motjuste.cli.models import Opener, model_options
from motjuste.core.defaults import CATALOGUE_SIDES, WORD_SETS
from motjuste.core.errors import UsageError

log = logging.getLogger(__name__)

_SUBTITLES = "srt", "ass"
_OUTPUTS = (
    "text",
    "jsonl",
    "apertium",
    "conllu",
    "html",
    "epub",
    *_SUBTITLES,
    "anki",
    "words",
    "lucene",
    "hints",
)
_DOCUMENT_NAME = re.compile(
    r"\S+\.(txt|epub|docx|pdf|html?|md|fb2|srt|vtt|ass|ssa|sbv|ttml)", re.IGNORECASE
)


@click.command()
@click.argument("text", required=False)
@click.option(
    "-i",
    "--input",
    "path",
    metavar="FILE",
    help="In place of TEXT: EPUB, docx, PDF, HTML, Markdown, subtitles, or any --from format.",
)
@click.option(
    "--side",
    type=click.Choice(CATALOGUE_SIDES),
    help="Which texts of a PO or MO file to gloss. Default: those in the model's source language.",
)
@click.option("-o", "--output", "destination", metavar="FILE", help="Default: standard output.")
@flags.force
@model_options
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
    type=click.Choice(_OUTPUTS),
    help="What to print. Default: the same for jsonl and apertium, else text.",
)
@click.option(
    "--notes", is_flag=True, help="With --to epub, give each glossed word its entry as a pop-up."
)
@click.option(
    "--words",
    type=click.Choice(WORD_SETS),
    help="Which words get a choice, unless the input marks them. "
    "Default: ambiguous for jsonl and conllu, all for lucene, else content.",
)
@click.option(
    "--skip-common", default=0, metavar="N", help="Leave out the language's N commonest words."
)
@click.option(
    "--known",
    "known_lists",
    multiple=True,
    metavar="FILE",
    help="Leave out the words that it lists. Repeatable.",
)
@click.option(
    "--translation", metavar="FILE", help="The same text in the target language, to gloss from."
)
@click.option(
    "--translator",
    metavar="COMMAND",
    help="A program that gives such a translation, a sentence a line.",
)
@click.option(
    "--translator-timeout",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help="For each run of it. Default: 120, and 10 more for each sentence.",
)
@flags.min_probability
@flags.overrule
@click.option("--why", is_flag=True, help="Give plain reasons for each choice that is not obvious.")
@click.option("--explain", is_flag=True, help="Give the weighted evidence for each choice.")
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
    path: str | None,
    side: str | None,
    destination: str | None,
    force: bool,
    open_model: Opener,
    reads: str,
    writes: str | None,
    notes: bool,
    words: str | None,
    known_lists: tuple[str, ...],
    sense_models: tuple[str, ...],
    wrapped: bool | None,
    translation: str | None,
    translator: str | None,
    translator_timeout: float | None,
    overrule: float | None,
    why: bool,
    **settings: Any,
) -> None:
    """Choose translations for the words of TEXT, of a file, or of standard input."""
    from motjuste.cli.printing import Printer
    from motjuste.formats.files.access import STANDARD_INPUT, check_writable
    from motjuste.formats.tables.known_words import read_known
    from motjuste.model.contents import Contents
    from motjuste.runtime.interpreter import tune_for_encoder
    from motjuste.selection.output import usual_words
    from motjuste.selection.selector import Selector

    destination = None if destination == "-" else destination
    writes = writes or (reads if reads in ("jsonl", "apertium") else "text")
    if writes == "apertium" and reads != "apertium":
        raise UsageError("--to apertium narrows the candidates of a stream; add --from apertium")
    if reads == "apertium" and (
        writes not in ("apertium", "text", "jsonl", "html") or sense_models
    ):
        raise UsageError("a stream gives apertium, text, jsonl or html, and takes no sense model")
    if reads == "apertium" and words not in (None, "ambiguous"):
        raise UsageError("a stream gets choices only for its ambiguous words; drop --words")
    if reads == "apertium" and (known_lists or settings["skip_common"]):
        raise UsageError("a stream needs all its choices; drop --known and --skip-common")
    if overrule is not None:
        if writes != "apertium" or settings["min_probability"]:
            raise UsageError(
                "--overrule narrows a stream, and is its own minimum; "
                "give it with --from apertium, and without --to or --min-probability"
            )
        settings |= {"min_probability": overrule, "defers": True}
    if why and (writes != "text" or settings["explain"]):
        raise UsageError("--why is for text output; add --to text, and drop any --explain")
    settings["explain"] |= why
    if writes == "epub" and (path is None or reads != "text"):
        raise UsageError("--to epub writes a book back; give an EPUB with --input")
    if side and (path is None or reads != "text" or writes in ("epub", *_SUBTITLES)):
        raise UsageError("only a PO or MO file has sides; give one with --input, or drop --side")
    if notes and writes != "epub":
        raise UsageError("only a book can have pop-up notes; add --to epub, or drop --notes")
    if writes == "epub" and destination is None and sys.stdout.isatty():
        raise UsageError("a terminal cannot show an EPUB; add -o FILE")
    if writes in _SUBTITLES and (text is not None or reads != "text"):
        raise UsageError(f"--to {writes} writes subtitles back; give them with --input")
    if translation is not None and translator is not None:
        raise UsageError("give either --translation or --translator, not both")
    if reads == "apertium" and (translation is not None or translator is not None):
        raise UsageError("a stream takes no translation; drop --translation and --translator")
    if translator is not None:
        from motjuste.selection.translated.programs import TranslatorProgram

        settings["translate"] = TranslatorProgram(translator, translator_timeout)
    if destination is not None:
        check_writable(destination)
        if Path(destination).is_file() and not force:
            raise UsageError(f"{destination} exists; add --force to replace it")
    if text is not None:
        _check_text(text, path)
    words = words or ("ambiguous" if reads == "apertium" else usual_words(writes))
    contents, others = open_model(), [*map(Contents.open, sense_models)]
    language, encoding = contents.source.code, settings["encoding"]
    known = [word for listed in known_lists for word in read_known(listed, language, encoding)]
    selector = Selector(contents, sense_models=others, words=words, known=known, **settings)
    printer = Printer(selector, writes, destination, force=force, translation=translation, why=why)
    if selector.uses_encoder:
        tune_for_encoder()
    if reads == "apertium":
        printer.filter_stream(text, path)
    elif path is not None and writes == "epub":
        printer.print_book(path, notes=notes)
    elif writes in _SUBTITLES:
        printer.print_subtitles(STANDARD_INPUT if path is None else path)
    else:
        printer.print_records(text, path, reads, wrapped, side)


def _check_text(text: str, path: str | None) -> None:
    """A file may be named like a word, such as *notes*, and so that is only pointed out."""
    if path is not None:
        raise UsageError("give either TEXT or --input, not both")
    is_file = os.path.isfile(text)  # noqa: PTH113  (Path.is_file fails on a long text)
    if is_file and (Path(text).suffix or len(Path(text).parts) > 1):
        raise UsageError(f"{text} is a file; to gloss its content, give it with --input")
    if is_file or _DOCUMENT_NAME.fullmatch(text):
        log.warning("TEXT is glossed as it stands; to read a file of that name, use --input")
