"""Glossed text as one HTML page, with no script and nothing to fetch."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from motjuste.core.choice import Choice
from motjuste.core.inert import inert
from motjuste.core.record import Record

DOUBTFUL = 0.7
_HEAD = """<!doctype html>
<html lang="{source}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Glossed text, {source} to {target}</title>
<style>
:root {{ color-scheme: light dark }}
body {{ font: 1.2rem/2.6 Georgia, serif; max-width: 46rem; margin: 2rem auto; padding: 0 1rem }}
ruby {{ ruby-align: center }}
rt {{ font: 0.7em system-ui, sans-serif; padding: 0 0.3em; color: light-dark(#17605a, #7fd4c9) }}
.doubtful rt {{ font-style: italic; color: light-dark(#9a4a00, #f3b562) }}
</style>
"""


def format_page(
    rows: Iterable[tuple[Record, Sequence[Choice]]], languages: tuple[str, str]
) -> Iterator[str]:
    """A paragraph for each document."""
    source, target = map(escape, languages)
    yield _HEAD.format(source=source, target=target)
    document: object = None
    for record, choices in rows:
        if document is None or record.document != document:
            yield '<p dir="auto">'
        document, parts, done = record.document, [], 0
        for choice in sorted(choices, key=lambda choice: choice.start):
            if choice.start >= done:
                parts += [_text(record.text[done : choice.start]), _glossed(choice, target)]
                done = choice.end
        yield "".join([*parts, _text(record.text[done:]), "\n"])
    yield "</html>\n"


def _glossed(choice: Choice, language: str) -> str:
    ranking = (
        word if share is None else f"{word} {share:.0%}" for word, share in choice.ranking[:5]
    )
    title = "&#10;".join(map(_text, [", ".join(ranking), *(e.reason for e in choice.evidence)]))
    is_doubtful = choice.translation is None or (choice.probability or 1) < DOUBTFUL
    style = ' class="doubtful"' * is_doubtful
    gloss = f'<rt lang="{language}" dir="auto">{_text(choice.translation or "?")}</rt>'
    return f'<ruby{style} title="{title}">{_text(choice.word)}{gloss}</ruby>'


def _text(text: str) -> str:
    return escape(inert(text))
