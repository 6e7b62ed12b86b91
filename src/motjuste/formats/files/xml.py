"""XML as a stream of elements without namespaces. Entities, DTDs and the network are off."""

import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

from lxml import etree

from motjuste.core.errors import InputError
from motjuste.core.vocabulary import tidy
from motjuste.formats.files.encodings import decode, is_encoding
from motjuste.formats.files.text import Opened

Element = etree._Element

LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_DECLARED = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)""")
_ROOT = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\])?\s*>)*+<(?:[\w.-]+:)?([\w.-]+)[\s/>]",
    re.DOTALL,
)


def root_name(start: str) -> str:
    """Name the root element of the document that begins so. It is empty if that is not XML."""
    match = _ROOT.match(start)
    return match[1] if match else ""


def children(element: Element, *names: str) -> list[Element]:
    return [*element.iterchildren(*names)]


def text_of(element: Element) -> str:
    return tidy("".join(map(str, element.itertext())))


def xml_text(file: Opened, decoded: Iterator[str] | None = None) -> Iterator[str]:
    """The decoded text, in pieces and without its declaration."""
    name, encoding, first = file.name, file.encoding, file.start
    declared = match[1].decode() if (match := _DECLARED.match(first)) else ""
    # Editors change the encoding and leave the declaration, so the bytes come first.
    hint = encoding or (
        declared if is_encoding(declared) and "utf" not in declared.lower() else None
    )
    texts = decoded or decode(file.blocks(), name, file.language, hint)
    start = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), next(texts, ""))
    if "<!ENTITY" in start:
        raise _entities(name, start.count("\n", 0, start.index("<!ENTITY")) + 1)
    return chain([start], texts)


def read_elements(file: Opened, names: Collection[str]) -> Iterator[Element]:
    """Yield each element with one of these names. It is emptied before the next comes."""
    name = file.name
    parser = etree.XMLPullParser(
        ("start", "end"), resolve_entities=False, no_network=True, load_dtd=False, huge_tree=False,
        remove_comments=True, remove_pis=True,
    )  # fmt: skip
    done: Element | None = None
    try:
        for text in chain(xml_text(file), [None]):
            parser.close() if text is None else parser.feed(text.encode())
            events: list[Any] = [*parser.read_events()]
            for event, element in events:
                if event == "start" and "}" in element.tag:
                    element.tag = element.tag.rpartition("}")[2]
            for event, element in events:
                if event == "end" and element.tag in names:
                    for entity in element.iter(etree.Entity):
                        raise _entities(name, entity.getparent().sourceline)
                    yield element
                    element.clear()
                    # Millions of empty elements would still fill memory.
                    if done is not None and (parent := done.getparent()) is not None:
                        parent.remove(done)
                    done = element
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? (use XML_PARSE_HUGE|line \d+, column).*", "", str(error.msg))
        raise InputError(
            f"{name}, line {error.lineno}: not valid XML ({cause}); correct it, or export it again"
        ) from None


def _entities(name: str, line: object) -> InputError:
    return InputError(
        f"{name}, line {line}: XML entities are not read, for safety; "
        "write the characters themselves"
    )
