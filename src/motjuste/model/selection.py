"""From records to choices: analyse, find the words and their candidates, ask the method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from operator import itemgetter
from typing import Any

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.core.choice import Choice, Evidence
from motjuste.core.corpus import Corpus
from motjuste.core.errors import UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.formats.wrapping import with_soft_breaks_as_spaces
from motjuste.methods.base import Reason, Verdict
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.passage import Passage, Word
from motjuste.model.contents import Contents
from motjuste.model.finding import Found, find_words
from motjuste.model.overrides import Applied, Overrides, Span
from motjuste.model.streams import Stretch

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
        overrides: Overrides | None = None,
        every_word: bool = False,
    ) -> None:
        self._overrides, self._every_word = overrides, every_word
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

    def select(
        self, records: Sequence[Record], text: Corpus | None = None, *, is_given: bool = True
    ) -> list[list[Choice]]:
        """For each record, a choice for every marked word, or else for every ambiguous one.

        `text` is the records' analysis, where there already is one. Sense models use it too, if it
        `is_given` by the input.
        """
        analysed = analyse_records(self._contents, records) if text is None else text
        passage = Passage(self._contents.knowledge, analysed)
        found = find_words(passage, records, self._overrides, every_word=self._every_word)
        choices = self._choose(records, passage, found)
        for selector in self._sense_selectors:
            choices = selector._narrow_senses(
                records, text if is_given else None, choices, explain=self._explain
            )
        return choices

    def select_in(self, stretch: Stretch) -> list[tuple[Record, list[Choice]]]:
        """The new sentences of a stream, as records of their lemmas."""
        records, passage = stretch.shown
        words = iter(stretch.words)
        marked = [[(next(words), (w.start, w.end)) for w in r.words or ()] for r in records]
        found = Found(marked, self._applied(passage, stretch.words))
        rows = list(zip(records, self._choose(records, passage, found), strict=True))
        return [row for row in rows[stretch.history :] if row[0].text]

    def decide(self, passage: Passage, words: list[Word]) -> list[tuple[str | None, float | None]]:
        """Only each word's translation and its probability, which is quicker."""
        decisions: list[tuple[str | None, float | None]] = []
        verdicts = self._verdicts(passage, words, self._applied(passage, words))
        for word, (scores, decided, _) in zip(words, verdicts, strict=True):
            best = max(scores, default=0)
            probability = best if self._method.gives_probabilities else None
            if decided and (probability is None or probability >= self._min_probability):
                decisions.append((word.candidates[scores.index(best)], probability))
            else:
                decisions.append((None, None))
        return decisions

    def _applied(self, passage: Passage, words: Sequence[Word]) -> dict[Span, Applied]:
        return self._overrides.find(passage, words) if self._overrides else {}

    def _verdicts(
        self, passage: Passage, words: list[Word], applied: dict[Span, Applied]
    ) -> list[Verdict]:
        open_words = [word for word in words if word.candidates]
        verdicts = iter(self._method.rank(passage, open_words, explain=self._explain))
        return [
            self._settled(word, next(verdicts), applied) if word.candidates else _NO_CANDIDATES
            for word in words
        ]

    def _settled(self, word: Word, verdict: Verdict, applied: dict[Span, Applied]) -> Verdict:
        if len(word.candidates) < 2:
            verdict = _ONLY_CANDIDATE if word.candidates else _NO_CANDIDATES
        if self._overrides and (own := applied.get((word.first, word.end))):
            return self._overrides.overrule(word, verdict, own)
        return verdict

    def _choose(
        self, records: Sequence[Record], passage: Passage, found: Found
    ) -> list[list[Choice]]:
        words = [word for row in found.rows for word, _ in row]
        verdicts = iter(self._verdicts(passage, words, found.applied))
        return [
            [self._choice(record, passage.text, word, span, next(verdicts)) for word, span in row]
            for record, row in zip(records, found.rows, strict=True)
        ]

    def select_together(self, record: Record) -> list[Choice]:
        """Translate the marked words as one list. The method must be `termlist`."""
        assert isinstance(self._method, TermList)
        passage = Passage(self._contents.knowledge, analyse_records(self._contents, [record]))
        # A tagger has nothing to go by in a bare list.
        untagged = [reading._replace(pos="") for reading in passage.text.readings]
        passage = Passage(passage.knowledge, replace(passage.text, readings=untagged, heads=None))
        (found,), applied = find_words(passage, [record], self._overrides)
        verdicts = self._method.translate([word for word, _ in found], explain=self._explain)
        return [
            self._choice(record, passage.text, word, span, self._settled(word, verdict, applied))
            for (word, span), verdict in zip(found, verdicts, strict=True)
        ]

    def _choice(
        self, record: Record, text: Corpus, word: Word, span: Span, verdict: Verdict
    ) -> Choice:
        scores, has_probabilities = verdict.scores, self._method.gives_probabilities
        ranking: list[tuple[str, Any]] = [*zip(word.candidates, scores, strict=False)]
        ranking.sort(key=itemgetter(1), reverse=True)
        if not has_probabilities:
            ranking = [(candidate, None) for candidate, _ in ranking]
        translation, probability = ranking[0] if verdict.decided else (None, None)
        if probability is not None and probability < self._min_probability:
            note = Reason(f"{probability:.1%} is below the minimum probability")
            verdict, translation, probability = (
                verdict._replace(reasons=[*verdict.reasons, note]),
                None,
                None,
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
            ranking=tuple(ranking),
            senses=word.senses(translation) if word.entries else (),
            evidence=_evidence(text, word, verdict) if self._explain else (),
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


def _evidence(text: Corpus, word: Word, verdict: Verdict) -> tuple[Evidence, ...]:
    assert text.spans is not None
    frames = (Reason(f"{entry.target} needs the frame “{entry.frame}”") for entry in word.ruled_out)
    return tuple(
        Evidence(
            reason=reason.text,
            spans=tuple((int(a), int(b)) for a, b in text.spans[list(reason.tokens)]),
            details=reason.details or {},
        )
        for reason in (*frames, *verdict.reasons)
    )


def select_terms(
    contents: Contents, terms: Sequence[str], *, explain: bool, overrides: Overrides | None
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
    selector = Selector(contents, TermList.name, explain=explain, overrides=overrides)
    return record, selector.select_together(record)


def analyse_records(contents: Contents, records: Sequence[Record]) -> Corpus:
    """A corpus with a line for each record, analysed as the model's training text was."""
    analyser = load_analyser(contents.source.analyser, contents.source.code)
    text = analyse(analyser, [with_soft_breaks_as_spaces(r.text) for r in records], spans=True)
    starts = [
        line
        for line, record in enumerate(records)
        if not line or record.document is None or record.document != records[line - 1].document
    ]
    text = replace(text, document_starts=np.array([*starts, len(records)]))
    return contents.tagger.apply(text) if contents.tagger else text
