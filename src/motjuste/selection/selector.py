"""From records to choices: analyse, find the words and their candidates, ask the method."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate, chain, compress, starmap
from typing import Any

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.analysis.hyphens import hyphen_test
from motjuste.core.arrays import Array
from motjuste.core.choice import Choice, Evidence
from motjuste.core.columnar import objects
from motjuste.core.defaults import WORD_SETS
from motjuste.core.errors import UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.formats.apertium.stream import Pieces
from motjuste.formats.files.access import StrPath
from motjuste.formats.wrapping import with_lines_joined
from motjuste.methods.base import Pooled, Ranking, Rankings
from motjuste.methods.combined.method import Combined
from motjuste.methods.kikui.clusters import Clusters
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.passage import Passage
from motjuste.methods.registry import METHODS
from motjuste.methods.words import Words
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Corpus
from motjuste.selection.apertium.overruling import overruled
from motjuste.selection.apertium.streams import Stretch
from motjuste.selection.batches import Batch
from motjuste.selection.choices import Choices, WordChoices
from motjuste.selection.confidence import Supports, note_proposals
from motjuste.selection.difficulty import Familiar
from motjuste.selection.encoding_ahead import encoded_ahead
from motjuste.selection.evidence import evidence_for
from motjuste.selection.lattice import Text
from motjuste.selection.names.unglossed import TAKEN_FOR_NAME, unglossed_names
from motjuste.selection.overrides import Applied, Overrides, Span
from motjuste.selection.ranking import check_minimum, choose, with_minimum, with_single_candidates
from motjuste.selection.resolution import resolved
from motjuste.selection.words import PERHAPS_AMBIGUOUS, Found, find_words, open_to_pool

MOST_TERMS = 1_000  # The time to translate a list grows with the square of its length.


@dataclass(eq=False)
class Selector:
    """The fields are the settings of selection. Every shell passes its settings on to them."""

    contents: Contents
    method: str | None = None
    options: Mapping[str, object] | None = None
    min_probability: float = 0
    explain: bool = False
    sense_models: Sequence[Contents] = ()
    overrides: StrPath | Overrides | None = None
    encoding: str | None = None  # of the overrides file
    words: str = "ambiguous"  # those that get a choice where none are marked
    skip_common: int = 0  # So many of the commonest words then get none.
    known: Collection[str] = ()  # Words that the reader knows get no gloss.
    # It gives the translations of some texts, or None for one that it has none of.
    translate: Callable[[Sequence[str]], Sequence[str | None]] | None = None
    defers: bool = False  # A stream's undecided words and its grammar are left to the pair's rules.

    def __post_init__(self) -> None:
        if self.words not in WORD_SETS:
            raise UsageError(f"words cannot be {self.words!r}; give one of {', '.join(WORD_SETS)}")
        self._overrides = Overrides.read(self.contents, self.overrides, self.encoding)
        self._method = self.contents.method(self.method, self.options)
        self._supports = Supports(self.contents.knowledge)
        check_minimum(self.min_probability)
        if self.min_probability and not self._method.gives_probabilities:
            raise UsageError(
                f"{self._method.name} gives no probabilities; drop the minimum, or change method"
            )
        if self.translate:
            self.check_translatable()
        for other in self.sense_models:
            if other.source.code != self.contents.source.code or not other.knowledge.dictionary:
                raise UsageError(
                    f"a sense model must translate from {self.contents.source.code!r}, with a "
                    "dictionary that has the same sense labels; choose another"
                )
        self._familiar = None
        if self.skip_common or self.known:
            self._familiar = Familiar(self.contents.knowledge, self.skip_common, self.known)
        self._sense_selectors = [Selector(other) for other in self.sense_models]

    def check_translatable(self) -> None:
        if not isinstance(self._method, Combined):
            raise UsageError(f"{self._method.name} cannot weigh a translation; use combined")

    @property
    def uses_encoder(self) -> bool:
        return self._method.can_propose

    def select(self, batch: Batch) -> Choices:
        """Choose for every marked word of each record, or else for those that `words` names."""
        batch = self._with_translator(batch)
        return self.select_found(batch, *self.read(batch))

    def select_all(self, batches: Iterable[Batch]) -> Iterator[Choices]:
        """Do as `select` for each batch, but with the encoder in more and smaller batches."""
        for batch in batches:
            if self.uses_encoder:
                read = encoded_ahead(self._with_translator(batch), self.read)
                yield from starmap(self.select_found, read)
            else:
                yield self.select(batch)

    def select_found(self, batch: Batch, passage: Passage, found: Found) -> Choices:
        """Choose for some or all of the words that `read` has found."""
        choices = self._choices(batch, passage, found, self._rank(passage, found.words))
        for selector in self._sense_selectors:
            choices = selector._narrow_senses(choices, batch.analysis, explain=self.explain)
        return choices

    def read(self, batch: Batch) -> tuple[Passage, Found]:
        """Analyse the records, and find the words that get a choice."""
        records, knowledge = batch.records, self.contents.knowledge
        if batch.analysis is None:
            text = analyse_records(self.contents, records)
        else:
            text = batch.analysis.keyed(knowledge.source.folding)
        is_unmarked = [record.words is None for record in records]
        passage = resolved(
            Text(Passage(knowledge, text), records, self._method.without_encoder, self._overrides),
            trusts_tags=text.is_tagged and bool(batch.sentences or not self.contents.tagger),
            may_split=not batch.sentences,
        )
        # Where there may be proposals, any content word may turn out to be ambiguous.
        may_gain = self._method.pools or self._weighs_translations(records)
        is_widened = may_gain and self.words == "ambiguous"
        word_set = PERHAPS_AMBIGUOUS if is_widened else self.words
        found = find_words(
            passage, records, self._overrides, word_set=word_set, history=batch.history
        )
        if self._familiar:
            is_free = np.repeat(np.array(is_unmarked, bool), np.diff(found.record_starts))
            found = found.take(~(is_free & self._familiar.among(passage, found.words)))
        return passage, found

    def select_in(self, stretch: Stretch) -> Choices:
        """Choose in the sentences of a stream, shown as records of their lemmas."""
        (records, passage), words = stretch.shown, stretch.words
        assert passage.text.spans is not None
        starts = words.firsts.searchsorted(passage.text.line_starts)
        spans, parts = passage.text.spans[words.firsts], objects([()]).repeat(len(words))
        is_given = np.ones(len(words), bool)
        found = Found(words, spans, starts, self._applied(stretch), parts, is_given)
        batch = Batch(records, history=stretch.history)
        choices = self._choices(batch, passage, found, self._rank(passage, words))
        return replace(choices, shown=[n for n in choices.shown if records[n].text])

    def decide(self, stretch: Stretch) -> WordChoices:
        """Choose in a stream without the cost of making records."""
        rankings = with_single_candidates(stretch.words, self._rank(stretch.passage, stretch.words))
        return self._settle(stretch.words, rankings, self._applied(stretch))[1]

    def narrowed(self, stretch: Stretch) -> Pieces:
        translations = self.decide(stretch).translations()
        if not self.defers:
            return stretch.narrowed(translations)
        rules = {span[0]: a.override.translation for span, a in self._applied(stretch).items()}
        return overruled(stretch, translations, rules)

    def select_together(self, record: Record) -> Choices:
        """Translate the marked words as one list. The method must be `termlist` or `clusters`."""
        assert isinstance(self._method, TermList | Clusters)
        text = analyse_records(self.contents, [record])
        # A tagger has nothing to go by in a bare list.
        untagged = [reading._replace(pos="") for reading in text.readings]
        passage = Passage(self.contents.knowledge, replace(text, readings=untagged, heads=None))
        found = find_words(passage, [record], self._overrides)
        ranked = self._method.rank_list(passage, found.words, explain=self.explain)
        return self._choices(
            Batch([record]), passage, found, [*compress(ranked, found.words.sizes)]
        )

    def _with_translator(self, batch: Batch) -> Batch:
        """Ask `translate` for the translations that the records lack."""
        if not self.translate:
            return batch
        records = [*batch.records]
        lacking = [n for n in range(batch.history, len(records)) if not records[n].translation]
        found = self.translate([records[n].text for n in lacking])
        for n, translation in zip(lacking, found, strict=True):
            records[n] = replace(records[n], translation=translation)
        return batch._replace(records=records)

    def _applied(self, stretch: Stretch) -> dict[Span, Applied]:
        return self._overrides.find(stretch.passage, stretch.words) if self._overrides else {}

    def _rank(self, passage: Passage, words: Words) -> Sequence[Ranking]:
        """Ask the method about the words that have candidates."""
        asked = words if words.sizes.all() else words.take(words.sizes > 0)
        return self._method.rank(passage, asked, explain=self.explain)

    def _settle(
        self, words: Words, rankings: Rankings, applied: dict[Span, Applied]
    ) -> tuple[Rankings, WordChoices]:
        if self._overrides and applied:
            rankings = self._overrides.overrule(words, rankings, applied)
        if self.min_probability:
            rankings = with_minimum(rankings, self.min_probability)
        return rankings, choose(words, rankings, are_probabilities=self._method.gives_probabilities)

    def _choices(
        self, batch: Batch, passage: Passage, found: Found, ranked: Sequence[Ranking]
    ) -> Choices:
        words, records = found.words, batch.records
        rankings, confidences = with_single_candidates(words, ranked), np.full(len(words), np.nan)
        if self._method.pools:
            words, rankings, confidences = self._method.pooled(
                passage, words, rankings, open_to_pool(passage, found), explain=self.explain
            )
        supports = self._supports.of(words, found.is_given | ~np.isnan(confidences))
        if self._method.gives_probabilities:
            rankings = supports.discount(rankings, explain=self.explain)
        notes = supports.notes()
        if self._weighs_translations(records):
            before = confidences
            words, rankings, confidences = self._with_translations(
                batch, passage, found, Pooled(words, rankings, confidences)
            )
            notes[~np.isnan(confidences) & np.isnan(before)] = ""
        is_pooled = ~np.isnan(confidences)
        rankings, by_word = self._settle(words, rankings, found.applied)
        translations = by_word.translations()
        proposals = words.column(lambda word: word.proposed, object)
        if self._method.pools:
            note_proposals(notes, proposals, translations)
        if found.applied:  # The user's word needs no evidence.
            is_ruled = np.array([word.span in found.applied for word in words], bool)
            notes[is_ruled], is_pooled[is_ruled] = "", False
        readings, reasons = _readings(words, translations), [*rankings.reasons]
        names = unglossed_names(passage, records, found, words, translations)
        by_word = by_word.emptied(names)
        for number in names.tolist():
            readings["pos"][number], notes[number], proposals[number] = "PROPN", "", ()
            translations[number], reasons[number] = None, [TAKEN_FOR_NAME]
        texts = objects(record.text for record in records).repeat(np.diff(found.record_starts))
        rows = zip(texts, *found.spans.T.tolist(), strict=True)
        evidence: list[tuple[Evidence, ...]] = [()] * len(words)
        if self.explain:
            evidence = [*map(partial(evidence_for, passage), words, translations, reasons)]
        return Choices(
            batch=batch._replace(analysis=passage.text),
            shown=range(batch.history, len(records)),
            record_starts=found.record_starts,
            words=[text[start:end] for text, start, end in rows],
            spans=found.spans,
            parts=found.parts.tolist(),
            **readings,
            by_word=by_word,
            senses=_senses(words, by_word),
            proposals=proposals,
            evidence=evidence,
            notes=notes,
            confidences=objects(
                c if is_known else None
                for c, is_known in zip(
                    confidences.tolist(), (is_pooled & by_word.is_decided).tolist(), strict=True
                )
            ),
        )

    def _weighs_translations(self, records: Sequence[Record]) -> bool:
        """The papers' methods stay as their authors made them."""
        return isinstance(self._method, Combined) and any(r.translation for r in records)

    def _with_translations(
        self, batch: Batch, passage: Passage, found: Found, pooled: Pooled
    ) -> Pooled:
        from motjuste.selection.translated.units import translated_units
        from motjuste.selection.translated.weighing import with_translations

        # A sentence in which no word is asked about need not be compared with its translation.
        records = [
            record if count else replace(record, translation=None)
            for record, count in zip(batch.records, np.diff(found.record_starts), strict=True)
        ]
        translations, units = translated_units(self.contents, passage.text, records, batch.history)
        if not units:
            return pooled
        is_open = open_to_pool(passage, found)
        return with_translations(passage, translations, units, pooled, is_open, found.is_given)

    def _narrow_senses(self, ours: Choices, text: Corpus | None, *, explain: bool) -> Choices:
        """A third language may separate senses that the second merges (Dagan and Itai, 6.4)."""
        marked = [
            replace(record, words=[*map(_as_marked, row)])
            for record, row in zip(ours.batch.records, ours, strict=True)
        ]
        senses, evidence, language = [*ours.senses], [*ours.evidence], self.contents.target.code
        for number, theirs in enumerate(chain.from_iterable(self.select(Batch(marked, text)))):
            shared = tuple(sense for sense in senses[number] if sense in theirs.senses)
            if 0 < len(shared) < len(senses[number]) and theirs.translation is not None:
                reason = f"in {language} it is {theirs.translation}: {' or '.join(shared)}"
                senses[number] = shared
                evidence[number] += (Evidence(reason=reason),) * explain
        return replace(ours, senses=senses, evidence=evidence)


