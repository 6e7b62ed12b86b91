"""A translated query in Lucene's classic syntax, which Solr and Elasticsearch also read."""

from collections.abc import Callable, Sequence

from motjuste.core.choice import Choice
from motjuste.core.inert import inert
from motjuste.core.literals import is_literal
from motjuste.core.vocabulary import fold, is_word

_MASS, _LEAST = 0.95, 0.02  # keep translations up to this much probability, if each has this much


def format_query(choices: Sequence[Choice], is_content: Callable[[Choice], bool]) -> str:
    """A group for each word, with probabilities as boosts. A word with no translation stays."""
    has_small_letters = any(
        not choice.word.isupper() and is_word(choice.word) for choice in choices
    )
    groups = []
    for place, choice in enumerate(choices):
        # In "vitamine A" and "vol LA", capitals show that it is not the function word.
        is_code = has_small_letters and choice.word.isupper() and choice.word.isalpha()
        if is_literal(choice.word) or _has_number(choice.word) or is_content(choice):
            groups.append(_terms(choice))
        elif is_code and (place or len(choice.word) > 1):
            groups.append([_quoted(choice.word)])
    return " ".join(f"({' OR '.join(terms)})" for terms in groups or map(_terms, choices))


def _terms(choice: Choice) -> list[str]:
    terms, kept, total = [], [], 0.0
    for rank, (translation, probability) in enumerate(choice.ranking):
        if probability is None:  # The method gives none: its choice, or else all alike.
            is_kept, boost = not rank or choice.translation is None, ""
        else:
            is_kept = not rank or (total < _MASS and probability >= _LEAST)
            boost, total = f"^{max(probability, 0.001):.3f}", total + probability
        if is_kept and translation.strip():
            terms.append(_quoted(translation) + boost)
            kept.append(fold(translation))
    # Documents hold a number or a code as it is written, whatever it was aligned with.
    is_code = _has_number(choice.word) and " " not in choice.word
    if not terms or (is_code and fold(choice.word) not in kept):
        terms.insert(0, _quoted(choice.word))
    return terms


def _has_number(word: str) -> bool:
    return any(character.isnumeric() and not character.isalpha() for character in word)


def _quoted(term: str) -> str:
    """Between quotation marks, only they and the backslash mean anything."""
    return '"' + inert(term).replace("\\", "\\\\").replace('"', '\\"') + '"'
