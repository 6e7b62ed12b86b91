"""What the workbench asks about an open document: its outline, its pages and its exports."""

from collections import Counter
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np

from motjuste.core.choice import Choice
from motjuste.core.glosses import is_doubtful, is_left_as_written, shown_translation
from motjuste.core.record import Record
from motjuste.formats.documents.jsonl import answered
from motjuste.formats.files.text import Opened
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch, sentence_batches
from motjuste.selection.choices import Choices
from motjuste.selection.difficulty import Familiar, Ranks
from motjuste.selection.output import entries_of, format_batches, glossed_book, usual_words
from motjuste.selection.overrides import Overrides
from motjuste.selection.selector import Selector
from motjuste.selection.translated.documents import in_turn
from motjuste.selection.words import Read
from motjuste.web.as_shown import ShownSelector, standing
from motjuste.web.outline import chapter_at, headings
from motjuste.web.shelf import Document
from motjuste.web.user_files import UserFiles

Json = dict[str, Any]

_KEPT_PAGES = 12
_HARD_WORDS = 60  # in a list, which is about what one can look through
_AS_SHOWN = "html", "epub", "anki", "words", "hints"


class Reading:
    def __init__(self, contents: Contents, files: UserFiles) -> None:
        self._contents, self._files, self.ranks = contents, files, Ranks(contents.knowledge)
        # Turning back, reloading and marking a word as known then cost the encoder nothing.
        self._glossed = lru_cache(_KEPT_PAGES)(self._gloss)

    def outline(self, document: Document) -> Json:
        return {
            "pages": sum(1 for _ in document.pages()),
            "headings": [heading._asdict() for heading in headings(document)],
            "notes": document.notes,
        }

    def page(self, document: Document, number: int) -> Json:
        """Every word has its choice, and what the page needs to decide whether to show that."""
        batch, is_last = document.page(number)
        (passage, found), choices = self._glossed(document, number, self._files.overrides())
        facts, sentences = standing((passage, found), self.ranks, self._known())._asdict(), []
        spelt = entries_of(self._contents).headword
        for line, (record, row) in zip(choices.shown, choices.with_records(), strict=True):
            assert record.place
            sentences.append(
                sentence := answered(record, row, explain=False) | record.place._asdict()
            )
            for word, fields, choice in zip(
                count(found.record_starts[line]), sentence["words"], row
            ):
                fields |= self._about(record, choice) | {"headword": spelt(record.text, choice)}
                fields |= {name: column.item(word) for name, column in facts.items()}
        context = [{"document": r.document, "text": r.text} for r in batch.records[: batch.history]]
        return {"sentences": sentences, "context": context, "is_last": is_last}

    def _gloss(
        self, document: Document, number: int, overrides: Overrides | None
    ) -> tuple[Read, Choices]:
        batch = document.page(number).batch
        selector = Selector(self._contents, overrides=overrides, words="all")
        passage, found = selector.read(batch)
        return (passage, found), selector.select_found(batch, passage, found)

    def _known(self) -> Familiar:
        return Familiar(self._contents.knowledge, 0, self._files.known(), quiet=True)

    def _about(self, record: Record, choice: Choice) -> Json:
        return {
            "gloss": shown_translation(choice),
            "is_doubtful": is_doubtful(choice),
            "needs_no_gloss": is_left_as_written(record.text, choice, self._contents.source.code),
        }

    def hard_words(self, document: Document, number: int, skip_common: int) -> Json:
        """List the words of a page's chapter that would be glossed, the most frequent first."""
        chapter = chapter_at(document, number)
        records = [record for page in chapter.pages for record in document.page(page).records]
        batch = Batch([r for r in records if r.place and r.place.block in chapter.blocks])
        selector = Selector(self._contents, overrides=self._files.overrides(), words="content")
        passage, found = selector.read(batch)
        facts = standing((passage, found), self.ranks, self._known())
        found = found.take(facts.is_hard(skip_common) & ~facts.is_known)
        lemmas = [word.lemma for word in found.words]
        counts, firsts = Counter(lemmas), {lemma: n for n, lemma in [*enumerate(lemmas)][::-1]}
        # Only a word's first place is glossed, which spares the encoder most of the chapter.
        asked = sorted(firsts[lemma] for lemma, _ in counts.most_common(_HARD_WORDS))
        is_asked = np.isin(np.arange(len(lemmas)), asked)
        choices = selector.select_found(batch, passage, found.take(is_asked))
        spelt = entries_of(self._contents).headword
        placed = ((record, choice) for record, row in choices.with_records() for choice in row)
        words = [
            {
                "lemma": spelt(place[0].text, place[1]),
                "count": counts[lemmas[n]],
                "gloss": about["gloss"],
            }
            for n, place in zip(asked, placed, strict=True)
            if not (about := self._about(*place))["needs_no_gloss"]
        ]
        return {
            "title": chapter.title,
            "pages": [chapter.pages[0], chapter.pages[-1]],
            "words": sorted(words, key=lambda word: -word["count"]),
            "more": len(counts) - len(asked),
        }

    def export(
        self,
        document: Document,
        output: str,
        words: str | None,
        *,
        notes: bool = False,
        **settings: Any,
    ) -> bytes:
        """What is made for a reader has the glosses that the screen has."""
        settings |= {"overrides": self._files.overrides(), "words": words or usual_words(output)}
        if output in _AS_SHOWN:
            selector: Selector = ShownSelector(
                self._contents, known=self._files.known(), **settings
            )
        else:
            selector = Selector(self._contents, **settings)
        records = [record for page in document.pages() for record in page.records]
        if output == "epub":
            # The book is read anew with its markup, and those sentences lack their translations.
            if any(record.translation for record in records):
                selector.translate = in_turn((r.text, r.translation) for r in records)
            file = Opened(document.file, self._contents.source.code, None)
            return glossed_book(selector, file, notes=notes)
        batches = sentence_batches(iter(records))
        blocks = format_batches(selector, selector.select_all(batches), output)
        return "".join(blocks).encode(errors="backslashreplace")
