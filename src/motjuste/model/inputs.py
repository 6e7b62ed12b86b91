"""The text files given to `train` and `prepare`, opened, checked and analysed."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from motjuste.analysis.analysers import PLAIN, analyse_corpus, analyser_name, load_analyser
from motjuste.core.corpus import Corpus, document_starts
from motjuste.core.errors import InputError, UsageError
from motjuste.core.language import language_code
from motjuste.core.workers import core_count
from motjuste.formats import conllu
from motjuste.formats.pairs import read_pairs
from motjuste.formats.prepared import PREPARED, Prepared, read_prepared, write_prepared
from motjuste.formats.text import StrPath, file_name, read_lines

log = logging.getLogger(__name__)

CONLLU = "conllu"  # in place of an analyser's name; such text suits any analyser


@dataclass(frozen=True)
class Text:
    name: str
    content: Prepared | Iterable[str]


def open_text(path: StrPath, language: str, encoding: str | None) -> Text:
    if not Path(path).is_dir():
        lines = read_lines(path, language, encoding)
        # Reading some lines now finds a wrong path before any long work begins.
        name, start = file_name(path), list(islice(lines, 100))
        lines = chain(start, lines)
        if not conllu.looks_like_conllu(name, start):
            return Text(name, lines)
        corpus = conllu.read_corpus(iter(lambda: list(islice(lines, 200_000)), []), name)
        if not len(corpus.tokens):
            raise InputError(f"{name} holds no sentences; give a corpus that is not empty")
        return Text(name, Prepared(corpus, language, CONLLU))
    prepared = read_prepared(path)
    if prepared.language != language:
        raise UsageError(
            f"{path} holds {prepared.language!r} text, not {language!r}; check the files' order"
        )
    return Text(file_name(path), prepared)


def open_parallel(
    paths: Sequence[StrPath], languages: tuple[str, str], encoding: str | None
) -> tuple[Text, Text]:
    """Two line-matched texts, or one file of pairs."""
    if len(paths) == 1:
        pairs = list(read_pairs(paths[0], languages[0], encoding))
        name = file_name(paths[0])
        return Text(name, [pair[0] for pair in pairs]), Text(name, [pair[1] for pair in pairs])
    if len(paths) != 2:
        raise UsageError(f"parallel text is one file of pairs or two files, not {len(paths)}")
    (source, source_filled), (target, target_filled) = (
        _in_memory(open_text(path, language, encoding))
        for path, language in zip(paths, languages, strict=True)
    )
    # Editors add and remove empty lines at the end of a file; that shifts nothing.
    ends = [len(bytes(filled).rstrip(b"\0")) for filled in (source_filled, target_filled)]
    if len(source_filled) != len(target_filled) and ends[0] != ends[1]:
        raise InputError(
            f"{source.name} has {len(source_filled):,} lines but {target.name} has "
            f"{len(target_filled):,}; parallel files must match line by line"
        )
    return source, target


def _in_memory(text: Text) -> tuple[Text, list[bool]]:
    """The text with its lines read, and whether each line holds anything."""
    if isinstance(text.content, Prepared):
        return text, (text.content.corpus.line_lengths > 0).tolist()
    lines = list(text.content)
    return Text(text.name, lines), [bool(line.strip()) for line in lines]


def choose_analyser(asked: str | None, texts: Sequence[Text], language: str) -> str:
    """The one analyser of a language: as asked, or as its prepared corpora were made."""
    name = None if asked is None else analyser_name(asked, language)
    for text in texts:
        if isinstance(text.content, Prepared) and text.content.analyser != CONLLU:
            name = name or text.content.analyser
            if text.content.analyser != name:
                raise UsageError(
                    f"{text.name} was prepared with {text.content.analyser}, not {name}; "
                    "use one analyser for each language"
                )
    name = name or analyser_name(PLAIN, language)
    if not (texts and all(isinstance(text.content, Prepared) for text in texts)):
        for limitation in load_analyser(name, language).limitations():
            log.warning(limitation)
    return name


def analysed(text: Text, analyser: str, language: str, threads: int) -> Corpus:
    if isinstance(text.content, Prepared):
        return text.content.corpus
    description = f"Analysing {Path(text.name).name}"
    corpus = analyse_corpus(analyser, language, text.content, threads, description)
    if not len(corpus.tokens):
        raise InputError(f"{text.name} holds no {language!r} text; give a corpus that is not empty")
    return corpus


def pair_up(source: Corpus, target: Corpus) -> tuple[Corpus, Corpus]:
    """Give two sides the same lines and documents, which end where both lines are empty."""
    size = min(source.line_count, target.line_count)
    documents = document_starts(source.line_lengths[:size] + target.line_lengths[:size] == 0)
    source, target = (
        replace(side, line_starts=np.array(side.line_starts[: size + 1]), document_starts=documents)
        for side in (source, target)
    )
    return source, target


def prepare(
    path: StrPath,
    output: StrPath,
    language: str,
    *,
    analyser: str | None,
    side: int | None,
    encoding: str | None,
    threads: int | None,
    force: bool,
) -> Corpus:
    """Analyse a text, or one `side` of a file of pairs, and store it."""
    language, cores = language_code(language), core_count(threads)
    PREPARED.check_destination(output, force=force)
    if side is None:
        text = open_text(path, language, encoding)
    else:
        text = open_parallel([path], (language, language), encoding)[side]
    name = choose_analyser(analyser, [text], language)
    corpus = analysed(text, name, language, cores)
    prepared = (
        text.content if isinstance(text.content, Prepared) else Prepared(corpus, language, name)
    )
    write_prepared(output, prepared, force=force)
    return corpus
