"""From records to choices: analyse, find the words and their candidates, ask the method."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.analysis.sentences import sentence_spans
from motjuste.core.choice import Choice, Evidence
from motjuste.core.corpus import Corpus
from motjuste.core.errors import UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import fold
from motjuste.methods.base import Reason, Verdict, Word
from motjuste.model.contents import Contents


class Selector:
    def __init__(
        self,
        contents: Contents,
        method: str | None = None,
        *,
        options: Mapping[str, object] | None = None,
        min_probability: float = 0,
        explain: bool = False,
    ) -> None:
        self._contents = contents
        self._method = contents.method(method, options)
        self._min_probability = min_probability
        self._explain = explain
        self._candidates = lru_cache(maxsize=1 << 16)(self._look_up)
        if not 0 <= min_probability <= 1:
            raise UsageError(f"{min_probability} is no probability; give a minimum from 0 to 1")
        if min_probability and not self._method.gives_probabilities:
            raise UsageError(
                f"{self._method.name} gives no probabilities; drop the minimum, or change method"
            )

    def select(self, records: Sequence[Record]) -> list[list[Choice]]:
        return self.select_analysed(records, analyse_records(self._contents, records))

    def select_analysed(self, records: Sequence[Record], text: Corpus) -> list[list[Choice]]:
        """For each record, a choice for every marked word, or else for every ambiguous one."""
        found = [
            list(self._ambiguous(text, line))
            if record.words is None
            else [self._marked(text, line, record, marked) for marked in record.words]
            for line, record in enumerate(records)
        ]
        open_words = [word for row in found for word, _ in row if word.candidates]
        verdicts = iter(self._method.rank(text, open_words, explain=self._explain))
        nothing = Verdict((), False, [Reason("there are no candidates for this word")])
        return [
            [
                self._choice(
                    record, text, word, span, next(verdicts) if word.candidates else nothing
                )
                for word, span in row
            ]
            for record, row in zip(records, found, strict=True)
        ]

    def _look_up(self, lemma: str) -> tuple[str, ...]:
        lexicon = self._contents.knowledge.lexicon
        return tuple(lexicon.translations(lemma)) if lexicon else ()

    def _ambiguous(self, text: Corpus, line: int) -> Iterator[tuple[Word, Sequence[int]]]:
        assert text.spans is not None
        for token in range(*text.line_starts[line : line + 2].tolist()):
            reading = text.reading(token)
            if len(candidates := self._candidates(reading.lemma)) > 1:
                word = Word(token, token + 1, reading.lemma, reading.pos, candidates)
                yield word, text.spans[token].tolist()

    def _marked(
        self, text: Corpus, line: int, record: Record, marked: MarkedWord
    ) -> tuple[Word, Sequence[int]]:
        assert text.spans is not None
        low, high = text.line_starts[line : line + 2].tolist()
        first = low + int(text.spans[low:high, 1].searchsorted(marked.start, side="right"))
        end = low + int(text.spans[low:high, 0].searchsorted(marked.end))
        span = marked.start, marked.end
        if first >= end:  # only white space is marked
            return Word(first, first, marked.lemma or "", marked.pos or "", ()), span
        analysed = " ".join(text.reading(token).lemma for token in range(first, end))
        written = fold(record.text[marked.start : marked.end])
        # The caller's lemma may follow other conventions than the one that the model learnt under.
        lemmas = [fold(marked.lemma)] if marked.lemma else []
        lemmas += [analysed, written]
        lemma = next(filter(self._candidates, lemmas), lemmas[0])
        candidates = self._candidates(lemma) if marked.candidates is None else marked.candidates
        pos = marked.pos or text.reading(first).pos
        return Word(first, end, lemma, pos, tuple(dict.fromkeys(candidates))), span

    def _choice(
        self, record: Record, text: Corpus, word: Word, span: Sequence[int], verdict: Verdict
    ) -> Choice:
        assert text.spans is not None
        order = sorted(range(len(verdict.scores)), key=lambda n: -verdict.scores[n])
        has_probabilities = self._method.gives_probabilities
        ranking = tuple(
            (word.candidates[n], verdict.scores[n] if has_probabilities else None) for n in order
        )
        translation, probability = ranking[0] if verdict.decided else (None, None)
        reasons = list(verdict.reasons)
        if probability is not None and probability < self._min_probability:
            reasons.append(Reason(f"{probability:.1%} is below the minimum probability"))
            translation = probability = None
        evidence = tuple(
            Evidence(
                reason=reason.text,
                spans=tuple((int(a), int(b)) for a, b in text.spans[list(reason.tokens)]),
                details=reason.details or {},
            )
            for reason in (reasons if self._explain else ())
        )
        start, end = span
        return Choice(
            word=record.text[start:end],
            start=start,
            end=end,
            lemma=word.lemma,
            pos=word.pos or None,
            translation=translation,
            probability=probability,
            ranking=ranking,
            evidence=evidence,
        )


def analyse_records(contents: Contents, records: Sequence[Record]) -> Corpus:
    """A corpus with a line for each record, analysed as the model's training text was."""
    analyser = load_analyser(contents.source.analyser, contents.source.code)
    text = analyse(analyser, [record.text for record in records], spans=True)
    starts = [
        line
        for line, record in enumerate(records)
        if not line or record.document is None or record.document != records[line - 1].document
    ]
    text = replace(text, document_starts=np.array([*starts, len(records)]))
    return contents.tagger.apply(text) if contents.tagger else text


def sentence_records(batches: Iterable[Sequence[str]], language: str) -> Iterator[list[Record]]:
    """Batches of lines as batches of records, one a sentence. An empty line ends a document."""
    document, is_open = 1, False
    for lines in batches:
        records: list[Record] = []
        for line in lines:
            spans = sentence_spans(line, language)
            document += is_open and not spans
            is_open = bool(spans)
            records.extend(Record(line[start:end], str(document)) for start, end in spans)
        yield records
