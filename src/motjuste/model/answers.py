"""From batches of text to their choices in each output format."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from typing import NamedTuple

from motjuste.core.choice import Choice
from motjuste.core.record import Record
from motjuste.formats import conllu, jsonl
from motjuste.formats.hints import format_hints
from motjuste.formats.lucene import format_query
from motjuste.formats.page import format_page
from motjuste.model.contents import Contents
from motjuste.model.reading import Batch
from motjuste.model.selection import Selector, analyse_records

EVERY_WORD = ("lucene", "hints")  # the formats that also want unambiguous words


class Answer(NamedTuple):
    record: Record
    choices: list[Choice]
    sentence: conllu.ParsedSentence | None = None


def answer(
    contents: Contents, selector: Selector, batches: Iterable[Batch], kind: str
) -> Iterator[list[Answer]]:
    """The new records of each batch."""
    for records, analysis, history, sentences in batches:
        text = analysis or analyse_records(contents, records)
        choices = selector.select(records, text, is_given=analysis is not None)
        if kind == "conllu" and not sentences:
            sentences = [conllu.from_corpus(text, n, r.text) for n, r in enumerate(records)]
        yield [Answer(*own) for own in zip_longest(records, choices, sentences)][history:]


def format_answers(
    contents: Contents, batches: Iterable[list[Answer]], kind: str, *, explain: bool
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
                parts += format_query(_content_words(contents, choices) or choices), "\n"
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
