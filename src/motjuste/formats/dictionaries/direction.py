"""What a dictionary's name or title says of its languages, against what the user asked for."""

import logging
import re
from collections.abc import Iterator
from pathlib import PurePath

from motjuste.core.language import base_language, language_of_name, same_language
from motjuste.formats.files.remedies import remedies

log = logging.getLogger(__name__)

_CODES = re.compile(r"(?<![a-z])([a-z]{2,3})-([a-z]{2,3})\.\w+(?:\.(?:gz|xz|bz2|zst))?$")
_NAMES = re.compile(r"([^\W\d_]{4,}) ?[-–] ?([^\W\d_]{4,})")
_PUBLISHERS = ("freedict-", "apertium-")


def check_direction(name: str, languages: tuple[str, str], title: str = "") -> None:
    """`languages` are those that the file's two sides are being read as."""
    stated = [*_stated(PurePath(name).name, languages, title)]
    if stated and not any(_agree(pair, languages) for pair in stated):
        warn_of_languages(name, stated[0], languages)


def warn_of_languages(name: str, stated: tuple[str, str], languages: tuple[str, str]) -> None:
    is_reversed = _agree(stated[::-1], languages)
    log.warning(
        "%s says that it goes from %s to %s, but is read as going from %s to %s; %s",
        name, *stated, *languages,
        remedies().direction if is_reversed else "check -s and -t",
    )  # fmt: skip


def _stated(name: str, languages: tuple[str, str], title: str) -> Iterator[tuple[str, str]]:
    # Most short words are some language's code, so "new-old.tei" alone says nothing.
    if codes := _CODES.search(name):
        source, target = map(base_language, codes.groups())
        is_telling = name.startswith(_PUBLISHERS) or _agree((codes[2], codes[1]), languages)
        if source and target and is_telling:
            yield source, target
    if names := _NAMES.match(title.strip()):
        source, target = map(language_of_name, names.groups())
        if source and target:
            yield source, target


def _agree(stated: tuple[str, str], languages: tuple[str, str]) -> bool:
    return all(map(same_language, stated, languages))
