"""A word's questions laid out like Figure 2 of the flip-flop paper."""

from collections.abc import Sequence

from motjuste.core.report import Column, Report, Section
from motjuste.methods.brown.sites import SITES
from motjuste.methods.brown.store import Forest

_ROWS = 8
_LEAST_SHOWN = 0.02
_TENSE_WORDS = {
    "Person=1": "1st", "Person=2": "2nd", "Person=3": "3rd",
    "Number=Sing": "sing", "Number=Plur": "plur",
    "Tense=Pres": "present", "Tense=Past": "past", "Tense=Imp": "imperfect", "Tense=Fut": "future",
    "Mood=Cnd": "conditional", "Mood=Sub": "subjunctive", "Mood=Imp": "imperative", "Mood=Ind": "",
    "VerbForm=Inf": "infinitive", "VerbForm=Part": "participle", "VerbForm=Ger": "gerund",
    "VerbForm=Fin": "",
}  # fmt: skip


def name_value(site: str, value: str) -> str:
    if site != "tense":
        return value
    features = value.split("|")
    known = [word for feature, word in _TENSE_WORDS.items() if word and feature in features]
    return " ".join(known + [f for f in features if f not in _TENSE_WORDS]) or "finite"


def describe_tree(
    forest: Forest, node: int | None, translations: Sequence[str], path: str = ""
) -> Report:
    """A section for the node's question, then one for each question below it."""
    if node is None or not (site := forest.site(node)):
        return []
    children = forest.children(node)
    labels = [f"{path}{number}" for number in range(1, len(children) + 1)]
    answers = sorted(forest.answers(node), key=lambda pair: -pair[1].seen)
    informants, probabilities, fertilities = [], [], []
    for label, child in zip(labels, children, strict=True):
        heading = f"Sense {label}"
        values = [name_value(site, value) for value, answer in answers if answer.child == child]
        shown = values[:_ROWS] or ["(any other)"]
        informants.append(Column.of(heading, shown))
        shares = forest.distribution(child)
        ranked = sorted(zip(translations, shares, strict=False), key=lambda pair: -pair[1])
        probabilities.append(Column(heading, [p for p in ranked[:_ROWS] if p[1] >= _LEAST_SHOWN]))
        sizes = enumerate(shares[len(translations) :])
        fertilities.append(Column(heading, [(str(size), share) for size, share in sizes]))

    bits, held_out = forest.bits(node)
    facts = {
        "Informant": SITES[site].description,
        "Information": f"{bits:.3f} bits ({held_out:.3f} on held-out text)",
    }
    tables = {"Common informant values": informants, "Probabilities of translations": probabilities}
    if fertilities[0].rows:
        tables["Words generated"] = fertilities
    report = [Section(f"Question within sense {path[:-1]}" if path else "Question", facts, tables)]
    for label, child in zip(labels, children, strict=True):
        report += describe_tree(forest, child, translations, f"{label}.")
    return report
