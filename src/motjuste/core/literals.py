"""Literals: placeholders, addresses, paths, options and code, which no translation changes.

Where a spelling is also found in prose, it is prose: *et/ou*, *km/h*, *50%*, *file(s)*, *p.ex.*,
the *--Oui* of dialogue and the *_italics_* of plain text. A literal is still one in small letters,
so a lemma shows it as well as a form does.
"""

import re
from functools import cache
from itertools import chain

# The readers of memories and catalogues build on this verbose pattern.
PLACEHOLDER = r"""
    \{\{[\s\u2060]*[\w.]+[\s\u2060]*\}\} | \{[\s\u2060]*\$[\w.]+[\s\u2060]*\}  # Jinja and Fluent
    | [$%]?\{[\w.]*(?:[:!][^{}\s]*)?\}  # {1}, {ut1}, ${name}
    | (?<!\d)%[A-Z_]{2,}%?  # LibreOffice
    | (?<![\d%])%(?:\d+\$|\(\w+\))?(?!-[a-z])[-+\#0']*+[\d*]*+(?:\.[\d*]+)?
      (?:hh?|ll?|[Lzjt])?(?:s|[A-Za-z@](?![a-z]{2}))  # printf
    | (?<!\d)%[1-9](?!\d)  # Qt
"""
_ADDRESS = r"""
    (?:(?i:[a-z][a-z+]{1,9}://|www\.|mailto:))[^\s<>"«»“”]*[\w/=]
    | [\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+
"""
_NAME = r"\w++(?:[.+-]\w++)*+"
_STEP = rf"(?:\.?{_NAME}|\.\.|\*(?:\.\w+)?|%s|\$?\{{\w*\}})"  # one folder or file of a path
_VALUE = r"""(?:<[^<>\s]*>|[^\s<>()\[\]'"`«»“”’]*[\w/*}])"""
_OPENS = r"""(?<![^\s(\[{<|=/'"`«“‘„])(?<![\w,;:.!?]['"])"""
_ROOTS = "bin|boot|dev|etc|home|lib|mnt|opt|proc|root|run|sbin|srv|sys|tmp|usr|var"
_SUFFIXES = (
    "bak|bz2|c|cfg|com|conf|cpp|css|csv|deb|dll|docx?|edu|exe|gif|gov|gpg|gz|h|html?|ini|io|iso|"
    "jar|java|jpe?g|js|json|list|lock|log|md|mo|mp[34]|net|org|pdf|php|png|pot?|pptx?|py|rpm|sh|"
    "so|sql|svg|tar|tmp|toml|tsv|txt|xlsx?|xml|xz|ya?ml|zip"
)
_OPTION = rf"""
    (?:--[a-z][A-Za-z0-9]*+(?:[-_.][A-Za-z0-9]++)*+
    | -(?:[a-z]|[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ]{{1,4}}))  # "-I" and "-A" may open a speech
    (?!\w|['’]\w)(?:\[=[^\[\]\s]*\]|={_VALUE}?)?
"""
_LITERAL = rf"""
    (?<!\w)(?:
        {_ADDRESS}
        | (?:[A-Za-z]:|\\|%\w+%)(?:\\{_STEP})+\\?  # Windows
        | (?:~|(?<!\.)\.\.?|[A-Za-z]:|\$\w+)(?:/{_STEP})+/?
        | (?<![)\]/<%$€£.])(?:/{_STEP}(?:/{_STEP})+|/(?:{_ROOTS})\b)/?
        | {_OPENS}(?:{_OPTION})(?:,(?:{_OPTION}))* | {_OPENS}\.[a-z]{{2}}(?:{_NAME})?(?:/{_STEP})*
        | \$(?:[1-9](?![.,]?\w)|(?!(?:US|CAN?|AU|NZ)\b)[A-Za-z_][A-Za-z0-9_]*+(?!\w))
        | %%[A-Za-z]\b | %[A-Za-z_]{{3,}}+%? | (?:\*|%s)\.(?i:{_SUFFIXES})\b
        | (?<!\w[./+-])(?<!::|->)(?:
            /?(?:{_NAME}/)*+(?!\w\.\w\b)(?:\w++[.-])*\w++\.(?i:{_SUFFIXES})
                (?!\.?\w)(?:/{_STEP})*
            | (?:{_NAME}/){{2,}}+(?![\w(\[<])  # refs/heads/
            | (?a:[A-Za-z_]\w*+(?:(?:\.|::|->)\w++)*+\(\))
            | (?a:[A-Za-z]\w++(?:\.[a-z]\w++)*(?:\.[a-z]\w{{4}}|::\w)\w*+)(?!\w)
            | (?a:[A-Za-z][\w-]++)=(?:{_VALUE})
        )
        | (?![A-Z][a-z]+_in(?:nen)?\b)  # German writes "Lehrer_innen" for both genders.
            (?a:_{{0,2}}[A-Za-z][A-Za-z0-9]*+(?:_++[A-Za-z0-9]++)++_*(?:\.[a-z]\w*)*|__[a-z]+__)(?!\w)
    )
    | {PLACEHOLDER}
"""
# Every literal has one of these, and few words do. It is far quicker to look for.
_SIGN = re.compile(r"[-%${_/\\@=.(:](?:(?<=[%${_/\\@=])|(?<=\.)\w|(?<=-)(?<!\w-)|[):])")
# Chinese, Japanese and Korean put no space between a literal and the next word.
_UNSPACED = re.compile(r"[^\x00-\u2e7f]")


@cache
def _pattern() -> re.Pattern[str]:
    """It is compiled late, since most short texts never need it."""
    return re.compile(_LITERAL, re.VERBOSE)


def literal_spans(text: str) -> list[tuple[int, int]]:
    if not _SIGN.search(text):
        return []
    if not text.isascii():
        text = _UNSPACED.sub(" ", text)
    return [match.span() for match in _pattern().finditer(text)]


def without_literals(text: str) -> str:
    if not _SIGN.search(text):
        return text
    edges = [0, *chain.from_iterable(literal_spans(text)), len(text)]
    return "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def is_literal(text: str) -> bool:
    return literal_spans(text) == [(0, len(text))]
