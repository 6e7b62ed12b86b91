"""XML as a stream of elements, with entities, DTDs and the network off."""

import re
from collections.abc import Collection, Iterator
from itertools import chain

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
# XML cannot hold these at all, not even escaped.
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def root_name(start: str) -> str:
    """Of the document that begins so; empty if it is not XML."""
    match = _ROOT.match(start)
    return match[1] if match else ""


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, *names: str) -> list[Element]:
    return [child for child in element if local_name(child) in names]


def descendants(element: Element, *names: str) -> list[Element]:
    return [found for found in element.iter() if local_name(found) in names]


def text_of(element: Element) -> str:
    return tidy("".join(map(str, element.itertext())))


def writable(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)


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
    """Each element with one of these local names. It is emptied once the next is asked for."""
    name = file.name
    parser = etree.XMLPullParser(
        ("end",), resolve_entities=False, no_network=True, load_dtd=False, huge_tree=False,
        remove_comments=True, remove_pis=True,
    )  # fmt: skip
    done: Element | None = None
    try:
        for text in chain(xml_text(file), [None]):
            parser.close() if text is None else parser.feed(text.encode())
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                if local_name(element) in names:
                    for entity in element.iter(etree.Entity):
                        raise _entities(name, entity.getparent().sourceline)  # type: ignore[union-attr]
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


def missing_languages(name: str, languages: tuple[str, str], seen: Collection[str]) -> InputError:
    found = ", ".join(sorted(filter(None, seen))[:20]) or "none"
    return InputError(
        f"{name} has nothing in both {' and '.join(languages)} (its languages: {found}); "
        "check -s and -t, and that it is translated"
    )


def _entities(name: str, line: object) -> InputError:
    return InputError(
        f"{name}, line {line}: XML entities are not read, for safety; "
        "write the characters themselves"
    )
