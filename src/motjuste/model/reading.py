"""Text to translate, in each input format, as batches of records."""

from collections.abc import Iterable, Iterator, Sequence

from motjuste.analysis.sentences import sentence_spans
from motjuste.core.corpus import Corpus
from motjuste.core.record import Record
from motjuste.formats import conllu, jsonl


def read_input(
    kind: str, batches: Iterable[Sequence[str]], name: str, language: str
) -> Iterator[tuple[list[Record], Corpus | None]]:
    """Records, with their analysis if the format has one. No batch is empty."""
    if kind == "conllu":
        for sentences in filter(None, conllu.read_sentences(batches, name)):
            yield [Record(s.text, str(s.document)) for s in sentences], conllu.to_corpus(sentences)
        return
    found = jsonl.read_records(batches, name) if kind == "jsonl" else _sentences(batches, language)
    yield from ((records, None) for records in found if records)


def _sentences(batches: Iterable[Sequence[str]], language: str) -> Iterator[list[Record]]:
    """A record for each sentence. An empty line ends a document."""
    document, is_open = 1, False
    for lines in batches:
        records: list[Record] = []
        for line in lines:
            spans = sentence_spans(line, language)
            document += is_open and not spans
            is_open = bool(spans)
            records.extend(Record(line[start:end], str(document)) for start, end in spans)
        yield records
