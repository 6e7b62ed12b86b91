"""Write choices in each output format."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, starmap

from motjuste.analysis.hyphens import hyphen_test
from motjuste.core.choice import Choice, Evidence
from motjuste.core.record import Record
from motjuste.core.vocabulary import fold, is_word
from motjuste.formats.documents import conllu, jsonl
from motjuste.formats.documents.blocks import Block
from motjuste.formats.documents.reader import with_text
from motjuste.formats.exports.anki import format_cards
from motjuste.formats.exports.entries import Entries
from motjuste.formats.exports.hints import format_hints
from motjuste.formats.exports.html_page import format_page
from motjuste.formats.exports.lucene import format_query
from motjuste.formats.exports.subtitles import Subtitles
from motjuste.formats.exports.word_list import ListedWord, format_words, list_words
from motjuste.formats.files.text import Opened
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Reading
from motjuste.runtime import progress
from motjuste.selection.batches import block_sentences, sentence_batches, warning_of_language
from motjuste.selection.choices import Choices
from motjuste.selection.content import is_content
from motjuste.selection.selector import Selector

GLOSSING = "Glossing sentences"
# In these a record's text depends on the others.
CONTINUOUS = "conllu", "html", "anki", "words"
_FOR_READERS = "text", "html", "hints", "epub", "srt", "ass", "anki", "words"
_USUAL_WORDS = dict.fromkeys(_FOR_READERS, "content") | {"lucene": "all"}


def usual_words(output: str) -> str:
    """Name the words that the `output` format shows unless the user asks for others."""
    return _USUAL_WORDS.get(output, "ambiguous")


def format_batches(selector: Selector, batches: Iterable[Choices], output: str) -> Iterator[str]:
    """Give the text of each batch in the `output` format, as soon as the batch is there."""
    contents = selector.contents
    if output == "html":
        return format_page(chain.from_iterable(map(_with_notes, batches)), contents.languages)
    if output == "anki":
        return format_cards(_rows_of(batches), entries_of(contents))
    if output == "words":
        return format_words(_rows_of(batches), entries_of(contents))
    if output == "conllu":
        return _format_conllu(batches)

    def is_searched_for(choice: Choice) -> bool:
        if choice.parts or " " in choice.lemma or not is_word(choice.lemma):
            return True
        # The query itself decides what capitals mean.
        reading = Reading(fold(choice.word), choice.lemma, choice.pos or "")
        return is_content(contents.knowledge, reading)

    def formatted(record: Record, row: list[Choice]) -> str:
        if output == "jsonl":
            return jsonl.format_record(jsonl.answered(record, row, explain=selector.explain)) + "\n"
        if output == "lucene":
            return format_query(row, is_searched_for) + "\n"
        return format_hints(record.text, row)

    return ("".join(starmap(formatted, choices.with_records())) for choices in batches)


def entries_of(contents: Contents) -> Entries:
    return Entries(contents.source.code, contents.knowledge.articles)


def hard_words(selector: Selector, records: Sequence[Record]) -> list[ListedWord]:
    """List the words to which the selector gives a choice in these sentences, commonest first."""
    batches = selector.select_all(sentence_batches(iter(records)))
    return list_words(_rows_of(batches), entries_of(selector.contents))


def glossed_book(selector: Selector, file: Opened, *, notes: bool = False) -> bytes:
    """With `notes`, each glossed word leads to its short entry."""
    from motjuste.formats.documents.epub import open_book  # Other formats need no lxml.
    from motjuste.formats.exports.epub import format_book

    book, contents = open_book(file), selector.contents
    rows, languages = _rows_for(selector, book.blocks(), file.name), contents.languages
    return format_book(book, rows, languages, entries_of(contents) if notes else None)


def glossed_subtitles(selector: Selector, file: Opened, output: str) -> bytes:
    subtitles = Subtitles(file, hyphen_test(selector.contents.source.code))
    return subtitles.glossed(_rows_for(selector, subtitles.blocks(), file.name), output)


def _rows_for(
    selector: Selector, blocks: Iterator[Block], name: str
) -> Iterator[tuple[Record, list[Choice]]]:
    sentences = block_sentences(with_text(blocks, name), selector.contents.source.code)
    languages = selector.contents.languages
    batches = [*warning_of_language(sentence_batches(sentences), name, languages)]
    with progress.task(GLOSSING, sum(batch.new_records for batch in batches)) as advance:
        for choices in selector.select_all(batches):
            advance(choices.batch.new_records)
            yield from choices.with_records()


def _rows_of(batches: Iterable[Choices]) -> Iterator[tuple[Record, list[Choice]]]:
    return chain.from_iterable(choices.with_records() for choices in batches)


def _with_notes(choices: Choices) -> Iterator[tuple[Record, list[Choice]]]:
    """A word that has no reasons gets any note on its thin evidence as one."""
    for number, (record, row) in zip(choices.shown, choices.with_records(), strict=True):
        notes = choices.notes[slice(*choices.record_starts[number : number + 2])]
        noted = [
            replace(c, evidence=(Evidence(reason=note),)) if note and not c.evidence else c
            for c, note in zip(row, notes, strict=True)
        ]
        yield record, noted


def _format_conllu(batches: Iterable[Choices]) -> Iterator[str]:
    count, document = 0, None
    for choices in batches:
        (records, text, _, given), parts = choices.batch, []
        assert text is not None
        for number in choices.shown:
            record = records[number]
            sentence = given[number] if given else conllu.from_corpus(text, number, record.text)
            if sentence.spans:
                count += 1
                if not sentence.document:  # it was analysed here, so it has no numbers yet
                    is_new = record.document is None or record.document != document
                    lines = [*["# newdoc"] * is_new, f"# sent_id = {count}", *sentence.lines]
                    sentence, document = replace(sentence, lines=lines), record.document
                parts.append(conllu.format_sentence(sentence, choices[number]))
        yield "".join(parts)
