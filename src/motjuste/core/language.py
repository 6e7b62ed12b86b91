"""Language codes."""

import re

from motjuste.core.errors import UsageError

UNDETERMINED = "und"


def language_code(code: str) -> str:
    """The standard code of a language: `fra`, `FR` and `fr-CA` all give `fr`."""
    import langcodes

    language = langcodes.Language.get(code).language if langcodes.tag_is_valid(code) else None
    if language is None:
        raise UsageError(
            f"unknown language {code!r}; give its ISO 639 code, such as fr or bre, "
            "or one of qaa to qtz for a language that has none"
        )
    return language


def base_language(tag: str | None) -> str | None:
    """The same for a tag in a file, which may be no language at all."""
    import langcodes

    try:
        return langcodes.Language.get((tag or "").strip().partition("@")[0]).language
    except ValueError:
        return None


def language_of_name(name: str) -> str | None:
    import langcodes

    try:
        return langcodes.find(name).language if len(name) < 60 else None
    except LookupError:
        return None


def named_language(heading: str, languages: tuple[str, str]) -> str | None:
    """Which of two languages a heading names: `FR`, `fr-CA`, `French (Canada)` or `Französisch`."""
    words = re.findall(r"[^\W\d_]+", heading)
    for name in (heading, *words) if len(words) <= 3 else ():
        code = base_language(name) if re.fullmatch(r"(?ai)[a-z]{2,3}([-_]\w+)*", name) else None
        if code is None and len(name) > 1:
            code = language_of_name(name)
        if code in languages:
            return code
    return None
