"""Whether text is in the language that it is said to be in, by its script and its words."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import regex

from motjuste.core.language import base_language
from motjuste.formats.parallel.inline_codes import Pair

SAMPLE = 200  # Pairs from the start of a file are enough to tell.
_FEWEST_WORDS = 12
_POOR_FIT, _GOOD_FIT, _CLEAR_LEAD = 0.5, 0.75, 0.3  # Shares of the words.
_WORD = regex.compile(r"\p{Ll}[\p{L}\p{M}]{2,30}|\p{Lu}[\p{Ll}\p{M}]{2,30}|\p{Lo}[\p{Lo}\p{M}]*")
_HAN = r"\p{Han}"
_LETTERS = {
    "Hans": _HAN,
    "Hant": _HAN,
    "Jpan": rf"{_HAN}\p{{Hiragana}}\p{{Katakana}}",
    "Kore": rf"{_HAN}\p{{Hangul}}",
}
# These have no one script that all their text is in.
_SEVERAL_SCRIPTS = ("az", "bs", "kk", "ks", "ku", "mn", "pa", "sd", "sr", "tt", "ug", "uz")


def are_swapped(pairs: Sequence[Pair], languages: tuple[str, str]) -> bool:
    """Each side fits the other's language, and one of them clearly does not fit its own."""
    sides, others = _sides(pairs), languages[::-1]
    is_misfit = any(map(_is_rather, sides, others, languages))
    return is_misfit and not any(map(_fits_poorly, sides, others))


def is_rather(texts: Sequence[str], language: str, *, than: str) -> bool:
    return _is_rather([word for text in texts for word in _WORD.findall(text)], language, than)


def doubtful_languages(pairs: Sequence[Pair], languages: tuple[str, str]) -> list[str]:
    sides = zip(_sides(pairs), languages, languages[::-1], strict=True)
    return [
        language
        for words, language, other in sides
        if _fits_poorly(words, language) or _is_rather(words, other, language)
    ]


def _sides(pairs: Sequence[Pair]) -> tuple[list[str], list[str]]:
    """Names and codes stand on both sides, and tell nothing."""
    return (
        [word for source, target in pairs for word in _WORD.findall(source) if word not in target],
        [word for source, target in pairs for word in _WORD.findall(target) if word not in source],
    )


def _fits_poorly(words: Sequence[str], language: str) -> bool:
    return len(words) >= _FEWEST_WORDS and _fit(words, language) < _POOR_FIT


def _is_rather(words: Sequence[str], language: str, than: str) -> bool:
    if len(words) < _FEWEST_WORDS or language == than:
        return False
    fit = _fit(words, than)
    return fit <= 1 - _CLEAR_LEAD and _fit(words, language) >= max(_GOOD_FIT, fit + _CLEAR_LEAD)


def _fit(words: Sequence[str], language: str) -> float:
    verdicts = [*map(word_test(base_language(language) or ""), words)]
    fitting, foreign = verdicts.count(True), verdicts.count(False)
    return fitting / (fitting + foreign) if fitting + foreign >= _FEWEST_WORDS else 1


@cache
def word_test(language: str) -> Callable[[str], bool | None]:
    """Whether a word may be of the language. Where nothing is known, any word may.

    An unknown word with a capital gives None, since a name tells nothing.
    """
    import simplemma
    from langcodes.data_dicts import LIKELY_SUBTAGS
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    likely = LIKELY_SUBTAGS.get(language)
    if not likely or language in _SEVERAL_SCRIPTS:
        return lambda word: True
    script = likely.split("-")[1]
    try:
        letter = regex.compile("[{}]".format(_LETTERS.get(script, rf"\p{{Script={script}}}")))
    except regex.error:
        return lambda word: True

    @lru_cache(maxsize=1 << 14)
    def may_be(word: str) -> bool | None:
        if not letter.match(word):
            return False
        if language not in SUPPORTED_LANGUAGES or simplemma.is_known(word, language):
            return True
        return None if word[0].isupper() else False

    return may_be
