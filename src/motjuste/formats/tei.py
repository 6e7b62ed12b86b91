"""Dictionaries in TEI, as FreeDict writes them."""

import logging
from collections.abc import Iterator

from motjuste.core.dictionary import Entry
from motjuste.formats.glosses import alternatives, split_notes
from motjuste.formats.markup import (
    Element,
    children,
    descendants,
    local_name,
    read_elements,
    text_of,
)
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

ROOTS = ("TEI", "TEI.2")
_TRANSLATIONS = ("trans", "translation", "translationEquivalent")


def read_tei(file: Opened) -> Iterator[Entry]:
    """Later translations in an entry weigh less."""
    unused = 0
    for entry in read_elements(file, ("entry",)):
        forms = [f for f in children(entry, "form") if f.get("type") not in ("infl", "inflected")]
        headwords = [text_of(orth) for form in forms for orth in children(form, "orth")]
        sources = [*filter(None, (split_notes(word)[0].strip() for word in headwords))]
        found = [*_translations(entry, "", "")]
        unused += not (sources and found)
        for rank, (target, pos, sense) in enumerate(found, 1):
            yield from (Entry(source, target, pos, sense, rank**-0.5) for source in sources)
    if unused:
        log.warning("%s: %d entries lack a headword or a translation", file.name, unused)


def _translations(element: Element, pos: str, sense: str) -> Iterator[tuple[str, str, str]]:
    """Examples, and their translations, are passed over."""
    for part in children(element, "gramGrp", "form"):
        tags = [e for e in descendants(part, "pos", "gram") if e.get("type", "pos") == "pos"]
        pos = next(filter(None, (universal_pos(text_of(tag)) for tag in tags)), pos)
    for child in element:
        if local_name(child) in ("sense", "hom"):
            yield from _translations(child, pos, child.get("n", sense))
        elif local_name(child) == "trans" or child.get("type") in _TRANSLATIONS:
            for quote in children(child, "quote", "tr", "form"):
                targets = alternatives(split_notes(text_of(quote))[0], is_phrase=True)
                yield from ((target, pos, sense) for target in targets if target)
