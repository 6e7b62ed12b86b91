"""The reasons for a sentence's decisions: their order, and the paper's Table 1."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from motjuste.methods.base import Reason
from motjuste.methods.dagan_itai.decision import Constraint, Decision, Propagation
from motjuste.methods.dagan_itai.sentence import Sentence

_SHOWN = 4  # alternatives in the text of a reason; its details have all that were ever seen


def explain_sentence(sentence: Sentence, state: Propagation) -> dict[int, list[Reason]]:
    """For each word: what decided it or why nothing did, then the counts of each of its tuples."""
    reasons: dict[int, list[Reason]] = defaultdict(list)
    for step, decision in enumerate(state.decisions, 1):
        for number in decision.chosen:
            reasons[number].append(_decided(sentence, number, decision, step, state))
    for number in sentence.numbers:
        constraints = [c for c in state.touching(number) if c.decides[c.words.index(number)]]
        if len(sentence.words[number].candidates) == 1:
            continue
        if number not in state.chosen:
            reasons[number].append(_undecided(sentence, constraints, state))
        reasons[number] += [_counts(sentence, number, constraint) for constraint in constraints]
    return reasons


def _name(sentence: Sentence, constraint: Constraint) -> str:
    first, second = (sentence.words[number].lemma for number in constraint.words)
    return f"({constraint.relation}: {first} {second})"


def _other_tokens(sentence: Sentence, number: int, constraint: Constraint) -> range:
    other = sentence.words[constraint.words[constraint.words[0] == number]]
    return range(other.first, other.end)


def _figures(decision: Decision) -> str:
    weight = decision.constraint.weight
    weighted = "" if weight == 1 else f"{weight:g} × "
    n1, n2 = round(decision.n1, 1), round(decision.n2, 1)
    return f"{weighted}B({n1:g}, {n2:g}) = {decision.bound:.3f}"


def _details(decision: Decision) -> dict[str, float]:
    return {"n1": decision.n1, "n2": decision.n2, "bound": round(decision.bound, 4)}


def _decided(
    sentence: Sentence, number: int, decision: Decision, step: int, state: Propagation
) -> Reason:
    name = _name(sentence, decision.constraint)
    details = {"step": step, **_details(decision)}
    return Reason(
        f"decision {step}, by {name}: {_figures(decision)} > θ = {state.theta:g}",
        _other_tokens(sentence, number, decision.constraint),
        details,
    )


def _undecided(sentence: Sentence, constraints: list[Constraint], state: Propagation) -> Reason:
    if not constraints:
        return Reason("no decision: it is in no tuple with a word that the model can translate")
    best = max(filter(None, map(state.assess, constraints)), key=lambda decision: decision.bound)
    if best.bound == -math.inf:
        return Reason("no decision: in each tuple the best alternatives tie, or were never seen")
    return Reason(
        f"no decision: the best tuple, {_name(sentence, best.constraint)}, "
        f"has {_figures(best)} ≤ θ = {state.theta:g}",
        details=_details(best),
    )


def _counts(sentence: Sentence, number: int, constraint: Constraint) -> Reason:
    labels = [
        sentence.words[word].candidates if decides else ("…",)
        for word, decides in zip(constraint.words, constraint.decides, strict=True)
    ]
    counts, evidence = constraint.counts.ravel(), constraint.evidence.ravel()
    order = np.argsort(-evidence, kind="stable")[: max(_SHOWN, np.count_nonzero(counts))]
    alternatives: list[list[Any]] = [
        [labels[0][cell // len(labels[1])], labels[1][cell % len(labels[1])], counts[cell].item()]
        for cell in order.tolist()
    ]
    shown = ", ".join(
        f"{a} {b} {count}" + (f" (as {evidence[cell]:.1f})" if evidence[cell] != count else "")
        for (a, b, count), cell in zip(alternatives[:_SHOWN], order, strict=False)
    )
    more = f", and {len(counts) - _SHOWN} more" if len(counts) > _SHOWN else ""
    return Reason(
        f"{_name(sentence, constraint)} {shown}{more}",
        _other_tokens(sentence, number, constraint),
        {"relation": constraint.relation, "alternatives": alternatives},
    )
