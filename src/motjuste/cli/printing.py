"""What `select` does: input to output, batch by batch, and on all cores once there is much."""

import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import click

from motjuste.cli.choice_lines import format_choices
from motjuste.cli.flags import input_lines
from motjuste.cli.glossing_progress import glossing_progress
from motjuste.cli.interlinear import can_align, format_interlinear
from motjuste.cli.pauses import BeforeWaiting, widen_pipes, with_pauses
from motjuste.cli.terminal import write
from motjuste.core.errors import UsageError
from motjuste.core.record import Record
from motjuste.formats.apertium.stream import decode_exactly, encode_exactly, read_pieces
from motjuste.formats.documents.blocks import Block
from motjuste.formats.files.access import (
    STANDARD_INPUT,
    file_name,
    is_regular_file,
    read_blocks,
    write_file,
)
from motjuste.formats.files.text import Opened
from motjuste.runtime.forks import Forks
from motjuste.runtime.progress import Advance, unreported
from motjuste.selection.apertium.stream_sentences import Cut, cut_stream
from motjuste.selection.apertium.streams import Offers, Stretch
from motjuste.selection.batches import (
    Batch,
    block_sentences,
    document_batches,
    file_sentences,
    read_with_warnings,
    sentence_batches,
    warning_of_language,
)
from motjuste.selection.choices import Choices
from motjuste.selection.output import CONTINUOUS, format_batches, glossed_book, glossed_subtitles
from motjuste.selection.selector import Selector

Job = TypeVar("Job")

_STREAM_BLOCK = 1 << 21  # bytes, if so many have arrived; much work is once for each block
_MANY_SENTENCES = 200  # in a batch, for another process to take it


def _catalogue(file: Opened, language: str, side: str | None) -> Iterator[Batch] | None:
    """Each message is a document of its own. A file that is no catalogue gives None."""
    from motjuste.formats.parallel.catalogues import is_catalogue, read_side

    if is_catalogue(file):
        texts = enumerate(read_side(file, language, side))
        blocks = (Block(text, section=number) for number, (_, text) in texts)
        return sentence_batches(block_sentences(blocks, language))
    if side:
        raise UsageError(f"{file.name} is no PO or MO file, and so has no sides; drop --side")
    return None


