"""From records to choices: analyse, find the words and their candidates, ask the method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, chain

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.analysis.hyphens import hyphen_test
from motjuste.core.choice import Evidence
from motjuste.core.columnar import objects
from motjuste.core.errors import UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.formats.documents.wrapping import with_lines_joined
from motjuste.methods.base import Ranking, Rankings, Reason
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.passage import Passage, Word, Words
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Corpus
from motjuste.selection.choice_table import ChoiceTable, SortedRankings
from motjuste.selection.overrides import Applied, Overrides, Span
from motjuste.selection.ranking import rankings, with_foregone, with_minimum
from motjuste.selection.streams import Stretch
from motjuste.selection.words import Found, find_words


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
        self,
        records: Sequence[Record],
        text: Corpus | None = None,
        *,
        is_given: bool = True,
        history: int = 0,
    ) -> ChoiceTable:
        """For each record, a choice for every marked word, or else for every ambiguous one.

        `text` is the records' analysis, where there already is one. Sense models use it too, if it
        `is_given` by the input. The first `history` records are there only as context.
        """
        if text is None:
            analysed = analyse_records(self._contents, records)
        else:
            analysed = text.keyed(self._contents.knowledge.source.folding) if is_given else text
        passage = Passage(self._contents.knowledge, analysed)
        found = find_words(
            passage, records, self._overrides, every_word=self._every_word, history=history
        )
        choices = self._choose(records, passage, found)
        for selector in self._sense_selectors:
            choices = selector._narrow_senses(
                records, text if is_given else None, choices, explain=self._explain
            )
        return choices

    def select_in(self, stretch: Stretch) -> tuple[list[Record], ChoiceTable]:
        """The sentences of a stream, as records of their lemmas."""
        (records, passage), words = stretch.shown, stretch.words
        assert passage.text.spans is not None
        starts = words.firsts.searchsorted(passage.text.line_starts)
        found = Found(
            words, passage.text.spans[words.firsts], starts, self._applied(passage, words)
        )
        return records, self._choose(records, passage, found)

    def decide(self, passage: Passage, words: Words) -> SortedRankings:
        """Only what is chosen, which needs no records."""
        return self._rankings(words, self._verdicts(passage, words, self._applied(passage, words)))

    def select_together(self, record: Record) -> ChoiceTable:
        """Translate the marked words as one list. The method must be `termlist`."""
        assert isinstance(self._method, TermList)
        passage = Passage(self._contents.knowledge, analyse_records(self._contents, [record]))
        # A tagger has nothing to go by in a bare list.
        untagged = [reading._replace(pos="") for reading in passage.text.readings]
        passage = Passage(passage.knowledge, replace(passage.text, readings=untagged, heads=None))
        found = find_words(passage, [record], self._overrides)
        ranked = self._method.translate(found.words, explain=self._explain)
        ranked = [own for own, size in zip(ranked, found.words.sizes, strict=True) if size]
        verdicts = self._settled(found.words, ranked, found.applied)
        return self._table([record], passage, found, verdicts)

    def _applied(self, passage: Passage, words: Words) -> dict[Span, Applied]:
        return self._overrides.find(passage, words) if self._overrides else {}

    def _choose(self, records: Sequence[Record], passage: Passage, found: Found) -> ChoiceTable:
        verdicts = self._verdicts(passage, found.words, found.applied)
        return self._table(records, passage, found, verdicts)

    def _verdicts(self, passage: Passage, words: Words, applied: dict[Span, Applied]) -> Rankings:
        asked = words if words.sizes.all() else words.take(words.sizes > 0)
        ranked = self._method.rank(passage, asked, explain=self._explain)
        return self._settled(words, ranked, applied)

    def _settled(
        self, words: Words, ranked: Sequence[Ranking], applied: dict[Span, Applied]
    ) -> Rankings:
        verdicts = with_foregone(words, Rankings.of(ranked))
        if self._overrides and applied:
            verdicts = self._overrides.overrule(words, verdicts, applied)
        return with_minimum(verdicts, self._min_probability) if self._min_probability else verdicts

    def _rankings(self, words: Words, verdicts: Rankings) -> SortedRankings:
        return rankings(words, verdicts, are_probabilities=self._method.gives_probabilities)

    def _table(
        self, records: Sequence[Record], passage: Passage, found: Found, verdicts: Rankings
    ) -> ChoiceTable:
        words, ranked = found.words, self._rankings(found.words, verdicts)
        texts = objects(record.text for record in records).repeat(np.diff(found.record_starts))
        rows = zip(texts, *found.spans.T.tolist(), strict=True)
        evidence: list[tuple[Evidence, ...]] = [()] * len(words)
        if self._explain:
            evidence = [*map(partial(_evidence, passage.text), words, verdicts.reasons)]
        return ChoiceTable(
            record_starts=found.record_starts,
            words=[text[start:end] for text, start, end in rows],
            spans=found.spans,
            lemmas=words.column(lambda kind: kind.lemma, object),
            pos=words.column(lambda kind: kind.pos or None, object),
            rankings=ranked,
            senses=_senses(words, ranked),
            evidence=evidence,
        )

    def _narrow_senses(
        self, records: Sequence[Record], text: Corpus | None, ours: ChoiceTable, *, explain: bool
    ) -> ChoiceTable:
        """A third language may separate senses that the second merges (Dagan and Itai, 6.4)."""
        marked = [
            replace(record, words=[MarkedWord(c.start, c.end, c.lemma, c.pos) for c in row])
            for record, row in zip(records, ours, strict=True)
        ]
        senses, evidence, language = [*ours.senses], [*ours.evidence], self._contents.target.code
        for number, theirs in enumerate(chain.from_iterable(self.select(marked, text))):
            shared = tuple(sense for sense in senses[number] if sense in theirs.senses)
            if 0 < len(shared) < len(senses[number]) and theirs.translation is not None:
                reason = f"in {language} it is {theirs.translation}: {' or '.join(shared)}"
                senses[number] = shared
                evidence[number] += (Evidence(reason=reason),) * explain
        return replace(ours, senses=senses, evidence=evidence)


def _senses(words: Words, ranked: SortedRankings) -> list[tuple[str, ...]]:
    if not any(entry.sense for kind in words.types for entry in kind.entries):
        return [()] * len(words)
    senses = cache(lambda kind, translation: words.types[kind].senses(translation))
    return [*map(senses, words.type_of.tolist(), ranked.translations())]


def _evidence(text: Corpus, word: Word, reasons: Sequence[Reason]) -> tuple[Evidence, ...]:
    assert text.spans is not None
    frames = (Reason(f"{entry.target} needs the frame “{entry.frame}”") for entry in word.ruled_out)
    return tuple(
        Evidence(
            reason=reason.text,
            spans=tuple((int(a), int(b)) for a, b in text.spans[list(reason.tokens)]),
            details=reason.details or {},
        )
        for reason in (*frames, *reasons)
    )


def select_terms(
    contents: Contents, terms: Sequence[str], *, explain: bool, overrides: Overrides | None
) -> tuple[Record, ChoiceTable]:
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
    language = contents.source
    analyser = load_analyser(language.analyser, language.code, language.folding)
    hyphen_stays = hyphen_test(language.code)
    text = analyse(analyser, [with_lines_joined(r.text, hyphen_stays) for r in records], spans=True)
    starts = [
        line
        for line, record in enumerate(records)
        if not line or record.document is None or record.document != records[line - 1].document
    ]
    readings = [*map(contents.knowledge.respelt, text.readings)]
    text = replace(text, readings=readings, document_starts=np.array([*starts, len(records)]))
    return contents.tagger.apply(text) if contents.tagger else text
