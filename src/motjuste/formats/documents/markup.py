"""Signs that text to translate holds markup. Prose with < or & in it shows none of them."""

import re
from html.entities import html5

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


def find_markup(text: str) -> tuple[str, str] | None:
    """Give the name of the first markup found, and a piece of it."""
    for name, sign in _SIGNS.items():
        if found := sign.search(text):
            return name, found[0]
    entities = (found for found in _ENTITY.finditer(text) if not found[1] or found[1] in html5)
    return next((("HTML entities", found[0]) for found in entities), None)