class Printer:
    def __init__(
        self,
        selector: Selector,
        output: str,
        destination: str | None = None,
        *,
        force: bool = False,
        translation: str | None = None,
        why: bool = False,
    ) -> None:
        self._selector, self._output, self._destination = selector, output, destination
        self._force, self._translation, self._why = force, translation, why
        self._is_terminal = destination is None and sys.stdout.isatty()
        self._held: list[bytes] = []  # A file is written only once it is whole.
        self._reads_prose = self._reads_document = False

    def print_records(
        self,
        text: str | None,
        path: str | None,
        reads: str,
        wrapped: bool | None,
        side: str | None = None,
    ) -> None:
        language, encoding = self._selector.contents.source.code, self._selector.encoding
        languages = self._selector.contents.languages
        self._reads_prose = reads == "text"
        self._reads_document = text is None and (
            path is not None or not (sys.stdin and sys.stdin.isatty())
        )

        def batches(before_waiting: BeforeWaiting) -> Iterator[Batch]:
            if path is None:
                name, lines = input_lines(text, language, encoding, before_waiting)
            else:
                file = Opened(path, language, encoding)
                if reads == "text" and (
                    found := _catalogue(file, language, side) or document_batches(file, language)
                ):
                    return warning_of_language(found, file.name, languages)
                name, lines = file.name, file.batches()
            return read_with_warnings(reads, lines, name, languages, wrapped)

        if self._translation is not None:
            # The whole text is needed to pair it with its translation.
            whole = [*batches(None)]
            records = [r for batch in whole for r in batch.records[batch.history :]]
            self._pair(records, path if reads == "text" else None)
            self._print_whole(iter(whole))
        elif text is None and is_regular_file(STANDARD_INPUT if path is None else path):
            self._print_whole(batches(None))
        else:
            self._print_batches(batches, unreported)

    def _print_whole(self, batches: Iterator[Batch]) -> None:
        """On a terminal the glosses themselves show the progress, and a bar would garble them."""
        if self._is_terminal:
            self._print_batches(lambda _: batches, unreported)
            return
        with glossing_progress(batches) as (same, advance):
            self._print_batches(lambda _: same, advance)

    def _print_batches(
        self, read: Callable[[BeforeWaiting], Iterable[Batch]], advance: Advance
    ) -> None:
        def reported(choices: Choices) -> Choices:
            advance(choices.batch.new_records)
            return choices

        def formatted(jobs: Iterable[Batch]) -> Iterator[bytes]:
            chosen = self._selector.select_all(jobs)
            return self._formatted(map(reported, chosen) if self._works_alone else chosen)

        def handed_over(before_waiting: BeforeWaiting) -> Iterator[Batch]:
            """A fork cannot report, and so its batch counts as done once it is handed over."""
            for batch in read(before_waiting):
                yield batch
                advance(batch.new_records)

        jobs = read if self._works_alone else handed_over
        self._print(jobs, formatted, lambda batch: len(batch.records) >= _MANY_SENTENCES)

    def print_book(self, path: str, *, notes: bool = False) -> None:
        file = Opened(path, self._selector.contents.source.code, None)
        self._pair_file(path)
        self._write(glossed_book(self._selector, file, notes=notes))
        self._finish()

    def print_subtitles(self, path: str) -> None:
        file = Opened(path, self._selector.contents.source.code, self._selector.encoding)
        self._pair_file(path)
        self._write(glossed_subtitles(self._selector, file, self._output))
        self._finish()

    def _pair_file(self, path: str) -> None:
        if self._translation is not None:
            if path == STANDARD_INPUT:
                raise UsageError("with --translation, give the subtitles with --input")
            language = self._selector.contents.source.code
            file = Opened(path, language, self._selector.encoding)
            self._pair([*file_sentences(file, language)], path)

    def _pair(self, records: Sequence[Record], path: str | None) -> None:
        from motjuste.selection.translated.documents import paired_translation

        assert self._translation is not None
        self._selector.check_translatable()
        contents = self._selector.contents
        file = Opened(self._translation, contents.target.code, None)
        original = None
        # Subtitles are read once more for their times, which a pipe does not allow.
        if path is not None and path != STANDARD_INPUT and is_regular_file(path):
            original = Opened(path, contents.source.code, self._selector.encoding)
        self._selector.translate = paired_translation(contents, records, file, original)

    def filter_stream(self, text: str | None, path: str | None) -> None:
        path = STANDARD_INPUT if path is None else path
        name = file_name(path) if text is None else "TEXT"
        offers = Offers(self._selector.contents, name)
        is_traced = self._selector.explain and self._output == "apertium"  # as lrx-proc can be

        def cuts(before_waiting: BeforeWaiting) -> Iterator[Cut]:
            blocks = with_pauses(read_blocks(path, _STREAM_BLOCK), before_waiting)
            texts = decode_exactly(blocks) if text is None else [text, "\n"]
            return cut_stream(read_pieces(texts, name))

        def formatted(jobs: Iterable[Cut]) -> Iterator[bytes]:
            stretches = map(offers.stretch, jobs)
            if self._output == "apertium":
                return map(partial(self._narrowed, is_traced=is_traced), stretches)
            return self._formatted(map(self._selector.select_in, stretches))

        def is_large(cut: Cut) -> bool:
            """A cut that may bring a message stays here, so that it comes once and in its place."""
            return len(cut.documents) >= _MANY_SENTENCES and offers.has_judged and not is_traced

        widen_pipes()
        self._print(cuts, formatted, is_large)
        offers.finish()

    @property
    def _works_alone(self) -> bool:
        """The encoder has threads on all cores, and a copy of it would only take more memory."""
        selector = self._selector
        return self._output in CONTINUOUS or selector.uses_encoder or bool(selector.translate)

    def _print(
        self,
        read: Callable[[BeforeWaiting], Iterable[Job]],
        formatted: Callable[[Iterable[Job]], Iterable[bytes]],
        is_large: Callable[[Job], bool],
    ) -> None:
        """`read` is given what to do before it waits for input."""
        if self._works_alone:
            for block in formatted(read(None)):
                self._write(block)
        else:
            forks = Forks[Job, bytes](lambda job: b"".join(formatted([job])), self._write)
            forks.run(read(forks.finish), is_large)
        self._finish()

    def _finish(self) -> None:
        if self._destination is not None:
            write_file(self._destination, self._held, force=self._force)

    def _narrowed(self, stretch: Stretch, *, is_traced: bool) -> bytes:
        if is_traced:
            click.echo(self._as_text(self._selector.select_in(stretch)), nl=False, err=True)
        return encode_exactly(str(self._selector.narrowed(stretch)))

    def _formatted(self, batches: Iterable[Choices]) -> Iterator[bytes]:
        blocks: Iterator[str] = map(self._as_text, batches)
        if self._output != "text":
            blocks = format_batches(self._selector, batches, self._output)
        return (block.encode(errors="backslashreplace") for block in blocks)

    def _write(self, block: bytes) -> None:
        if self._destination is not None:
            self._held.append(block)
        elif self._output != "text":
            write(block)
        else:  # it is inert but for its colours, which a Windows console takes only as text
            click.echo(block.decode() if sys.stdout.isatty() else block, nl=False)

    def _as_text(self, choices: Choices) -> str:
        """A terminal shows more than a sentence as running text. All else gets a line a word."""
        is_terminal, language = self._is_terminal, self._selector.contents.source.code
        width = shutil.get_terminal_size().columns if is_terminal else 0
        is_prose = self._reads_prose and (self._reads_document or len(choices.shown) > 1)
        if is_terminal and is_prose and not self._selector.explain and can_align(choices):
            return "".join(f"{block}\n" for block in format_interlinear(choices, language, width))
        why = self._in_plain_words(choices) if self._why else []
        blocks = format_choices(choices, language, colour=is_terminal, width=width, why=why)
        return "".join(f"{blocks[number]}\n" for number in choices.shown)

    def _in_plain_words(self, choices: Choices) -> list[str]:
        from motjuste.plain_reasons import PlainReasons, as_text  # Its imports take time.

        reasons = PlainReasons(self._selector.contents)
        return [
            "" if reasons.is_obvious(choice) else as_text(reasons.of(choice, choices.batch, number))
            for number, row in enumerate(choices)
            for choice in row
        ]
