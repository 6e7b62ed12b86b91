"""How much a term weighs, by the status that its termbase gives it."""

import re
import unicodedata
from collections.abc import Mapping

PREFERRED, ADMITTED, DEPRECATED = 1.0, 0.5, 0.05

_STANDARD_CATEGORIES = ("administrativestatus", "normativeauthorization", "usagestatus")
# Tools name the field as they like, and some of these fields hold a stage of work instead.
_CATEGORY = re.compile(r".*(?:status|statut)|usage|termusage|temporalqualifier|normative\w+|estado")
# Each is matched at the start of a value's letters, since TBX adds "Term-admn-sts" to its own.
_VALUES = (
    (DEPRECATED, re.compile(
        "deprecat|supersed|notrecommend|nonrecommend|obsolet|forbid|prohibit|banned|blacklist"
        "|reject|donot|dont|notallowed|notapproved|notpermitted|nottobe|avoid|outdated|archaic"
        "|discourag|disallow|retired|nonterm|verboten|veraltet|abgelehnt|nicht|interdit"
        "|deconseill|aeviter|desuet|rejete|proscrit|desaconsej|vietat"
    )),
    (ADMITTED, re.compile(
        "admit|admis|allowed|accept|permit|tolera|tolere|notpreferred|nonpreferred|alternat"
        "|erlaubt|zugelassen|zulassig"
    )),
    (PREFERRED, re.compile(
        "prefer|recomm[ea]nd|standardi[sz]ed|legal|regulated|bevorzugt|vorzug|privilegi"
    )),
)  # fmt: skip
_YES = ("true", "yes", "1")


def term_statuses(facts: Mapping[str, str], unknown: dict[str, None]) -> set[float]:
    """The weights that a term's facts give it. Values that say nothing known join `unknown`."""
    weights = set()
    for category, value in facts.items():
        if value.lower() in _YES:  # A status may be a field of its own: forbidden, true.
            weights.add(_weight(category))
        elif _CATEGORY.fullmatch(category):
            weights.add(weight := _weight(value))
            if value and weight is None and category in _STANDARD_CATEGORIES:
                unknown[value] = None
    return {weight for weight in weights if weight is not None}


def _weight(status: str) -> float | None:
    letters = "".join(filter(str.isalpha, unicodedata.normalize("NFKD", status))).lower()
    return next((weight for weight, pattern in _VALUES if pattern.match(letters)), None)