def _as_marked(choice: Choice) -> MarkedWord:
    return MarkedWord(choice.start, choice.end, choice.lemma, choice.pos, parts=choice.parts)


def _senses(words: Words, choices: WordChoices) -> list[tuple[str, ...]]:
    if not any(entry.sense for word_type in words.types for entry in word_type.entries):
        return [()] * len(words)
    senses = cache(lambda word_type, translation: words.types[word_type].senses(translation))
    return [*map(senses, words.type_of.tolist(), choices.translations())]


def _readings(words: Words, translations: Sequence[str | None]) -> dict[str, Array]:
    """Give the columns that say what each word is. A gloss may be that of a rival headword."""
    lemmas = words.column(lambda word: word.lemma, object)
    tags = words.column(lambda word: word.pos or None, object)
    others = objects([()]).repeat(len(words))

    @cache
    def read(word_type: int, translation: str | None) -> tuple[object, object, object]:
        word = words.types[word_type]
        chosen = word.headword_of(translation)
        pos = word.pos if chosen is word.headwords[0] or not word.pos else chosen.pos
        return (
            chosen.lemma,
            pos or None,
            tuple((h.lemma, h.pos) for h in word.headwords if h is not chosen),
        )

    for n in np.flatnonzero(words.column(lambda word: len(word.headwords) > 1, bool)).tolist():
        lemmas[n], tags[n], others[n] = read(words.type_of.item(n), translations[n])
    return {"lemmas": lemmas, "pos": tags, "other_readings": others}


def select_terms(contents: Contents, terms: Sequence[str], method: str, **settings: Any) -> Choices:
    """Choose for each of the terms, in one record that joins them with commas."""
    if isinstance(terms, str) or not all(term.strip() for term in terms):
        raise UsageError("give the terms as a list, with none of them empty")
    if len(terms) > MOST_TERMS:
        raise UsageError(
            f"{len(terms):,} terms are too many for one list; give at most {MOST_TERMS:,} "
            "that belong together"
        )
    if method not in (TermList.name, Clusters.name):
        raise UsageError(f"{method!r} does not translate lists; use termlist or clusters")
    if method not in contents.methods:  # The model's other methods are no remedy here.
        raise UsageError(
            f"this model lacks {method!r}, which needs {METHODS[method].needs}; "
            "train a model that has it"
        )
    starts = accumulate((len(term) + len(", ") for term in terms), initial=0)
    words = [
        MarkedWord(start, start + len(term)) for start, term in zip(starts, terms, strict=False)
    ]
    text = ", ".join(terms)
    fields = {"text": text, "words": [{"start": word.start, "end": word.end} for word in words]}
    selector = Selector(contents, method, **settings)
    return selector.select_together(Record(text, None, words, fields))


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
