"""A corpus stored after analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from motjuste.core.arrays import Array, Arrays, nest, pack_strings, section, unpack_strings
from motjuste.formats.files.access import StrPath
from motjuste.formats.storage.folder import FolderFormat
from motjuste.resources.corpus import Corpus, Reading
from motjuste.resources.dictionary import Dictionary, Entry

PREPARED = FolderFormat(
    "prepared corpus", "corpus.json", version=1, command="prepare", versions_without_checksum=(1,)
)

_READING_FIELDS = ("form", "lemma", "pos", "features", "relation")
_STRUCTURE = ("tokens", "sentence_starts", "line_starts", "document_starts")


@dataclass(frozen=True)
class Prepared:
    corpus: Corpus
    language: str
    analyser: str
    entries: Sequence[Entry] = ()  # the dictionary that a bilingual stream showed


def is_prepared(path: StrPath) -> bool:
    """A damaged corpus counts too, so that opening it reports the damage."""
    return PREPARED.holds(path) or any(Path(path).glob("arrays-*/tokens.npy"))


def corpus_arrays(corpus: Corpus) -> dict[str, Array]:
    arrays = {name: getattr(corpus, name) for name in _STRUCTURE}
    for field in _READING_FIELDS:
        arrays[f"readings.{field}"] = pack_strings(getattr(r, field) for r in corpus.readings)
    return arrays if corpus.heads is None else arrays | {"heads": corpus.heads}


def corpus_of(arrays: Arrays) -> Corpus:
    fields = [unpack_strings(arrays[f"readings.{field}"]) for field in _READING_FIELDS]
    if len({*map(len, fields)}) > 1:
        raise ValueError("its arrays do not fit each other")
    return Corpus(
        readings=list(map(Reading, *fields)),
        heads=arrays.get("heads"),
        lines=None,
        **{name: arrays[name] for name in _STRUCTURE},
    )


def write_prepared(path: StrPath, prepared: Prepared, *, force: bool) -> None:
    arrays = corpus_arrays(prepared.corpus)
    if prepared.entries:
        arrays |= nest("dictionary", Dictionary.of(prepared.entries).arrays)
    settings = {"language": prepared.language, "analyser": prepared.analyser}
    PREPARED.write(path, settings, arrays, force=force)


def read_prepared(path: StrPath) -> Prepared:
    with PREPARED.read(path) as (settings, arrays):
        corpus, stored = corpus_of(arrays), section("dictionary", arrays)
        _check(corpus)
        entries = list(Dictionary(stored)) if stored else []
        return Prepared(corpus, settings["language"], settings["analyser"], entries)


def _check(corpus: Corpus) -> None:
    """Training's kernels trust these arrays, and anyone can compute a checksum."""
    size = len(corpus.tokens)
    ends = (
        (corpus.sentence_starts, size),
        (corpus.line_starts, size),
        (corpus.document_starts, corpus.line_count),
    )
    is_sound = all(at[0] == 0 and at[-1] == end and (at[:-1] <= at[1:]).all() for at, end in ends)
    if not (is_sound and 0 <= corpus.tokens.min() <= corpus.tokens.max() < len(corpus.readings)):
        raise ValueError("its arrays do not fit each other")
