"""Language codes."""

from motjuste.core.errors import UsageError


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
