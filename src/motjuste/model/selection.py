"""From records to choices: analyse, find the words and their candidates, ask the method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.core.choice import Choice, Evidence
from motjuste.core.corpus import Corpus
from motjuste.core.errors import UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import fold
from motjuste.methods.base import Reason, Verdict
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.passage import Passage, Word
from motjuste.model.contents import Contents

Span = tuple[int, int]
_NO_CANDIDATES = Verdict((), False, [Reason("there are no candidates for this word")])
_ONLY_CANDIDATE = Verdict([1.0], True, [Reason("it is the only candidate")])


class Selector:
    def __init__(
        self,
        contents: Contents,
        method: str | None = None,
        *,
        options: Mapping[str, object] | None = None,
        min_probability: float = 0,
        explain: bool = False,
        sense_models: Sequence[Contents] = (),
    ) -> None:
        self._contents = contents
        self._method = contents.method(method, options)
        self._min_probability = min_probability
        self._explain = explain
        if not 0 <= min_probability <= 1:
            raise UsageError(f"{min_probability} is no probability; give a minimum from 0 to 1")
        if min_probability and not self._method.gives_probabilities:
            raise UsageError(
                f"{self._method.name} gives no probabilities; drop the minimum, or change method"
            )
        for other in sense_models:
            if other.source.code != contents.source.code or not other.knowledge.dictionary:
                raise UsageError(
                    f"a sense model must translate from {contents.source.code!r}, with a "
                    "dictionary that has the same sense labels; choose another"
                )
        self._sense_selectors = [Selector(other) for other in sense_models]

    def select(self, records: Sequence[Record], text: Corpus | None = None) -> list[list[Choice]]:
        """For each record, a choice for every marked word, or else for every ambiguous one.

        `text` is the records' analysis, where there already is one.
        """
        analysed = analyse_records(self._contents, records) if text is None else text
        passage = Passage(self._contents.knowledge, analysed)
        found = _words_to_choose(passage, records)
        open_words = [word for row in found for word, _ in row if word.candidates]
        verdicts = iter(self._method.rank(passage, open_words, explain=self._explain))
        choices = [
            [
                self._choice(
                    record,
                    analysed,
                    word,
                    span,
                    next(verdicts) if word.candidates else _NO_CANDIDATES,
                )
                for word, span in row
            ]
            for record, row in zip(records, found, strict=True)
        ]
        for selector in self._sense_selectors:
            choices = selector._narrow_senses(records, text, choices, explain=self._explain)
        return choices

    def select_together(self, record: Record) -> list[Choice]:
        """Translate the marked words as one list. The method must be `termlist`."""
        assert isinstance(self._method, TermList)
        passage = Passage(self._contents.knowledge, analyse_records(self._contents, [record]))
        # A tagger has nothing to go by in a bare list.
        untagged = [reading._replace(pos="") for reading in passage.text.readings]
        passage = Passage(passage.knowledge, replace(passage.text, readings=untagged, heads=None))
        (found,) = _words_to_choose(passage, [record])
        verdicts = self._method.translate([word for word, _ in found], explain=self._explain)
        return [
            self._choice(
                record, passage.text, word, span, verdict if word.candidates else _NO_CANDIDATES
            )
            for (word, span), verdict in zip(found, verdicts, strict=True)
        ]

    def _choice(
        self, record: Record, text: Corpus, word: Word, span: Span, verdict: Verdict
    ) -> Choice:
        assert text.spans is not None
        if len(word.candidates) == 1:
            verdict = _ONLY_CANDIDATE
        order = sorted(range(len(verdict.scores)), key=lambda n: -verdict.scores[n])
        has_probabilities = self._method.gives_probabilities
        ranking = tuple(
            (word.candidates[n], verdict.scores[n] if has_probabilities else None) for n in order
        )
        translation, probability = ranking[0] if verdict.decided else (None, None)
        reasons = [
            *(Reason(f"{e.target} needs the frame “{e.frame}”") for e in word.ruled_out),
            *verdict.reasons,
        ]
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
            senses=word.senses(translation),
            evidence=evidence,
        )

    def _narrow_senses(
        self,
        records: Sequence[Record],
        text: Corpus | None,
        choices: list[list[Choice]],
        *,
        explain: bool,
    ) -> list[list[Choice]]:
        """A third language may separate senses that the second merges (Dagan and Itai, 6.4)."""
        marked = [
            replace(record, words=[MarkedWord(c.start, c.end, c.lemma, c.pos) for c in row])
            for record, row in zip(records, choices, strict=True)
        ]

        def narrowed(ours: Choice, theirs: Choice) -> Choice:
            senses = tuple(sense for sense in ours.senses if sense in theirs.senses)
            if not 0 < len(senses) < len(ours.senses) or theirs.translation is None:
                return ours
            reason = (
                f"in {self._contents.target.code} it is {theirs.translation}: {' or '.join(senses)}"
            )
            evidence = (*ours.evidence, Evidence(reason=reason)) if explain else ()
            return replace(ours, senses=senses, evidence=evidence)

        rows = zip(choices, self.select(marked, text), strict=True)
        return [list(map(narrowed, ours, theirs)) for ours, theirs in rows]


def select_terms(
    contents: Contents, terms: Sequence[str], *, explain: bool
) -> tuple[Record, list[Choice]]:
    """The terms as a record, joined by commas, and a choice for each."""
    if isinstance(terms, str) or not all(term.strip() for term in terms):
        raise UsageError("give the terms as a list, with none of them empty")
    starts = accumulate((len(term) + len(", ") for term in terms), initial=0)
    words = [
        MarkedWord(start, start + len(term)) for start, term in zip(starts, terms, strict=False)
    ]
    text = ", ".join(terms)
    fields = {"text": text, "words": [{"start": word.start, "end": word.end} for word in words]}
    record = Record(text, None, words, fields)
    return record, Selector(contents, TermList.name, explain=explain).select_together(record)


def _words_to_choose(passage: Passage, records: Sequence[Record]) -> list[list[tuple[Word, Span]]]:
    found = [
        [
            (_marked(passage, line, record, word), (word.start, word.end))
            for word in record.words or ()
        ]
        for line, record in enumerate(records)
    ]
    if any(record.words is None for record in records):
        assert passage.text.spans is not None
        words, spans = list(filter(_is_ambiguous, passage.words)), passage.text.spans.tolist()
        lines = passage.text.line_starts.searchsorted([word.first for word in words], "right") - 1
        for word, line in zip(words, lines.tolist(), strict=True):
            if records[line].words is None:
                found[line].append((word, (spans[word.first][0], spans[word.end - 1][1])))
    return found


def _is_ambiguous(word: Word) -> bool:
    """Or it would have been, but for a frame or for being part of a term."""
    settled = bool(word.ruled_out) or word.end - word.first > 1
    return len(word.candidates) > 1 or settled or len(word.senses()) > 1


def _marked(passage: Passage, line: int, record: Record, marked: MarkedWord) -> Word:
    text = passage.text
    assert text.spans is not None
    low, high = text.line_starts[line : line + 2].tolist()
    first = low + int(text.spans[low:high, 1].searchsorted(marked.start, side="right"))
    end = low + int(text.spans[low:high, 0].searchsorted(marked.end))
    if first >= end:  # only white space is marked
        return Word(first, first, marked.lemma or "", marked.pos or "", ())
    # The caller's lemma may follow other conventions than the one that the model learnt under.
    lemmas = [fold(marked.lemma)] if marked.lemma else []
    lemmas.append(" ".join(text.reading(token).lemma for token in range(first, end)))
    lemmas.append(fold(record.text[marked.start : marked.end]))
    pos = marked.pos or text.reading(first).pos
    return passage.word(first, end, lemmas, pos, marked.candidates)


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
