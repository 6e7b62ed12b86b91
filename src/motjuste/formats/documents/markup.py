"""Signs that text to translate holds markup. Prose with < or & in it shows none of them."""

import re
from collections.abc import Sequence
from html.entities import html5

from motjuste.formats.apertium.stream import looks_like_stream
from motjuste.formats.documents.conllu import looks_like_conllu

_SIGNS = {
    "subtitle timings or codes": re.compile(
        r"--> +\d+:\d\d[:.,]\d|\{\\(?:an?\d|[biu][01]|pos\()|Dialogue: \d+,\d+:\d\d"
    ),
    "HTML or XML tags": re.compile(
        r"""<(?:/[A-Za-z][\w:.-]*+>|[A-Za-z][\w:.-]*+(?:\ ?/>|\s+[\w:-]++=["'])
        |(?i:br|hr|p|li|div|html|body|!doctype\ \w+[^<>]*)>|!--|\?xml\s)""",
        re.VERBOSE,
    ),
    "LaTeX or RTF commands": re.compile(
        r"\\(?:rtf1|(?:begin|documentclass|(?:sub)*section|emph|text(?:bf|it)|cite|footnote)[{\[])"
    ),
    "Markdown": re.compile(
        r"\]\((?:https?://|\.{0,2}/)[^\s()]*+\)|```|\*(?<!\w\*)\*\w[^*\n]{1,80}\w\*\*"
    ),
    "wiki or forum codes": re.compile(r"\[(?:/(?:[biu]|url|quote)\]|\[[^\[\]|]+\|[^\[\]]+\]\])"),
}
_ENTITY = re.compile(r"&(?:#\d+;|#[xX][0-9A-Fa-f]+;|(\w++;))")
_JSON_OBJECT = re.compile(r'\s*+\{\s*+"[^"]*+"\s*+:')
_TELLING_LINES = 200


def find_format(name: str, lines: Sequence[str]) -> tuple[str, str] | None:
    """If a file that begins so is no prose, say what it is, and give its value of --from."""
    start = lines[:_TELLING_LINES]
    if _JSON_OBJECT.match(next(filter(str.strip, start), "")):
        return "JSON Lines", "jsonl"
    if looks_like_conllu(name, start):
        return "CoNLL-U", "conllu"
    return ("an Apertium stream", "apertium") if looks_like_stream(start) else None


def find_markup(text: str) -> tuple[str, str] | None:
    """Give the name of the first markup found, and a piece of it."""
    for name, sign in _SIGNS.items():
        if found := sign.search(text):
            return name, found[0]
    entities = (found for found in _ENTITY.finditer(text) if not found[1] or found[1] in html5)
    return next((("HTML entities", found[0]) for found in entities), None)
