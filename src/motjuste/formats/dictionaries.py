"""Choose the reader for a dictionary file."""

from pathlib import Path

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.formats.dictd import read_dictd
from motjuste.formats.dictionary_table import read_table
from motjuste.formats.edict import looks_like_edict, read_edict
from motjuste.formats.text import StrPath, file_name, read_lines


def read_dictionary(
    path: StrPath, languages: tuple[str, str], encoding: str | None, *, invert: bool
) -> list[Entry]:
    name, languages = file_name(path), languages[::-1] if invert else languages
    if Path(path).suffix == ".index":
        entries = list(read_dictd(Path(path)))
    else:
        # English is ASCII, so it is the other language that shows the code page.
        lines = list(read_lines(path, languages[languages[0] == "en"], encoding))
        is_edict = looks_like_edict(lines)
        entries = list(read_edict(lines, name) if is_edict else read_table(lines, name, languages))
    if not entries:
        raise InputError(f"{name} holds no entries; give a dictionary that is not empty")
    return [entry.inverted() for entry in entries] if invert else entries
