"""Analysers by name, and lines of text to a corpus on all cores."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motjuste.analysis import chinese, japanese
from motjuste.analysis.base import Analyser, Tokens
from motjuste.analysis.furigana import WithoutFurigana
from motjuste.analysis.plain import PlainAnalyser
from motjuste.analysis.sentences import sentence_spans
from motjuste.analysis.spacy_pipeline import SpacyAnalyser
from motjuste.core.arrays import starts_of
from motjuste.core.errors import UsageError
from motjuste.core.folding import FOLDING, Folding
from motjuste.languages.facts import facts_of
from motjuste.resources.corpus import Corpus, document_starts
from motjuste.runtime import progress
from motjuste.runtime.workers import in_processes

PLAIN = "plain"
SPACY = "spacy:"


class Segmenter(NamedTuple):
    """The plain analyser of a language that has no spaces. It needs an extra."""

    is_installed: Callable[[], bool]
    load: Callable[[Folding], Analyser]


# Models remember these names. A language's facts give the part after the colon.
SEGMENTERS = {
    "plain:ja": Segmenter(japanese.is_installed, japanese.JapaneseAnalyser),
    "plain:zh": Segmenter(chinese.is_installed, partial(PlainAnalyser, segments_chinese=True)),
}
ANALYSERS: dict[str, Callable[[Folding], Analyser]] = {
    PLAIN: PlainAnalyser,
    **{name: segmenter.load for name, segmenter in SEGMENTERS.items()},
}


def analyser_name(name: str, language: str) -> str:
    """The name as a model remembers it, so that it means the same in any place."""
    segmented = f"{PLAIN}:{facts_of(language).segmenter}"
    if segmented in SEGMENTERS and name in (PLAIN, segmented):
        return segmented if SEGMENTERS[segmented].is_installed() else name
    pipeline = name.removeprefix(SPACY)
    if name != PLAIN and (pipeline == name or not pipeline):
        raise UsageError(f"unknown analyser {name!r}; use {PLAIN} or {SPACY}NAME")
    if name != PLAIN and (Path(pipeline) / "config.cfg").is_file():
        return f"{SPACY}{Path(pipeline).resolve()}"
    return name


@lru_cache(maxsize=4)
def load_analyser(name: str, language: str, folding_version: int = FOLDING) -> Analyser:
    folding = Folding(language, folding_version)
    if name in ANALYSERS:
        return ANALYSERS[name](folding)
    return SpacyAnalyser(folding, name.removeprefix(SPACY))


def analyse(analyser: Analyser, lines: Sequence[str], *, spans: bool = False) -> Corpus:
    """Analyse lines here and now. A line may hold any number of sentences."""
    boundaries = [sentence_spans(line, analyser.language) for line in lines]
    sentences = [line[a:b] for line, row in zip(lines, boundaries, strict=True) for a, b in row]
    if facts_of(analyser.language).has_furigana:
        found = _tokenise_without_furigana(analyser, sentences, spans=spans)
    else:
        found = analyser.tokenise(sentences, spans=spans)
    offsets = found.spans
    if offsets is not None:
        shifts = np.array([start for row in boundaries for start, _ in row], np.int64)
        offsets = offsets + np.repeat(shifts, np.diff(found.sentence_starts))[:, None]
    line_starts = found.sentence_starts[starts_of([len(row) for row in boundaries])]
    return Corpus(
        readings=found.readings,
        tokens=found.tokens,
        sentence_starts=np.unique(found.sentence_starts),
        line_starts=line_starts,
        document_starts=document_starts(np.diff(line_starts) == 0),
        heads=found.heads,
        spans=offsets,
        lines=lines if spans else None,
    )


def _tokenise_without_furigana(
    analyser: Analyser, sentences: Sequence[str], *, spans: bool
) -> Tokens:
    sound_of = analyser.sound_of if isinstance(analyser, japanese.JapaneseAnalyser) else str
    bare = [WithoutFurigana(sentence, sound_of) for sentence in sentences]
    found = analyser.tokenise([sentence.text for sentence in bare], spans=spans)
    if found.spans is not None:
        for sentence, (first, end) in zip(bare, pairwise(found.sentence_starts), strict=True):
            found.spans[first:end] = sentence.original(found.spans[first:end])
    return found


def analyse_corpus(
    name: str, language: str, lines: Iterable[str], processes: int, description: str
) -> Corpus:
    """Analyse a whole text, shard by shard."""
    size = load_analyser(name, language).shard_lines
    remaining = iter(lines)
    shards = iter(lambda: list(islice(remaining, size)), [])

    def analysed() -> Iterator[Corpus]:
        with progress.task(description) as advance:
            work = partial(_analyse_shard, name, language)
            for part in in_processes(work, shards, processes, loads_much=True):
                advance(part.line_count)
                yield part

    corpus = Corpus.join(analysed())
    return replace(corpus, document_starts=document_starts(corpus.line_lengths == 0))


def _analyse_shard(name: str, language: str, lines: list[str]) -> Corpus:
    return analyse(load_analyser(name, language), lines)
