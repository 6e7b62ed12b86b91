"""What the workbench asks of a model and its overrides file. Results are plain JSON."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from motjuste.core.choice import Choice
from motjuste.core.defaults import MOST_RULES
from motjuste.core.errors import InputError, UsageError
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import is_word
from motjuste.exports.lexicon import export_lexicon, export_rules, lexicon
from motjuste.formats.documents.jsonl import answered
from motjuste.formats.files.access import StrPath
from motjuste.formats.files.encodings import check_encoding, decode
from motjuste.formats.files.text import split_lines
from motjuste.formats.tables.overrides import Override, OverridesFile
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch, read_input
from motjuste.selection.output import format_batches, usual_words
from motjuste.selection.overrides import Overrides
from motjuste.selection.selector import Selector, analyse_records

Json = dict[str, Any]
_EDITED = object()  # It equals no stamp, so the file is read again however coarse its clock is.


class Workbench:
    def __init__(self, contents: Contents, overrides: StrPath, encoding: str | None = None) -> None:
        check_encoding(encoding)
        self.lock = threading.Lock()  # analysers and the file take one call at a time
        self._contents = contents
        self._file = OverridesFile(overrides, contents.languages, encoding)
        self.overrides_path = self._file.path
        self._stamp: object = None
        self._overrides: Overrides | None = None
        self.select("a")  # a broken file is reported now, and the first reader does not wait

    def about(self) -> Json:
        contents = self._contents
        return {
            "source_language": contents.source.code,
            "target_language": contents.target.code,
            "methods": list(contents.methods),
            "stop_words": sorted(contents.knowledge.source.stop_words),
            "has_examples": "examples.keys" in contents.arrays,
            "overrides_file": self.overrides_path.name,
        }

    def select(self, text: str, words: str | None = None, **settings: Any) -> list[Json]:
        selector = self._selector(words=words or usual_words("jsonl"), **settings)
        batches = map(selector.select, self._batches(text))
        return [row for choices in batches for row in choices.as_json(explain=selector.explain)]

    def export_text(self, text: str, output: str, words: str | None, **settings: Any) -> bytes:
        selector = self._selector(words=words or usual_words(output), **settings)
        blocks = format_batches(selector, map(selector.select, self._batches(text)), output)
        return "".join(blocks).encode(errors="backslashreplace")

    def export_model(self, output: str) -> bytes:
        if output == "lrx":
            return b"".join(export_rules(self._contents, MOST_RULES, None, self._current()))
        return b"".join(export_lexicon(self._contents, output, 0, self._current()))

    def decode(self, data: bytes, encoding: str | None) -> str:
        check_encoding(encoding)
        pieces = decode([data], "the file", self._contents.source.code, encoding)
        try:
            return "\n".join(line for lines in split_lines(pieces) for line in lines)
        except InputError as error:  # the page has no --encoding
            raise InputError(f"{str(error).partition(';')[0]}; save it as UTF-8 text") from None

    def explain(self, sentences: Sequence[str], start: int, end: int) -> Json:
        """A word of the last sentence: its choice, what each method says, and the words near it."""
        contents, sentence = self._contents, sentences[-1]
        if not 0 <= start < end <= len(sentence):
            raise UsageError(
                "start and end mark nothing in the last sentence; count code points from 0"
            )
        records = [*(Record(line, "1", ()) for line in sentences[:-1]), Record(sentence, "1")]
        text = analyse_records(contents, records)

        def choice_by(selector: Selector, mark: MarkedWord) -> Choice:
            """Look among the words of the page first, since marks would hide their context."""
            for choice in selector.select(Batch(records, text))[-1]:
                runs = choice.parts or [(choice.start, choice.end)]
                if (mark.start, mark.end) in runs and mark.lemma in (None, choice.lemma):
                    return choice
            marked = [*records[:-1], replace(records[-1], words=[mark])]
            return selector.select(Batch(marked, text))[-1][0]

        def as_json(choice: Choice) -> Json:
            word: Json = answered(records[-1], [choice], explain=True)["words"][0]
            return word

        settings: Json = {"explain": True, "words": "all"}
        chosen = choice_by(self._selector(**settings), MarkedWord(start, end))
        # Every method is asked about the same word, even one that would not read it as a whole.
        same = MarkedWord(chosen.start, chosen.end, chosen.lemma, parts=chosen.parts)
        runs = chosen.parts or [(start, end)]
        usable = [
            m
            for m in contents.methods
            if text.heads is not None or not contents.method(m).needs_parse
        ]
        assert text.spans is not None
        near: dict[str, Json] = {}
        tokens = np.arange(*text.line_starts[-2:])
        for token in tokens[np.argsort(abs(text.spans[tokens, 0] - end), kind="stable")].tolist():
            lemma, (low, high) = text.reading(token).lemma, text.spans[token].tolist()
            if is_word(lemma) and all(high <= first or last <= low for first, last in runs):
                near.setdefault(lemma, {"lemma": lemma, "start": low, "end": high})
        return {
            "word": as_json(chosen),
            "methods": {
                m: as_json(choice_by(Selector(contents, m, **settings), same))
                for m in reversed(usable)
            },
            "near": [*near.values()],
        }

    def word(self, word: str) -> Json:
        lemma, report = self._contents.describe(word, target=False)
        key = self._contents.knowledge.source.folding.key(word)
        is_listed = bool(self._contents.knowledge.translations(key, "").candidates)
        entries = lexicon(self._contents, [key if is_listed else lemma], None)
        return {
            "lemma": key if is_listed else lemma,
            "translations": [[entry.target, entry.weight] for entry in entries],
            "sections": [asdict(section) for section in report],
        }

    def rules(self) -> list[Json]:
        current = self._current()
        return [rule._asdict() for rule in current.rules] if current else []

    def add(self, word: str, translation: str, near: str) -> list[Json]:
        self._file.add(Override(word, translation, near))
        self._stamp = _EDITED
        return self.rules()

    def remove(self, word: str, translation: str, near: str) -> list[Json]:
        self._file.remove(Override(word, translation, near))
        self._stamp = _EDITED
        return self.rules()

    def _selector(self, **settings: Any) -> Selector:
        return Selector(self._contents, overrides=self._current(), **settings)

    def _batches(self, text: str) -> Iterator[Batch]:
        lines = [line for batch in split_lines([text]) for line in batch]
        return read_input("text", [lines], "the text", self._contents.source.code)

    def _current(self) -> Overrides | None:
        """The file may also be edited by hand, at any time."""
        facts = self.overrides_path.stat() if self.overrides_path.exists() else None
        stamp = facts and (facts.st_ino, facts.st_mtime_ns, facts.st_size)
        if stamp != self._stamp:
            rules, name = self._file.read(quiet=self._stamp is not None), self.overrides_path.name
            self._overrides = Overrides(self._contents, rules, name) if rules else None
            self._stamp = stamp
        return self._overrides
