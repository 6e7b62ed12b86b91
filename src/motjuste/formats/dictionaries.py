"""Choose the reader for a dictionary file."""

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.formats.dictionary_table import read_table
from motjuste.formats.text import StrPath, file_name, read_lines


def read_dictionary(
    path: StrPath, languages: tuple[str, str], encoding: str | None, *, invert: bool
) -> list[Entry]:
    name, languages = file_name(path), languages[::-1] if invert else languages
    entries = list(read_table(list(read_lines(path, languages[0], encoding)), name, languages))
    if not entries:
        raise InputError(f"{name} holds no entries; give a dictionary that is not empty")
    return [entry.inverted() for entry in entries] if invert else entries
