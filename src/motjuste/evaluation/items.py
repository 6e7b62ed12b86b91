"""Run methods on a file of labelled records, and compare them."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from motjuste._version import __version__
from motjuste.core import progress
from motjuste.core.errors import InputError
from motjuste.core.record import Record
from motjuste.evaluation import scores
from motjuste.evaluation.scores import Outcomes
from motjuste.model.contents import Contents
from motjuste.model.selection import Selector, analyse_records

log = logging.getLogger(__name__)

BASELINE = "frequency"


def evaluate(
    contents: Contents,
    batches: Iterable[Sequence[Record]],
    name: str,
    methods: Sequence[str] = (),
    *,
    options: Mapping[str, object] | None = None,
    min_probability: float = 0,
    seed: int = 0,
) -> dict[str, Any]:
    """The scores of `methods`, or of all that the model has, as JSON."""
    if not methods:
        usable = (m for m in contents.methods if contents.method(m).gives_probabilities)
        methods = (min_probability and list(usable)) or contents.methods
    selectors = {
        method: Selector(contents, method, options=options, min_probability=min_probability)
        for method in methods
    }
    baseline = {BASELINE: Selector(contents, BASELINE)} if BASELINE in contents.methods else {}
    outcomes = run_methods(contents, batches, name, selectors | baseline)
    tables = {
        method: scores.two_by_two(outcomes[method], outcomes[BASELINE])
        for method in selectors
        if baseline and method != BASELINE
    }
    summary = summarise({method: outcomes[method] for method in selectors}, seed)
    settings = {
        "motjuste": __version__,
        "confidence": scores.CONFIDENCE,
        "resamples": scores.RESAMPLES,
        "seed": seed,
        "min_probability": min_probability,
        "options": dict(options or {}),
    }
    return summary | {"against_frequency": tables, "settings": settings}


def run_methods(
    contents: Contents,
    batches: Iterable[Sequence[Record]],
    name: str,
    selectors: Mapping[str, Selector],
) -> dict[str, Outcomes]:
    records = [record for batch in batches for record in batch]
    marked = [(line, word) for line, record in enumerate(records) for word in record.words or ()]
    labelled = [n for n, (_, word) in enumerate(marked) if word.gold and any(word.gold.values())]
    if not labelled:
        raise InputError(
            f'{name} has no labelled words; give each word a "gold" like {{"make": 1}}'
        )
    if len(labelled) < len(marked):
        log.warning('%s: words without "gold", not scored: %d', name, len(marked) - len(labelled))
    golds = [marked[n][1].gold or {} for n in labelled]
    sentences = [marked[n][0] for n in labelled]

    outcomes = {}
    with progress.task("Evaluating", len(selectors) + 1) as advance:
        text = analyse_records(contents, records)
        advance(1)
        for method, selector in selectors.items():
            rows = zip(records, selector.select(records, text), strict=True)
            choices = [c.translation for record, row in rows if record.words for c in row]
            outcomes[method] = Outcomes.of([choices[n] for n in labelled], golds, sentences)
            advance(1)
    return outcomes


def summarise(outcomes: Mapping[str, Outcomes], seed: int) -> dict[str, Any]:
    totals = {method: outcome.resample(seed) for method, outcome in outcomes.items()}
    methods = {}
    for method, resampled in totals.items():
        found = {m: scores.estimate(scores.percentages(resampled, m)) for m in scores.MEASURES}
        methods[method] = {
            "words": len(outcomes[method].table),
            **{measure: value for measure, (value, _) in found.items()},
            "intervals": {measure: interval for measure, (_, interval) in found.items()},
        }
    comparisons = []
    for baseline, method in combinations(outcomes, 2):
        ours, theirs = (scores.percentages(totals[m], "accuracy") for m in (method, baseline))
        difference, interval = scores.estimate(ours - theirs)
        comparisons.append(
            {
                "method": method,
                "baseline": baseline,
                "accuracy_difference": difference,
                "interval": interval,
                "p_value": scores.p_value(ours - theirs),
            }
        )
    return {"methods": methods, "comparisons": comparisons}
