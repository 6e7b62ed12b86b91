"""Translate lines of text, sentence by sentence."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.errors import UsageError
from motjuste.core.record import Record
from motjuste.core.spacing import capitalised, joined
from motjuste.core.vocabulary import UNKNOWN
from motjuste.formats.exports.arpa import read_arpa
from motjuste.formats.files.access import StrPath, file_name
from motjuste.formats.files.text import read_lines
from motjuste.methods.brown.sites import MISSING, SITES, STAND_IN
from motjuste.methods.passage import Passage
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Corpus
from motjuste.resources.ngrams import Trigrams
from motjuste.selection.selector import analyse_records
from motjuste.translation.channel.tables import as_forms, labels_of
from motjuste.translation.literals import with_literals
from motjuste.translation.paths import Path, best_paths
from motjuste.translation.search import NOTHING, LanguageModel, Lattice, search
from motjuste.translation.steps import DISTORTION_WEIGHT, LANGUAGE_WEIGHT, Options, StepMaker
from motjuste.translation.tables import open_tables, translation_options

LONGEST_PIECE = 50  # words, which the decoder holds as bits; a longer sentence is split
MOST_BEST = 1_000
_MARGIN = 7.0  # in natural logs


class Sense(NamedTuple):
    word: str
    number: int  # from 1
    site: str
    informant: str


class Link(NamedTuple):
    """A target word, or None for the empty word, and the source words that it generates."""

    word: str | None
    spans: tuple[tuple[int, int], ...]  # in the line
    senses: tuple[Sense, ...]
    is_copy: bool

    def as_json(self) -> dict[str, Any]:
        senses = [sense._asdict() for sense in self.senses]
        return {"word": self.word, "spans": self.spans, "copied": self.is_copy, "senses": senses}


class Translation(NamedTuple):
    text: str
    score: float
    links: tuple[Link, ...] = ()

    def as_json(self, *, explain: bool) -> dict[str, Any]:
        result: dict[str, Any] = {"text": self.text, "score": round(self.score, 4)}
        if explain:
            result["links"] = [link.as_json() for link in self.links]
        return result


class Analysed(NamedTuple):
    """The arrays have a value for each token of the text."""

    text: Corpus
    senses: Array
    informants: Array
    bonuses: Sequence[Mapping[str, float]]


class Translator:
    def __init__(
        self,
        contents: Contents,
        *,
        senses: bool = True,
        best: int = 1,
        explain: bool = False,
        options: Mapping[str, object] | None = None,
        language_model: StrPath | None = None,
    ) -> None:
        if not 1 <= best <= MOST_BEST:
            raise UsageError(f"cannot give the {best} best; ask for 1 to {MOST_BEST:,}")
        self._channel, model = open_tables(contents)
        self._contents, self._senses, self._best, self._explain = contents, senses, best, explain
        self._options = translation_options(contents, options or {})
        self._combined = (
            contents.combined("translation.combined") if self._options.combined else None
        )
        if language_model is not None:
            model = read_arpa(read_lines(language_model), file_name(language_model))
        self._maker, self._model = StepMaker(self._channel, model, senses=senses), weighted(model)
        self._jumps = DISTORTION_WEIGHT * np.log(self._channel.jumps)

    def translate(self, lines: Sequence[str]) -> Iterator[list[Translation]]:
        """For each line, its best translations, best first."""
        analysed = self._analyse(lines)
        text = analysed.text
        bounds = pairwise(text.sentence_starts.searchsorted(text.line_starts).tolist())
        for low, high in bounds:
            found = [Translation("", 0.0)]
            for first, end in pairwise(text.sentence_starts[low : high + 1].tolist()):
                for piece in _pieces(text, first, end):
                    best = self._decode(analysed, piece, starts_sentence=piece.start == first)
                    found = self._joined(found, best)
            yield found

    def _analyse(self, lines: Sequence[str]) -> Analysed:
        text = analyse_records(self._contents, [*map(Record, lines)])
        text = with_literals(text, lines, self._maker.is_name)
        forms = as_forms(text)
        labels = labels_of(forms, self._channel.source, self._channel.source_labels)
        return Analysed(forms, *labels, self._bonuses(text, forms))

    def _bonuses(self, text: Corpus, forms: Corpus) -> list[dict[str, float]]:
        """How much likelier the context makes each translation; the channel has the rest."""
        if self._combined is None:
            return []
        knowledge, channel = self._contents.knowledge, self._channel
        passage = Passage(knowledge, text)
        words = [w for w in passage.words if len(w.candidates) > 1 and w.end - w.first == 1]
        bonuses: list[dict[str, float]] = [{} for _ in text.tokens]
        rankings = self._combined.rank(passage, words, explain=False)
        key, weight = channel.target.folding.key, self._options.combined
        for word, ranking in zip(words, rankings, strict=True):
            usual = self._combined.scorer.guesser.guess_for(word).probabilities.tolist()
            gains = {
                key(name): weight * math.log((now + 0.01) / (before + 0.01))
                for name, now, before in zip(word.candidates, ranking.scores, usual, strict=True)
            }
            source = channel.source.lemmas.number(forms.reading(word.first).lemma)
            for target in self._maker.generators(source).tolist():
                if target != channel.empty:
                    form = channel.target.lemmas[target]
                    gain = gains.get(form, gains.get(knowledge.target.lemma_of(form), 0))
                    bonuses[word.first][form] = gain
        return bonuses

    def _decode(
        self, analysed: Analysed, piece: slice, *, starts_sentence: bool
    ) -> list[Translation]:
        text, settings = analysed.text, self._options
        readings = [text.reading(token) for token in range(piece.start, piece.stop)]
        options = self._maker.options(readings, analysed.senses[piece], analysed.bonuses[piece])
        found = search(
            self._model, options.steps, self._maker.questions, self._jumps, len(readings),
            settings.reordering, settings.beam, _MARGIN + math.log(self._best), self._best > 1,
        )  # fmt: skip
        translations = []
        for path in best_paths(Lattice(*found), options.written, self._best):
            written = joined([*map(str, path.words)], self._contents.target.code)
            if starts_sentence:
                written = capitalised(written, "".join(reading.form for reading in readings))
            links = self._links(analysed, piece.start, options, path) if self._explain else ()
            translations.append(Translation(written, path.score, tuple(links)))
        return translations

    def _joined(
        self, firsts: Sequence[Translation], seconds: Sequence[Translation]
    ) -> list[Translation]:
        pairs = sorted(
            ((a, b) for n, a in enumerate(firsts, 1) for b in seconds[: self._best // n]),
            key=lambda pair: -pair[0].score - pair[1].score,
        )
        found: dict[str, Translation] = {}
        for a, b in pairs:
            text = joined([*filter(None, (a.text, b.text))], self._contents.target.code)
            found.setdefault(text, Translation(text, a.score + b.score, a.links + b.links))
        return [*found.values()][: self._best]

    def _links(
        self, analysed: Analysed, first: int, options: Options, path: Path
    ) -> Iterator[Link]:
        text, channel, steps = analysed.text, self._channel, options.steps
        assert text.spans is not None
        history = [(STAND_IN, self._maker.questions.stand_in)] * 2
        for step in path.steps:
            tokens = [first + n for n in options.positions[step]]
            word, senses = options.written[step], []
            if (row := steps.questions[step]) != NOTHING:
                informant, value = history[-1 - int(self._maker.questions.looks_far[row])]
                site = SITES[channel.target_labels.sites[row] or ""].description
                sense = int(channel.target_labels.table[row, value]) + 1
                senses.append(Sense(str(word), sense, site, informant))
            for token in tokens if self._senses else ():
                reading, sites = text.reading(token), channel.source_labels.sites
                number = channel.source.lemmas.number(reading.lemma)
                if 0 <= number < len(sites) and (name := sites[number]):
                    found = analysed.informants[token]
                    informant = STAND_IN if found == MISSING else text.reading(found).form
                    sense = int(analysed.senses[token]) + 1
                    senses.append(Sense(reading.form, sense, SITES[name].description, informant))
            history += [(word, steps.values[step])] if word else []
            spans = tuple((a, b) for a, b in text.spans[tokens].tolist())
            yield Link(word, spans, tuple(senses), options.targets[step] == UNKNOWN)


def weighted(model: Trigrams) -> LanguageModel:
    arrays = (getattr(model, name) for name in LanguageModel._fields)
    scale = np.float32(LANGUAGE_WEIGHT * math.log(10))
    return LanguageModel._make(
        array.astype(np.float32) * scale
        if name.endswith(("logs", "backoffs"))
        else array.astype(np.int32)
        for name, array in zip(LanguageModel._fields, arrays, strict=True)
    )


def _pieces(text: Corpus, first: int, end: int) -> Iterator[slice]:
    """An over-long sentence is cut after punctuation, if it has any in the right place."""
    while end - first > LONGEST_PIECE:
        tokens = range(first + LONGEST_PIECE, first + LONGEST_PIECE // 4, -1)
        cut = next((t for t in tokens if text.reading(t - 1).form in ",;:)、，"), tokens[0])
        yield slice(first, cut)
        first = cut
    yield slice(first, end)
