"""Text to translate, in each input format, as batches of records.

Each batch begins with the sentences just before it. That *history* gets no choices again. It is
context, so that choices do not depend on where the input was cut.
"""

import logging
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat, takewhile
from typing import NamedTuple, TypeVar

from motjuste.analysis.hyphens import hyphen_test
from motjuste.analysis.sentences import sentence_spans
from motjuste.core.language import UNDETERMINED, language_name
from motjuste.core.record import Place, Record
from motjuste.formats.documents import conllu, jsonl
from motjuste.formats.documents.blocks import Block
from motjuste.formats.documents.markup import find_format, find_markup
from motjuste.formats.documents.reader import read_document
from motjuste.formats.files.text import Opened
from motjuste.formats.wrapping import unwrapped
from motjuste.resources.corpus import Corpus
from motjuste.resources.detection import SAMPLE, is_enough, other_language
from motjuste.statistics.vectors import HISTORY

log = logging.getLogger(__name__)

_MOST_ITEMS = 2_500  # in a batch; much work is once for each distinct word in it
_FIRST_ITEMS = 100  # so that the first choices come at once

Item = TypeVar("Item", Record, conllu.ParsedSentence)


class Batch(NamedTuple):
    """It begins with `history` records that have had their choices, and are only context."""

    records: list[Record]
    analysis: Corpus | None = None  # if the format has one
    history: int = 0
    sentences: Sequence[conllu.ParsedSentence] = ()

    @property
    def new_records(self) -> int:
        return len(self.records) - self.history


def read_input(
    input_format: str,
    batches: Iterable[Sequence[str]],
    name: str,
    language: str,
    wrapped: bool | None = None,
) -> Iterator[Batch]:
    if input_format == "conllu":
        for sentences, history in _with_history(_pieces(conllu.read_sentences(batches, name))):
            records = [Record(sentence.text, str(sentence.document)) for sentence in sentences]
            yield Batch(records, conllu.to_corpus(sentences), history, sentences)
    elif input_format == "jsonl":
        yield from record_batches(jsonl.read_records(batches, name))
    else:
        yield from record_batches(
            sentence_records(unwrapped(batches, wrapped, hyphen_test(language)), language)
        )


def read_with_warnings(
    input_format: str,
    batches: Iterable[Sequence[str]],
    name: str,
    languages: tuple[str, str],
    wrapped: bool | None,
) -> Iterator[Batch]:
    """Read as `read_input` does, and warn of input that is not what it is read as."""
    remaining = iter(batches)
    first = next(remaining, [])
    found = read_input(input_format, chain([first], remaining), name, languages[0], wrapped)
    if input_format != "text":
        yield from warning_of_markup(found, name)
    elif other := find_format(name, first):
        log.warning("%s seems to be %s, but is read as prose; add --from %s", name, *other)
        yield from found  # Its codes may also pass for markup, or for another language.
    else:
        yield from warning_of_language(warning_of_markup(found, name), name, languages)


def warning_of_markup(batches: Iterable[Batch], name: str) -> Iterator[Batch]:
    """The same batches, with one warning if their text holds markup."""
    remaining = iter(batches)
    for batch in remaining:
        if found := find_markup("\n".join(record.text for record in batch.records)):
            log.warning(
                "%s holds %s, such as “%.40s”; markup is read as words, so give plain text, or "
                "a document with --input",
                name,
                *found,
            )
        yield batch
        if found:
            yield from remaining


def warning_of_language(
    batches: Iterable[Batch], name: str, languages: tuple[str, str]
) -> Iterator[Batch]:
    """Give the same batches, with one warning if their text is plainly in another language."""
    remaining, text, (source, target) = iter(batches), "", languages
    for batch in remaining:
        text += "".join(f" {record.text}" for record in batch.records[batch.history :])
        is_told = is_enough(text := text[-SAMPLE:])
        if is_told and (found := other_language(text, source.partition("-")[0])):
            into = source if found == target else target
            log.warning(
                "%s seems to be in %s, but the model reads %s; run `motjuste get %s` once, and "
                "select with %s",
                name,
                language_name(found),
                language_name(source),
                *[f"-s {found} -t {into}"] * 2,
            )
        yield batch
        if is_told:
            yield from remaining


