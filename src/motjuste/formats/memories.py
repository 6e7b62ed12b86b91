"""Translation memories as pairs of text: TMX 1.4, XLIFF 1.2 and XLIFF 2."""

import logging
from collections import Counter
from collections.abc import Iterator

from motjuste.core.language import base_language
from motjuste.core.vocabulary import tidy
from motjuste.formats.markup import (
    LANGUAGE,
    Element,
    children,
    descendants,
    local_name,
    missing_languages,
    read_elements,
)
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

Pair = tuple[str, str]
# Inline elements that stand for the original format's codes. A placeholder parts words.
_PAIRED_CODES = ("bpt", "ept", "bx", "ex", "sc", "ec", "sm", "em")
_PLACEHOLDERS = ("ph", "it", "ut", "x", "cp")
_UNFINISHED = ("new", "needs-translation")


def _segment(element: Element) -> str:
    parts = [element.text or ""]
    for child in element:
        name, is_deleted = local_name(child), child.get("mtype") == "x-sdl-deleted"
        is_code = name in _PAIRED_CODES or is_deleted
        own = " " if name in _PLACEHOLDERS else "" if is_code else _segment(child)
        parts += [own, child.tail or ""]
    return "".join(parts)


def read_tmx(file: Opened, languages: tuple[str, str]) -> Iterator[Pair]:
    seen, counts = set[str](), Counter[bool]()
    for unit in read_elements(file, ("tu",)):
        texts: dict[str | None, str] = {}
        for variant in children(unit, "tuv"):
            seen.add(tag := variant.get(LANGUAGE) or variant.get("lang") or "")
            if text := tidy(" ".join(map(_segment, children(variant, "seg")))):
                texts.setdefault(base_language(tag), text)
        is_whole = all(language in texts for language in languages)
        counts[is_whole] += 1
        if is_whole:
            yield texts[languages[0]], texts[languages[1]]
    _report(file.name, counts, languages, seen)


def read_xliff(file: Opened, languages: tuple[str, str]) -> Iterator[Pair]:
    """Either direction will do. Each of its files is a document."""
    seen, counts = set[str](), Counter[bool]()
    for unit in read_elements(file, ("trans-unit", "segment", "file")):
        if local_name(unit) == "file":
            yield "", ""
            continue
        sources, targets = children(unit, "source")[:1], children(unit, "target")[:1]
        tags = [
            next(filter(None, (e.get(n) for e in (*own, *unit.iterancestors()) for n in names)), "")
            for own, names in (
                (sources, ("source-language", "srcLang", LANGUAGE)),
                (targets, ("target-language", "trgLang", LANGUAGE)),
            )
        ]
        seen.update(tags)
        codes = [*map(base_language, tags)]
        steps = [
            s
            for s in (1, -1)
            if all(c in (None, w) for c, w in zip(codes, languages[::s], strict=True))
        ]
        pairs = []
        if steps and sources and targets and targets[0].get("state") not in _UNFINISHED:
            pairs = [pair for pair in _segments(unit, sources[0], targets[0]) if all(pair)]
        if unit.get("state") == "initial":  # its target may be a mere copy
            pairs = [pair for pair in pairs if pair[0] != pair[1]]
        counts[bool(pairs)] += 1
        yield from (pair if steps[0] == 1 else (pair[1], pair[0]) for pair in pairs)
    _report(file.name, counts, languages, seen)


def _segments(unit: Element, source: Element, target: Element) -> list[Pair]:
    """XLIFF 1.2 may mark the sentences of a unit on both sides."""
    ours, theirs = (
        {m.get("mid"): m for e in own for m in descendants(e, "mrk") if m.get("mtype") == "seg"}
        for own in (children(unit, "seg-source"), [target])
    )
    is_marked = ours and ours.keys() == theirs.keys()
    pairs = [(ours[mid], theirs[mid]) for mid in ours] if is_marked else [(source, target)]
    return [(tidy(_segment(left)), tidy(_segment(right))) for left, right in pairs]


def _report(name: str, counts: Counter[bool], languages: tuple[str, str], seen: set[str]) -> None:
    if not counts[True]:
        raise missing_languages(name, languages, seen)
    if counts[False]:
        log.warning(
            "%s: %s units lack text in one of the two languages", name, f"{counts[False]:,}"
        )
