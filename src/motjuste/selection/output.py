"""From batches of text to their choices in each output format."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import NamedTuple

from motjuste.core.choice import Choice
from motjuste.core.columnar import Columnar
from motjuste.core.record import Record
from motjuste.formats.documents import conllu, jsonl
from motjuste.formats.exports.hints import format_hints
from motjuste.formats.exports.lucene import format_query
from motjuste.formats.exports.page import format_page
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch
from motjuste.selection.choice_table import ChoiceTable
from motjuste.selection.selector import Selector, analyse_records
from motjuste.selection.streams import Stretch

EVERY_WORD = ("lucene", "hints")  # the formats that also want unambiguous words
CONTINUOUS = ("conllu", "html")  # those in which a record's text depends on the ones before


class Answer(NamedTuple):
    record: Record
    choices: list[Choice]
    sentence: conllu.ParsedSentence | None = None


@dataclass(frozen=True, eq=False)
class Answers(Columnar[Answer]):
    """An item for each of a batch's records that is `shown`; the others are only context."""

    records: Sequence[Record]
    choices: ChoiceTable
    shown: Sequence[int]
    sentences: Sequence[conllu.ParsedSentence] = ()

    def __len__(self) -> int:
        return len(self.shown)

    def _make_items(self) -> Iterator[Answer]:
        rows = [*zip_longest(self.records, self.choices, self.sentences)]
        return (Answer(*rows[number]) for number in self.shown)


def answer(
    contents: Contents, selector: Selector, batches: Iterable[Batch], kind: str
) -> Iterator[Answers]:
    """The new records of each batch."""
    for records, analysis, history, sentences in batches:
        text = analysis or analyse_records(contents, records)
        choices = selector.select(records, text, is_given=analysis is not None, history=history)
        if kind == "conllu" and not sentences:
            sentences = [conllu.from_corpus(text, n, r.text) for n, r in enumerate(records)]
        yield Answers(records, choices, range(history, len(records)), sentences)


def answer_stretch(selector: Selector, stretch: Stretch) -> Answers:
    """The new sentences of a stream."""
    records, choices = selector.select_in(stretch)
    shown = [number for number in range(stretch.history, len(records)) if records[number].text]
    return Answers(records, choices, shown)


def format_answers(
    contents: Contents, batches: Iterable[Answers], kind: str, *, explain: bool
) -> Iterator[str]:
    """Some text for each batch, as soon as it is there."""
    if kind == "html":
        yield from format_page(
            (own[:2] for own in chain.from_iterable(batches)), contents.languages
        )
        return
    count, document = 0, None
    for answers in batches:
        parts: list[str] = []
        for record, choices, sentence in answers:
            if kind == "jsonl":
                parts += jsonl.format_record(jsonl.answered(record, choices, explain=explain)), "\n"
            elif kind == "lucene":
                parts += format_query(choices, contents.knowledge.source.stop_words), "\n"
            elif kind == "hints":
                parts.append(format_hints(record.text, _worth_a_hint(contents, choices)))
            elif sentence and sentence.spans:
                count += 1
                if not sentence.document:  # it was analysed here, so it has no numbers yet
                    is_new = record.document is None or record.document != document
                    lines = [*["# newdoc"] * is_new, f"# sent_id = {count}", *sentence.lines]
                    sentence, document = replace(sentence, lines=lines), record.document
                parts.append(conllu.format_sentence(sentence, choices))
        yield "".join(parts)


def _content_words(contents: Contents, choices: list[Choice]) -> list[Choice]:
    return [c for c in choices if c.lemma not in contents.knowledge.source.stop_words]


def _worth_a_hint(contents: Contents, choices: list[Choice]) -> list[Choice]:
    """What is ambiguous, and what the user's own dictionary or overrides prescribe."""
    knowledge = contents.knowledge

    def is_prescribed(choice: Choice) -> bool:
        entries = knowledge.translations(choice.lemma, "").entries
        return (
            bool(entries)
            or choice.translation not in knowledge.translations(choice.lemma, "").candidates
        )

    return [c for c in _content_words(contents, choices) if len(c.ranking) > 1 or is_prescribed(c)]
