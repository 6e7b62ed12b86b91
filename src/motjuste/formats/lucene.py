"""A translated query in Lucene's classic syntax, which Solr and Elasticsearch also read."""

from collections.abc import Sequence

from motjuste.core.choice import Choice
from motjuste.core.inert import inert

_MASS, _LEAST = 0.95, 0.02  # keep translations up to this much probability, if each has this much


def format_query(choices: Sequence[Choice]) -> str:
    """A group for each word, with probabilities as boosts. A word with no translation stays."""
    groups = []
    for choice in choices:
        terms, total = [], 0.0
        for rank, (translation, probability) in enumerate(choice.ranking):
            if probability is None:  # the method gives none: its choice, or else all alike
                terms += [_quoted(translation)] * (not rank or choice.translation is None)
            elif not rank or (total < _MASS and probability >= _LEAST):
                terms.append(f"{_quoted(translation)}^{max(probability, 0.001):.3f}")
                total += probability
        groups.append(f"({' OR '.join(terms or [_quoted(choice.word)])})")
    return " ".join(groups)


def _quoted(term: str) -> str:
    """Between quotation marks, only they and the backslash mean anything."""
    return '"' + inert(term).replace("\\", "\\\\").replace('"', '\\"') + '"'
