"""What the workbench asks of a model and its overrides file. Results are plain JSON."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from motjuste.core.defaults import MOST_RULES
from motjuste.core.errors import InputError
from motjuste.exports.lexicon import export_lexicon, export_rules
from motjuste.formats.files.access import Held, StrPath
from motjuste.formats.files.encodings import check_encoding
from motjuste.formats.files.text import Opened, split_lines
from motjuste.formats.tables.overrides import Override
from motjuste.lookup import LookUp
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch, file_text, read_input
from motjuste.selection.output import format_batches, usual_words
from motjuste.selection.selector import Selector
from motjuste.web.reading import Reading
from motjuste.web.shelf import Shelf
from motjuste.web.translations import translated
from motjuste.web.user_files import UserFiles
from motjuste.web.words.explaining import explain
from motjuste.web.words.places import Places
from motjuste.web.words.search import search

Json = dict[str, Any]


class Workbench:
    """Its methods may run side by side, so that a long request holds up no other."""

    def __init__(
        self, contents: Contents, overrides: StrPath, known: StrPath, encoding: str | None = None
    ) -> None:
        check_encoding(encoding)
        self._contents, self._look_up = contents, LookUp(contents)
        self.files = UserFiles(contents, overrides, known, encoding)
        self.shelf, self.reading = Shelf(contents.source.code), Reading(contents, self.files)
        self.places = Places(contents, self.files)
        self.select("a", "all")  # All is loaded now, and the first reader does not wait.
        self._has_ranks = self.reading.ranks.are_known

    def about(self) -> Json:
        contents = self._contents
        return {
            "source_language": contents.source.code,
            "target_language": contents.target.code,
            "methods": list(contents.methods),
            "stop_words": sorted(contents.knowledge.source.stop_words),
            "has_examples": "examples.keys" in contents.arrays,
            "overrides_file": self.files.overrides_file.path.name,
            "known_file": self.files.known_file.path.name,
            "has_ranks": self._has_ranks,
        }

    def select(self, text: str, words: str | None = None, **settings: Any) -> list[Json]:
        selector = self._selector(words=words or usual_words("jsonl"), **settings)
        batches = selector.select_all(self._batches(text))
        return [row for choices in batches for row in choices.as_json(explain=selector.explain)]

    def export_text(self, text: str, output: str, words: str | None, **settings: Any) -> bytes:
        selector = self._selector(words=words or usual_words(output), **settings)
        blocks = format_batches(selector, selector.select_all(self._batches(text)), output)
        return "".join(blocks).encode(errors="backslashreplace")

    def export_model(self, output: str) -> bytes:
        if output == "lrx":
            return b"".join(export_rules(self._contents, MOST_RULES, None, self.files.overrides()))
        return b"".join(export_lexicon(self._contents, output, 0, self.files.overrides()))

    def decode(self, data: bytes, encoding: str | None) -> str:
        with _without_options():
            return file_text(Opened(Held("the file", data), self._contents.source.code, encoding))

    def open(self, name: str, data: bytes, encoding: str | None) -> str:
        with _without_options():
            return self.shelf.put(name, data, encoding)

    def add_translation(self, key: str, name: str, data: bytes) -> Json:
        with _without_options():
            document = translated(self._contents, self.shelf.get(key), Held(name, data))
        found = [record.translation for page in document.pages() for record in page.records]
        return {
            "key": self.shelf.keep(document, (key, "with", name), data),
            "sentences": len(found),
            "translated": sum(map(bool, found)),
        }

    def explain(
        self, sentences: Sequence[str], start: int, end: int, translation: str | None = None
    ) -> Json:
        overrides, span = self.files.overrides(), (start, end)
        return explain(self._contents, self._look_up, overrides, sentences, span, translation)

    def word(self, word: str) -> Json:
        return search(self._contents, self._look_up, word, self.files.rules())

    def rules(self) -> list[Json]:
        return [rule._asdict() for rule in self.files.rules()]

    def corrections(self) -> Json:
        knowledge, rules = self._contents.knowledge, self.rules()
        has_lexicon = knowledge.lexicon or knowledge.dictionary or rules
        formats = ["xlsx", "tsv", "tbx", "json"] if has_lexicon else []
        return {
            "rules": rules,
            "known": self.files.known(),
            "faults": self.files.faults(),
            "lexicon_formats": formats + ["lrx"] * ("combined" in self._contents.methods),
        }

    def change_rule(self, word: str, translation: str, near: str, *, is_added: bool) -> list[Json]:
        rules = [Override(word, translation, near)]
        self.files.change(add=rules if is_added else (), remove=() if is_added else rules)
        return self.rules()

    def change_known(self, word: str, *, is_added: bool) -> list[str]:
        self.files.change(know=[word] if is_added else (), forget=() if is_added else [word])
        return self.files.known()

    def _selector(self, **settings: Any) -> Selector:
        return Selector(self._contents, overrides=self.files.overrides(), **settings)

    def _batches(self, text: str) -> Iterator[Batch]:
        lines = [line for batch in split_lines([text]) for line in batch]
        return read_input("text", [lines], "the text", self._contents.source.code)


@contextmanager
def _without_options() -> Iterator[None]:
    """The page has no --encoding."""
    try:
        yield
    except InputError as error:
        if "--encoding" not in str(error):
            raise
        raise InputError(f"{str(error).partition(';')[0]}; save it as UTF-8 text") from None
