"""TermBase eXchange: ISO 30042 of 2008 and of 2019 are read, and the first is written."""

import logging
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape, quoteattr

from motjuste.core.dictionary import Entry
from motjuste.core.language import base_language
from motjuste.formats.markup import (
    LANGUAGE,
    Element,
    children,
    descendants,
    local_name,
    missing_languages,
    read_elements,
    text_of,
    writable,
)
from motjuste.formats.parts_of_speech import universal_pos
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

ROOTS = ("martif", "tbx")
_STATUS_WEIGHTS = {"admitted": 0.5, "deprecated": 0.05, "superseded": 0.05, "notrecommended": 0.05}
_POS_NAMES = {
    "NOUN": "noun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
    "PROPN": "properNoun",
}
_PROBABILITY = "Probability: "


def read_tbx(file: Opened, languages: tuple[str, str]) -> Iterator[Entry]:
    seen, whole, partial = set[str](), 0, 0
    for concept in read_elements(file, ("termEntry", "conceptEntry")):
        sides: list[list[tuple[str, str, float]]] = [[], []]
        sources, targets = sides
        for section in children(concept, "langSet", "langSec"):
            seen.add(tag := section.get(LANGUAGE) or section.get("lang") or "")
            for language, side in zip(languages, sides, strict=True):
                if base_language(tag) == language:
                    side += filter(None, map(_term, children(section, "tig", "ntig", "termSec")))
        whole, partial = whole + bool(sources and targets), partial + (not (sources and targets))
        for source, pos, _ in sources:
            yield from (Entry(source, t, pos or own, weight=weight) for t, own, weight in targets)
    if partial and not whole:
        raise missing_languages(file.name, languages, seen)
    if partial:
        log.warning("%s: %d concepts lack one of the two languages", file.name, partial)


def _term(group: Element) -> tuple[str, str, float] | None:
    """Its text, part of speech and weight."""
    facts = {e.get("type") or local_name(e): text_of(e) for e in group.iter()}
    status = (
        facts.get("administrativeStatus") or facts.get("normativeAuthorization") or ""
    ).lower()
    weight = next((w for name, w in _STATUS_WEIGHTS.items() if status.startswith(name)), 1.0)
    note = facts.get("note", "").removeprefix(_PROBABILITY)
    if note != facts.get("note") and note.isascii() and note.replace(".", "", 1).isdigit():
        weight = min(1, float(note))
    text = "".join(map(text_of, descendants(group, "term")[:1]))
    return (text, universal_pos(facts.get("partOfSpeech", "")), weight) if text else None


def format_tbx(entries: Iterable[Entry], languages: tuple[str, str]) -> Iterator[str]:
    """A concept for each entry, since two translations of a word are seldom synonyms."""
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="en">\n'
        "<martifHeader><fileDesc><sourceDesc><p>Exported by motjuste</p></sourceDesc></fileDesc>"
        "</martifHeader>\n<text><body>\n"
    )
    for number, entry in enumerate(entries, 1):
        pos = _POS_NAMES.get(entry.pos)
        notes = (
            f'<termNote type="partOfSpeech">{pos}</termNote>' if pos else "",
            f"<note>{_PROBABILITY}{entry.weight:.6f}</note>",
        )
        sets = (
            f"<langSet xml:lang={quoteattr(language)}>"
            f"<tig><term>{escape(writable(term))}</term>{note}</tig></langSet>"
            for language, term, note in zip(languages, entry[:2], notes, strict=True)
        )
        yield f'<termEntry id="c{number}">{"".join(sets)}</termEntry>\n'
    yield "</body></text>\n</martif>\n"
