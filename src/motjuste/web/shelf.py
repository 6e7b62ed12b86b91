"""The documents that readers have opened. Each is cut into pages only as far as it is read."""

import copy
import hashlib
import threading
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from motjuste.core.errors import InputError, MotjusteError, UsageError
from motjuste.core.record import Record
from motjuste.formats.documents.epub import Destination, as_book
from motjuste.formats.documents.markup import find_format, find_markup
from motjuste.formats.documents.reader import is_binary_document
from motjuste.formats.files.access import Held
from motjuste.formats.files.text import Opened
from motjuste.selection.batches import Batch, file_sentences, next_history
from motjuste.web.notes import noting

_KEPT = 8  # documents
# In characters, a page ends with a chapter after the first of these, with a paragraph after the
# second, and with any sentence after the third.
_AT_CHAPTER, _AT_PARAGRAPH, _AT_SENTENCE = 200, 1_400, 2_400
_CHAPTER_LEVELS = 1, 2


class UnknownDocumentError(MotjusteError):
    """The workbench has been started again, or has had many others since."""


class Page(NamedTuple):
    batch: Batch  # with its history
    is_last: bool

    @property
    def records(self) -> list[Record]:
        return self.batch.records[self.batch.history :]


class Document:
    def __init__(self, file: Held, language: str, encoding: str | None) -> None:
        self.file, self.notes = file, list[str]()  # Its readers' warnings become the notes.
        self.encoding = encoding
        with noting(self.notes):
            self.book = as_book(Opened(file, language, encoding))
        self._pages, self._destinations = list[Page](), list[Destination]()
        self._unread = _pages_of(file, language, encoding, has_chapters=bool(self.book))
        self._failure: Exception | None = None
        # lxml corrupts its memory if one parser is fed by several threads.
        self._reader = ThreadPoolExecutor(1)

    def page(self, number: int) -> Page:
        """Pages count from 1."""
        while len(self._pages) < number and not (self._pages and self._pages[-1].is_last):
            self._reader.submit(self._read_page).result()
        if not 0 < number <= len(self._pages):
            raise UsageError(f"{self.file.name} has no page {number}; open an earlier one")
        return self._pages[number - 1]

    def pages(self) -> Iterator[Page]:
        for number in count(1):
            yield (page := self.page(number))
            if page.is_last:
                return

    def destinations(self) -> list[Destination]:
        """Give the table of contents, if the document is a book that has one."""
        if self.book and not self._destinations:
            self._destinations = self._reader.submit(self.book.contents).result()
        return self._destinations

    def with_translations(self, found: Iterable[str | None], notes: list[str]) -> "Document":
        """Give a copy, so that another tab and the pages already glossed are not affected."""
        pages, remaining = list[Page](), iter(found)
        for page in self.pages():
            records = [replace(record, translation=next(remaining)) for record in page.records]
            history = page.batch.records[: page.batch.history]
            pages.append(page._replace(batch=page.batch._replace(records=history + records)))
        other = copy.copy(self)
        other._pages, other.notes = pages, self.notes + notes
        return other

    def _read_page(self) -> None:
        with noting(self.notes):
            if self._failure:  # The reader cannot go on, and must not seem to have finished.
                raise self._failure
            try:
                self._pages += filter(None, [next(self._unread, None)])
            except Exception as error:
                self._failure = error
                raise


class Shelf:
    def __init__(self, language: str) -> None:
        self._language, self._lock = language, threading.Lock()
        self._documents = OrderedDict[str, Document]()

    def put(self, name: str, content: bytes, encoding: str | None) -> str:
        """The same file always gets the same key, under which a reader's place is remembered."""
        document = Document(Held(name, content), self._language, encoding)
        # A file that cannot be read is refused now.
        if not (records := document.page(1).records):
            raise InputError(f"{name} holds no text; check it, or open another file")
        file = Opened(Held(name, content), self._language, encoding)
        if not is_binary_document(file) and (other := find_format(name, file.rough_lines)):
            document.notes.append(
                f"{name} seems to be {other[0]}, but is read as prose; give plain text, or open "
                "the document itself"
            )
        elif found := find_markup("\n".join(record.text for record in records)):
            document.notes.append(
                f"{name} holds {found[0]}, such as “{found[1]:.40}”; markup is read as words, so "
                "give plain text, or open the document itself"
            )
        return self.keep(document, (name, encoding), content)

    def keep(self, document: Document, names: tuple[str | None, ...], content: bytes) -> str:
        """Give its key, which is made from what the document was made from."""
        digest = hashlib.sha256(repr(names).encode(errors="replace"))
        digest.update(content)
        with self._lock:
            self._documents[key := digest.hexdigest()[:24]] = document
            self._documents.move_to_end(key)
            while len(self._documents) > _KEPT:
                self._documents.popitem(last=False)
        return key

    def get(self, key: str) -> Document:
        with self._lock:
            if key not in self._documents:
                raise UnknownDocumentError("that document is not open; open it again")
            self._documents.move_to_end(key)
            return self._documents[key]


def _pages_of(
    file: Held, language: str, encoding: str | None, *, has_chapters: bool
) -> Iterator[Page]:
    records, history, size = list[Record](), 0, 0
    for record in file_sentences(Opened(file, language, encoding), language):
        # Many books mark a chapter only by starting a file, with no heading.
        starts_chapter = has_chapters and bool(records) and records[-1].document != record.document
        if size >= (_AT_CHAPTER if starts_chapter else _size_to_end_before(record, records[-1:])):
            yield Page(Batch(records, history=history), is_last=False)
            earlier = (records[n] for n in next_history([r.document for r in records]))
            records = [other for other in earlier if other.document == record.document]
            history, size = len(records), 0
        records.append(record)
        size += len(record.text)
    yield Page(Batch(records, history=history), is_last=True)


def _size_to_end_before(record: Record, before: list[Record]) -> int:
    place, last = record.place, before[0].place if before else None
    if not (place and last and place.starts_line) or last.heading:
        return _AT_SENTENCE
    return _AT_CHAPTER if place.heading in _CHAPTER_LEVELS else _AT_PARAGRAPH
