"""Prepare a dictionary, once, so that it can be added to any model of its languages."""

import hashlib
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from motjuste._version import __version__
from motjuste.core.arrays import Arrays, nest, section
from motjuste.core.errors import InputError
from motjuste.formats.files.access import STANDARD_INPUT, Held, StrPath, file_name, reading
from motjuste.formats.files.remedies import FOR_ADDED_DICTIONARY, advising
from motjuste.formats.storage.cache import Stored, cached
from motjuste.methods.knowledge import AddedDictionary
from motjuste.model.contents import LanguageSettings
from motjuste.resources.dictionary import Dictionary, Entry
from motjuste.runtime import progress
from motjuste.statistics.phrases import PhraseFinder

log = logging.getLogger(__name__)

_RECIPE = 2  # A dictionary that was prepared by another recipe is prepared again.
_IN_SEVERAL_FILES = ".ifo", ".idx", ".syn", ".dict", ".dz", ".index"


class Step(NamedTuple):
    """One dictionary's part in the way from the source language to the target language."""

    path: StrPath
    languages: tuple[str, str]  # as the dictionary has them
    is_inverted: bool = False


class Route(NamedTuple):
    """It has one step or, through English, two."""

    name: str  # as messages and reasons give it
    steps: tuple[Step, ...]


def prepared(
    route: Route, source: LanguageSettings, target: LanguageSettings, folder: Path | None = None
) -> AddedDictionary:
    """It is kept in `folder`, or else in the cache, and is made anew if its files change."""
    places = [(str(Path(step.path).resolve()), *step[1:]) for step in route.steps]
    identity = repr([places, source.tag, target.tag, source.folding, source.analyser])
    digest = hashlib.sha256(identity.encode(errors="backslashreplace")).hexdigest()[:12]
    is_lasting = all(_is_lasting(step.path) for step in route.steps)
    stamps = [[*_stamps(step.path)] for step in route.steps if is_lasting]
    version = repr([__version__, _RECIPE, stamps])

    def make() -> Stored:
        with progress.task(f"Preparing {route.name}, once"), advising(FOR_ADDED_DICTIONARY):
            return {}, _arrays(route, source, target.tag)

    name = f"{source.tag}-{target.tag}-{digest}"
    _, arrays = cached("dictionaries", name, version, make, folder) if is_lasting else make()
    phrases = section("phrases", arrays)
    dictionary = Dictionary(section("dictionary", arrays))
    return AddedDictionary(route.name, dictionary, PhraseFinder(phrases) if phrases else None)


def _is_lasting(path: StrPath) -> bool:
    """A pipe, or a dictionary in memory, has other content each time."""
    is_named = path != STANDARD_INPUT and not isinstance(path, Held)
    return is_named and (Path(path).is_file() or Path(path).is_dir())


def _stamps(path: StrPath) -> Iterator[tuple[str, int, int]]:
    """StarDict, dictd and Yomitan keep a dictionary in several files."""
    given = Path(path)
    stem = given.name.partition(".")[0]
    with reading(file_name(path)):
        if given.is_dir():
            files = [*given.rglob("*")]
        elif given.name == "index.json":
            files = [*given.parent.iterdir()]
        elif given.suffix in _IN_SEVERAL_FILES:
            files = [file for file in given.parent.iterdir() if file.name.startswith(stem)]
        else:
            files = [given]
        for file in sorted(filter(Path.is_file, files)):
            yield file.name, file.stat().st_size, file.stat().st_mtime_ns


def _arrays(route: Route, source: LanguageSettings, target: str) -> Arrays:
    from motjuste.library.crossing import CROSSED, INVERTED
    from motjuste.methods.knowledge import Knowledge
    from motjuste.training.cached import bare_model
    from motjuste.training.dictionaries import check_match, merge_dictionaries, with_true_case
    from motjuste.training.everyday import everyday_counts
    from motjuste.training.phrases import source_phrase_finder
    from motjuste.training.traits import with_traits

    entries = entries_along(route)
    made = CROSSED if len(route.steps) > 1 else INVERTED * route.steps[0].is_inverted
    words = bare_model(source.tag, target).knowledge
    check_match(route.name, entries, words.source, words.target)
    entries = [e for e in with_true_case(entries, words.source.folding) if e.source.strip()]
    dictionary = merge_dictionaries([entries], words.source)
    phrases = source_phrase_finder(dictionary, [entries], source)
    knowledge = Knowledge(words.source, words.target, None, dictionary)
    dictionary = with_traits(knowledge, entries, everyday_counts(words.target), made)
    return nest("dictionary", dictionary.arrays) | nest(
        "phrases", phrases.arrays if phrases else {}
    )


def entries_along(route: Route) -> list[Entry]:
    from motjuste.formats.dictionaries.reader import read_dictionary
    from motjuste.library.crossing import crossed, inverted

    def read(step: Step) -> list[Entry]:
        entries = read_dictionary(step.path, step.languages, None, invert=False)
        return [*inverted(entries)] if step.is_inverted else entries

    first, *onward = map(read, route.steps)
    if not (entries := [*crossed(first, onward[0])] if onward else first):
        raise InputError(f"{route.name} gives no translations; its dictionaries share no words")
    return entries
