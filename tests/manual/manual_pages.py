"""Read a Markdown page: its fenced blocks, its links and its anchors."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from markdown_it import MarkdownIt


class Block(NamedTuple):
    language: str
    text: str
    line: int
    output: str | None  # that of a text block which follows directly


class Step(NamedTuple):
    command: str
    output: list[str]


def _tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def blocks(page):
    tokens = _tokens(page)
    for token, following in pairwise([*tokens, None]):
        if token.type == "fence":
            has_output = following and following.type == "fence" and following.info == "text"
            output = following.content if has_output else None
            yield Block(token.info.strip(), token.content, token.map[0] + 1, output)


# A command goes on after a backslash or a pipe, and to the end of a here-document.
_COMMAND = re.compile(
    r"""^\$ (.*(?<!<)<<-? ?['"]?(\w+)['"]?.*\n(?:.*\n)*?\2|(?:.*[\\|]\n)*.*)\n""", re.MULTILINE
)


def steps(block):
    """Split a console block into its commands, each with the output that is shown for it."""
    _, *parts = _COMMAND.split(block.text)
    return [Step(c, out.splitlines()) for c, out in zip(parts[::3], parts[2::3], strict=True)]


def _attributes(tokens, *names):
    """Give their values in Markdown's own links and images, and in any HTML."""
    for token in tokens:
        yield from filter(None, map(token.attrGet, names))
        if token.type.startswith("html"):
            yield from re.findall(rf'\b(?:{"|".join(names)})="([^"]*)"', token.content)
        yield from _attributes(token.children or (), *names)


def links(page):
    return [*_attributes(_tokens(page), "href", "src")]


def anchors(page):
    """Name the headings as GitHub does."""
    tokens, seen = _tokens(page), Counter()
    found = {*_attributes(tokens, "id", "name")}
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(t.content for t in heading.children if t.type in ("text", "code_inline"))
            name = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            found.add(f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return found
