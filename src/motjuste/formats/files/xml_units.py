"""The units of an XML file, each parsed on its own, so that a broken one costs no other.

No unit can declare an entity, so nothing is ever expanded or fetched. Names keep their prefixes.
"""

import html.entities
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from motjuste.formats.files.stray_bytes import STRAY_BYTE, with_stray_bytes
from motjuste.formats.files.text import Opened
from motjuste.formats.files.xml import xml_text
from motjuste.formats.parallel.tally import Tally

_ROOTS = ("tmx", "xliff")
_UNITS = ("tu", "trans-unit", "unit")
_MARK = re.compile(
    rf"""<!--|-->|<(?P<closes>/?)(?:[\w.-]+:)?(?P<name>{"|".join((*_ROOTS, *_UNITS))}|file|group)"""
    r"""(?=[\s/>])(?:"[^"<]*"|'[^'<]*'|[^<>])*+>?"""
)
_ATTRIBUTE = re.compile(r"""\s([\w:.-]+)\s*=\s*(["'])(.*?)\2""")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w+));")
_WORD_HYPHENS = {"\x1e": "-", "\x1f": ""}  # Word's non-breaking and optional hyphens
_DEEPEST = 100


class Unit(NamedTuple):
    element: Element
    inherited: dict[str, str]  # The attributes of the root, the file and the groups around it.
    file_number: int


def name_of(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def named(elements: Iterable[Element], name: str) -> list[Element]:
    return [element for element in elements if name_of(element) == name]


def read_units(file: Opened, tally: Tally) -> Iterator[Unit]:
    around: list[dict[str, str]] = [{}]
    held: list[str] = []  # The unit so far.
    line, first_line, file_number, is_comment, is_whole = 1, 1, 0, False, False
    for text, mark in _marks(xml_text(file, with_stray_bytes(file))):
        name = mark["name"] if mark else None
        if held:
            held.append(text)
        line += text.count("\n")
        if mark is None:
            continue
        is_empty = mark[0].endswith("/>")
        if not held and (is_comment or name is None):
            is_comment = mark[0] == "<!--" or (is_comment and mark[0] != "-->")
        elif name in _UNITS and not mark["closes"]:
            if held:
                tally.reject("not valid XML", first_line)
            held, first_line = [] if is_empty else [mark[0]], line
        elif name in _UNITS:
            unit = _parsed("".join([*held, mark[0]]), tally, first_line if held else line)
            held = []
            if unit is not None:
                yield Unit(unit, around[-1], file_number)
        elif held:
            held.append(mark[0])
        elif mark["closes"]:
            around = around[:-1] or around
        elif not is_empty:
            attributes = {key: value for key, _, value in _ATTRIBUTE.findall(mark[0])}
            around.append(around[-1] | attributes)
            file_number += name == "file"
        if name in _ROOTS:
            is_whole = bool(mark["closes"]) or is_empty
        line += mark[0].count("\n")
    if held:
        tally.reject("not valid XML", first_line)
    if is_comment or not is_whole:
        tally.faults[f"the file is cut short at line {line}, so more may be missing"] = None


def _marks(texts: Iterable[str]) -> Iterator[tuple[str, re.Match[str] | None]]:
    """Each tag that matters here, with the text before it."""
    for text in _with_whole_tags(texts):
        done = 0
        for mark in _MARK.finditer(text):
            yield text[done : mark.start()], mark
            done = mark.end()
        yield text[done:], None


def _with_whole_tags(texts: Iterable[str]) -> Iterator[str]:
    held: list[str] = []
    for text in texts:
        if (cut := text.rfind("<")) >= 0:
            yield "".join([*held, text[:cut]])
            held, text = [], text[cut:]
        held.append(text)
    yield "".join(held)


def _parsed(text: str, tally: Tally, line: int) -> Element | None:
    if STRAY_BYTE.search(text):
        tally.reject("not valid UTF-8", line)
        return None
    try:
        try:
            unit = _tree(text)
        except expat.ExpatError:
            unit = _tree(_mended(text))
            tally.faults["control codes or HTML entities, which XML forbids, were replaced"] = None
    except expat.ExpatError as error:
        is_entity = expat.ErrorString(error.code) == expat.errors.XML_ERROR_UNDEFINED_ENTITY
        cause = "with an unknown entity" if is_entity else "not valid XML"
        tally.reject(cause, line + error.lineno - 1)
        return None
    if text.count("<") > _DEEPEST and _depth(unit) > _DEEPEST:
        tally.reject(f"nested to a depth of over {_DEEPEST}", line)
        return None
    return unit


def _tree(text: str) -> Element:
    """Without namespaces, since their declarations lie outside the unit."""
    parser, builder = expat.ParserCreate(), TreeBuilder()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(text, True)
    return builder.close()


def _depth(unit: Element) -> int:
    depth, level = 0, [unit]
    while level:
        depth, level = depth + 1, [child for element in level for child in element]
    return depth


def _mended(text: str) -> str:
    def allowed(reference: re.Match[str]) -> str:
        decimal, hexadecimal, name = reference.groups()
        if name:
            characters = html.entities.html5.get(f"{name};", "")
            return "".join(f"&#{ord(character)};" for character in characters) or reference[0]
        code = int(decimal) if decimal else int(hexadecimal, 16)
        is_forbidden = (code < 0x20 and code not in (9, 10, 13)) or code in (0xFFFE, 0xFFFF)
        return chr(code) if is_forbidden else reference[0]

    text = _REFERENCE.sub(allowed, text)
    return _CONTROL.sub(lambda control: _WORD_HYPHENS.get(control[0], " "), text)
