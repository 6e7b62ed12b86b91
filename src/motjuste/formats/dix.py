"""Apertium's bilingual dictionaries, as lt-comp reads them."""

import logging
from collections.abc import Iterator
from itertools import product

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.core.limits import MOST_CANDIDATES
from motjuste.core.vocabulary import tidy
from motjuste.formats.markup import Element, children, local_name, read_elements
from motjuste.formats.parts_of_speech import apertium_pos
from motjuste.formats.text import Opened

log = logging.getLogger(__name__)

_TAG = "\0"  # on both sides of a tag; XML holds no NUL
_PATTERN = "\1"  # stands for a regular expression
Pair = tuple[str, str]


def read_dix(file: Opened, *, invert: bool) -> Iterator[Entry]:
    """From left to right or, with `invert`, the other way, each with its own restrictions."""
    name, paradigms, patterns = file.name, dict[str, list[Pair]](), 0
    for element in read_elements(file, ("e",)):
        parent = element.getparent()
        is_paradigm = parent is not None and local_name(parent) == "pardef"
        own = paradigms.setdefault(parent.get("n", ""), []) if is_paradigm else []  # type: ignore[union-attr]
        if element.get("i") == "yes" or element.get("r") == ("LR" if invert else "RL"):
            continue
        own += _expand(element, paradigms, f"{name}, line {element.sourceline}")
        for pair in () if is_paradigm else own:
            (source, pos), (target, _) = map(_lemma, pair[::-1] if invert else pair)
            if _PATTERN in source + target:
                patterns += 1
            elif source and target:
                yield Entry(source, target, pos, weight=_weight(element))
    if patterns:
        log.info("%s: %d entries are regular expressions, and are not used", name, patterns)


def _expand(entry: Element, paradigms: dict[str, list[Pair]], where: str) -> list[Pair]:
    pairs = [("", "")]
    for part in entry:
        kind, ways = local_name(part), [(_PATTERN, _PATTERN)]
        if kind == "par":
            if part.get("n", "") not in paradigms:
                raise InputError(f"{where}: no paradigm {part.get('n')!r} above; define it first")
            ways = paradigms[part.get("n", "")]
        elif kind == "p":
            left, right = ("".join(map(_spelt, children(part, side))) for side in "lr")
            ways = [(left, right)]
        elif kind in ("i", "ig"):
            ways = [(_spelt(part),) * 2]
        if len(pairs) * len(ways) > MOST_CANDIDATES:
            raise InputError(
                f"{where}: its paradigms give over {MOST_CANDIDATES:,} pairs; split the entry"
            )
        pairs = [*dict.fromkeys((a + c, b + d) for (a, b), (c, d) in product(pairs, ways))]
    return pairs


def _spelt(element: Element) -> str:
    parts = [element.text or ""]
    for child in element:
        marks = {"b": " ", "j": " ", "s": f"{_TAG}{child.get('n', '')}{_TAG}"}
        parts += [marks.get(local_name(child)) or _spelt(child), child.tail or ""]
    return "".join(parts)


def _lemma(spelt: str) -> tuple[str, str]:
    """And its part of speech. An invariable part may follow the tags."""
    parts = spelt.split(_TAG)
    return tidy("".join(parts[::2])), apertium_pos(parts[1]) if len(parts) > 1 else ""


def _weight(entry: Element) -> float:
    """lttoolbox's weights are costs."""
    try:
        cost = float(entry.get("w", "0"))
    except ValueError:
        return 1
    return 1 / (1 + cost) if cost > 0 else 1
