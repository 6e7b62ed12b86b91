"""A user's glossaries as the translations that each term must have, and those that it must not."""

from collections.abc import Sequence
from typing import NamedTuple

from motjuste.core.folding import Folding
from motjuste.formats.dictionaries.reader import read_dictionary
from motjuste.formats.files.access import StrPath
from motjuste.formats.files.remedies import FOR_GLOSSARY, advising
from motjuste.resources.dictionary import Entry


class Rule(NamedTuple):
    allowed: list[str]  # The preferred one comes first.
    forbidden: list[str]


def read_termbase(
    paths: Sequence[StrPath], languages: tuple[str, str], encoding: str | None, columns: str | None
) -> dict[str, Rule]:
    allowed, forbidden = list[Entry](), list[Entry]()
    with advising(FOR_GLOSSARY):
        for path in paths:
            allowed += read_dictionary(
                path, languages, encoding, invert=False, columns=columns, forbidden=forbidden
            )
    key, spellings, rules = Folding(languages[0]).key, dict[str, str](), dict[str, Rule]()

    def rule_for(entry: Entry) -> Rule:
        term = spellings.setdefault(key(entry.source), entry.source)
        return rules.setdefault(term, Rule([], []))

    for entry in sorted(allowed, key=lambda entry: -entry.weight):
        if entry.target not in (rule := rule_for(entry)).allowed:
            rule.allowed.append(entry.target)
    # One sense of a term may forbid what another requires, and the text does not say which it has.
    for entry in forbidden:
        rule = rule_for(entry)
        if entry.target not in (*rule.allowed, *rule.forbidden):
            rule.forbidden.append(entry.target)
    return rules
