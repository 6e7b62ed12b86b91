"""The units of a TMX or XLIFF file, each parsed alone, so that a broken one costs no other.

No unit can declare an entity, so nothing is ever expanded or fetched.
Elements lose their prefixes, and attributes keep theirs.
"""

import html.entities
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from motjuste.core.inert import NOT_IN_XML
from motjuste.formats.files.summary import Summary
from motjuste.formats.files.text import STRAY_BYTE, Opened
from motjuste.formats.files.xml import xml_text

_ROOTS = ("tmx", "xliff")
_UNITS = ("tu", "trans-unit", "unit")
_MARK = re.compile(
    rf"""<!--|-->|<(?P<closes>/?)(?:[\w.-]+:)?(?P<name>{"|".join((*_ROOTS, *_UNITS))}|file|group)"""
    r"""(?=[\s/>])(?:"[^"<]*"|'[^'<]*'|[^<>])*+>?"""
)
_ATTRIBUTE = re.compile(r"""\s([\w:.-]+)\s*=\s*(["'])(.*?)\2""")
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w+));")
_WORD_HYPHENS = {"\x1e": "-", "\x1f": ""}  # Word's non-breaking and optional hyphens
_DEEPEST = 100


class TranslationUnit(NamedTuple):
    element: Element
    inherited: dict[str, str]  # The attributes of the root, the file and the groups around it.
    file_number: int


def read_units(file: Opened, summary: Summary) -> Iterator[TranslationUnit]:
    around: list[dict[str, str]] = [{}]
    held: list[str] = []  # The unit so far.
    line, first_line, file_number, is_comment, is_whole = 1, 1, 0, False, False
    for text, mark in _marks(xml_text(file, file.with_stray_bytes())):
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
                summary.reject("not valid XML", first_line)
            held, first_line = [] if is_empty else [mark[0]], line
        elif name in _UNITS:
            unit = _parsed("".join([*held, mark[0]]), summary, first_line if held else line)
            held = []
            if unit is not None:
                yield TranslationUnit(unit, around[-1], file_number)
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
        summary.reject("not valid XML", first_line)
    if is_comment or not is_whole:
        summary.note(f"the file is cut short at line {line}, so more may be missing")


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


def _parsed(text: str, summary: Summary, line: int) -> Element | None:
    if STRAY_BYTE.search(text):
        summary.reject("not valid UTF-8", line)
        return None
    try:
        try:
            unit = _tree(text)
        except expat.ExpatError:
            unit = _tree(_mended(text))
            summary.note("control codes or HTML entities, which XML forbids, were replaced")
    except expat.ExpatError as error:
        is_entity = expat.ErrorString(error.code) == expat.errors.XML_ERROR_UNDEFINED_ENTITY
        cause = "with an unknown entity" if is_entity else "not valid XML"
        summary.reject(cause, line + error.lineno - 1)
        return None
    if text.count("<") > _DEEPEST and _depth(unit) > _DEEPEST:
        summary.reject(f"nested to a depth of over {_DEEPEST}", line)
        return None
    return unit


def _tree(text: str) -> Element:
    """Namespaces are ignored, since their declarations lie outside the unit."""
    parser, builder = expat.ParserCreate(), TreeBuilder()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(text, True)
    for element in (root := builder.close()).iter():
        element.tag = element.tag.rpartition(":")[2]
    return root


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
    return NOT_IN_XML.sub(lambda control: _WORD_HYPHENS.get(control[0], " "), text)
