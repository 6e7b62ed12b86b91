"""Choose the reader for a dictionary file."""

import gc
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from motjuste.core.errors import InputError, NotTextError, UnreadableError
from motjuste.core.limits import MOST_CANDIDATES
from motjuste.formats.apertium.lexical_units import read_stream
from motjuste.formats.apertium.stream import looks_like_stream
from motjuste.formats.dictionaries import tbx, tei
from motjuste.formats.dictionaries.bundles import (
    STARDICT,
    YOMITAN,
    Bundle,
    bundles_in_tar,
    is_tar,
    sorted_out,
    with_siblings,
)
from motjuste.formats.dictionaries.cedict import looks_like_cedict, read_cedict
from motjuste.formats.dictionaries.dictd.reader import read_dictd
from motjuste.formats.dictionaries.dix import read_dix
from motjuste.formats.dictionaries.edict import looks_like_edict, read_edict
from motjuste.formats.dictionaries.other_formats import refuse_other_file, refuse_other_folder
from motjuste.formats.dictionaries.stardict.reader import read_stardict
from motjuste.formats.dictionaries.table import read_table
from motjuste.formats.dictionaries.wiktionary import looks_like_wiktionary, read_wiktionary
from motjuste.formats.dictionaries.yomitan import read_yomitan
from motjuste.formats.files.access import Held, StrPath, file_name, files_in
from motjuste.formats.files.encodings import telling_language
from motjuste.formats.files.remedies import remedies
from motjuste.formats.files.text import Opened
from motjuste.formats.files.xml import root_name
from motjuste.formats.tables.rows import read_tables
from motjuste.resources.dictionary import Entry

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class HeldEntries(Held):
    """A dictionary that the caller has in memory, and that so needs no reading."""

    entries: Sequence[Entry] = field(repr=False)


def read_dictionary(
    path: StrPath,
    languages: tuple[str, str],
    encoding: str | None,
    *,
    invert: bool,
    columns: str | None = None,
    forbidden: list[Entry] | None = None,
) -> list[Entry]:
    """`path` may be a folder or an archive of dictionaries, or any one file of a dictionary.

    The translations that a termbase forbids are added to `forbidden`, if that is given.
    """
    name = file_name(path)
    if isinstance(path, HeldEntries):
        entries = [entry.inverted() if invert else entry for entry in path.entries]
    else:
        with _without_collection():
            entries = _Reading(languages, encoding, columns, invert, forbidden).entries_in(path)
    if not (entries or forbidden):
        raise InputError(
            f"{name} holds no entries from {languages[0]} to {languages[1]}; check that it is "
            f"not empty, and if it goes from {languages[1]} to {languages[0]}, "
            + remedies().direction
        )
    counts = Counter(entry.source for entry in entries)
    for word in (word for word, count in counts.items() if count > MOST_CANDIDATES):
        if len({entry.target for entry in entries if entry.source == word}) > MOST_CANDIDATES:
            raise InputError(
                f"{name} gives {word!r} over {MOST_CANDIDATES:,} translations; "
                f"check that the first column holds the source words, or {remedies().columns}"
            )
    return entries


@contextmanager
def _without_collection() -> Iterator[None]:
    """Python would search millions of entries for cycles again and again, and they have none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass(frozen=True)
class _Reading:
    wanted: tuple[str, str]
    encoding: str | None
    columns: str | None
    invert: bool
    forbidden: list[Entry] | None

    @property
    def languages(self) -> tuple[str, str]:
        """Give them in the order that the file has them."""
        return (self.wanted[1], self.wanted[0]) if self.invert else self.wanted

    def entries_in(self, path: StrPath) -> list[Entry]:
        files = files_in(path)
        refuse_other_folder(file_name(path), files)
        bundles, rest = sorted_out(
            with_siblings(path) if files == [path] else files, file_name(path)
        )
        # An earlier file's entries come first, so all are read in the order of their names.
        order = {file_name(file): number for number, file in enumerate(files)}
        parts: list[tuple[str, Bundle | StrPath]] = [(bundle.name, bundle) for bundle in bundles]
        parts += ((file_name(file), file) for file in rest)
        entries: list[Entry] = []
        for name, part in sorted(parts, key=lambda named: order.get(named[0], 0)):
            try:
                if isinstance(part, Bundle):
                    entries += self._bundled(part)
                elif part != path and isinstance(part, Path) and part.suffix.lower() == ".zip":
                    entries += self.entries_in(part)
                else:
                    entries += self._single(part)
            except NotTextError as error:
                if len(parts) == 1:
                    raise
                is_named = isinstance(error, UnreadableError)
                log.warning("%s", error if is_named else f"{name} is not text, and is not used")
        return entries

    def _bundled(self, bundle: Bundle) -> Iterable[Entry]:
        if bundle.kind == STARDICT:
            return self._turned(read_stardict(bundle, self.languages, self.encoding))
        if bundle.kind == YOMITAN:
            return self._turned(read_yomitan(bundle, self.languages))
        return self._turned(read_dictd(bundle, self.languages))

    def _single(self, path: StrPath) -> Iterable[Entry]:
        languages = self.languages
        file = Opened(path, telling_language(languages), self.encoding)
        if is_tar(file):
            return chain.from_iterable(map(self._bundled, bundles_in_tar(file)))
        refuse_other_file(file)
        root = root_name(file.rough_start)
        entries: Iterable[Entry]
        if root == "dictionary":
            return read_dix(file, languages, invert=self.invert)
        if root in tbx.ROOTS:
            return tbx.read_tbx(file, self.wanted, self.forbidden)
        if root in tei.ROOTS:
            entries = tei.read_tei(file, languages)
        elif file.rough_start.lstrip().startswith("<?xml"):
            raise InputError(
                f"{file.name} is XML, but not TBX, TEI or .dix; export it as one of those"
            )
        elif looks_like_wiktionary(file.rough_start) or file.suffix in (".json", ".jsonl"):
            entries = read_wiktionary(file, languages)
        elif not file.is_workbook and looks_like_stream(file.rough_lines):
            entries = read_stream(file.stream_lines(), file.name)[1]
        elif not file.is_workbook and looks_like_cedict(file.rough_lines):
            entries = read_cedict(file.lines(), file.name, languages)
        elif not file.is_workbook and looks_like_edict(file.rough_lines):
            entries = read_edict(file.lines(), file.name, languages)
        else:
            entries = read_table(
                read_tables(file), file.name, languages, self.columns, self.forbidden
            )
        return self._turned(entries)

    def _turned(self, entries: Iterable[Entry]) -> Iterable[Entry]:
        return map(Entry.inverted, entries) if self.invert else entries