def record_batches(batches: Iterable[list[Record]]) -> Iterator[Batch]:
    pieces = _with_history(_pieces(batches))
    return (Batch(records, None, history) for records, history in pieces)


def in_smaller_batches(batch: Batch, most: int) -> list[Batch]:
    """A batch that brings its own analysis stays whole."""
    if batch.analysis is not None or batch.new_records <= most:
        return [batch]
    records, starts = batch.records, range(batch.history, len(batch.records), most)
    pieces = _with_history((records[n : n + most] for n in starts), records[: batch.history])
    return [Batch(piece, None, history) for piece, history in pieces]


def _with_history(
    batches: Iterable[list[Item]], before: Sequence[Item] = ()
) -> Iterator[tuple[list[Item], int]]:
    earlier: list[Item] = list(before)
    for batch in batches:
        if batch[0].document is None or (earlier and earlier[-1].document != batch[0].document):
            earlier = []
        items = earlier + batch
        yield items, len(earlier)
        has_text = [bool(item.text.strip()) for item in items]
        earlier = [items[n] for n in next_history([item.document for item in items], has_text)]


def next_history(documents: Sequence[object], has_text: Sequence[bool] = ()) -> list[int]:
    """Given the document of each sentence of a batch, list the sentences to repeat in the next."""
    latest = takewhile(lambda n: documents[n] == documents[-1], reversed(range(len(documents))))
    return sorted(islice((n for n in latest if not has_text or has_text[n]), HISTORY))


def _pieces(batches: Iterable[list[Item]]) -> Iterator[list[Item]]:
    most = _FIRST_ITEMS
    for batch in batches:
        while batch:
            yield batch[:most]
            batch, most = batch[most:], _MOST_ITEMS


def sentence_records(batches: Iterable[Sequence[str]], language: str) -> Iterator[list[Record]]:
    """A record for each sentence. An empty line ends a document."""
    document, is_open = 1, False
    for lines in batches:
        records: list[Record] = []
        for line in lines:
            spans = sentence_spans(line, language)
            document += is_open and not spans
            is_open = bool(spans)
            records += (
                Record(line[start:end], str(document), place=Place(document, start, not number))
                for number, (start, end) in enumerate(spans)
            )
        yield records


def block_sentences(blocks: Iterable[Block], language: str) -> Iterator[Record]:
    """A record for each sentence of a document. Each of its sections is a document of records."""
    for number, (text, heading, section) in enumerate(blocks):
        done = 0
        for start, end in sentence_spans(text, language):
            place = Place(number, start, not done or "\n" in text[done:start], heading)
            yield Record(text[start:end], str(section + 1), place=place)
            done = end


def file_sentences(file: Opened, language: str, wrapped: bool | None = None) -> Iterator[Record]:
    """Read a document or plain text, and no more of it than is asked for."""
    if (blocks := read_document(file, hyphen_test(language))) is not None:
        return block_sentences(blocks, language)
    lines = chain.from_iterable(unwrapped(file.batches(), wrapped, hyphen_test(language)))
    return chain.from_iterable(sentence_records(([line] for line in lines), language))


def file_text(file: Opened) -> str:
    """Give a file's lines, or a document's blocks with empty lines between."""
    blocks = read_document(file, hyphen_test(file.language or UNDETERMINED))
    return "\n".join(file.lines()) if blocks is None else "\n\n".join(b.text for b in blocks)


def document_batches(file: Opened, language: str) -> Iterator[Batch] | None:
    """Plain text gives None, and is left unread."""
    blocks = read_document(file, hyphen_test(language))
    return None if blocks is None else sentence_batches(block_sentences(blocks, language))


def sentence_batches(sentences: Iterator[Record]) -> Iterator[Batch]:
    sizes = chain([_FIRST_ITEMS], repeat(_MOST_ITEMS))
    return record_batches(takewhile(bool, (list(islice(sentences, size)) for size in sizes)))
