"""Run methods on a file of labelled records, and compare them."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, islice
from typing import Any

from motjuste._version import __version__
from motjuste.analysis.analysers import SPACY
from motjuste.core.errors import InputError, UsageError
from motjuste.core.record import Record
from motjuste.evaluation import scores
from motjuste.evaluation.pseudo_words import run_pseudo_words
from motjuste.evaluation.scores import Judgements
from motjuste.evaluation.streams import FIRST, reference_of, run_streams
from motjuste.formats.apertium.stream import looks_like_stream
from motjuste.formats.documents.jsonl import read_records
from motjuste.formats.files.access import STANDARD_INPUT, StrPath, file_name
from motjuste.formats.files.text import read_batches, read_lines
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Corpus
from motjuste.runtime import progress
from motjuste.runtime.workers import core_count
from motjuste.selection.batches import Batch
from motjuste.selection.selector import Selector, analyse_records
from motjuste.training import inputs

log = logging.getLogger(__name__)

BASELINE = "frequency"


def evaluate(
    contents: Contents,
    path: StrPath,
    methods: Sequence[str],
    *,
    reference: StrPath | None,
    pseudo_words: bool,
    options: Mapping[str, object],
    min_probability: float,
    encoding: str | None,
    seed: int,
) -> dict[str, Any]:
    """The scores of `methods`, or of all that apply, as JSON."""
    if pseudo_words and (min_probability or reference):
        raise UsageError("pseudo-words take no minimum probability and no reference; drop that")
    name, language = file_name(path), contents.source.code
    text = _source_text(contents, path, encoding) if pseudo_words else None
    if reference is None and path != STANDARD_INPUT and not text:
        is_stream = looks_like_stream(islice(read_lines(path, language, encoding), 100))
        reference = reference_of(path) if is_stream else None
    is_parsed = text.heads is not None if text else contents.source.analyser.startswith(SPACY)
    methods = methods or [
        label
        for label in contents.methods
        if (contents.method(label).gives_probabilities or not min_probability)
        and not (contents.method(label).needs_links and pseudo_words)
        and ((is_parsed and reference is None) or not contents.method(label).needs_parse)
    ]
    baseline = [BASELINE] if BASELINE in contents.methods else []
    if text:
        chosen = {label: contents.method(label, options) for label in (*methods, *baseline)}
        judgements = run_pseudo_words(contents.knowledge, text, name, chosen, seed)
    else:
        selectors = {label: Selector(contents, label) for label in baseline} | {
            label: Selector(contents, label, options=options, min_probability=min_probability)
            for label in methods
        }
        if reference is None:
            batches = read_records(read_batches(path, language, encoding), name)
            judgements = run_methods(contents, batches, name, selectors)
        else:
            judgements = run_streams(contents, path, reference, selectors)
            methods, baseline = [FIRST, *methods], []
    settings = {
        "motjuste": __version__,
        "confidence": scores.CONFIDENCE,
        "resamples": scores.RESAMPLES,
        "resampled": "pseudo-words" if pseudo_words else "sentences",
        "seed": seed,
        "min_probability": min_probability,
        "options": dict(options),
    }
    tables = {
        label: scores.two_by_two(judgements[label], judgements[BASELINE])
        for label in methods
        if baseline and label != BASELINE
    }
    summary = summarise({label: judgements[label] for label in methods}, seed)
    if reference is not None:
        for found in summary["methods"].values():
            found["error_rate"] = round(100 - found["accuracy"], 2)
            ends = reversed(found["intervals"]["accuracy"])
            found["intervals"]["error_rate"] = [round(100 - end, 2) for end in ends]
    return summary | {"against_frequency": tables, "settings": settings}


def _source_text(contents: Contents, path: StrPath, encoding: str | None) -> Corpus:
    source = contents.source
    texts, cores = inputs.open_texts(path, source.code, inputs.Intake(encoding)), core_count(None)
    text = Corpus.join(inputs.analysed(part, source.analyser, source.code, cores) for part in texts)
    return contents.tagger.apply(text) if contents.tagger and not text.is_tagged else text


def run_methods(
    contents: Contents,
    batches: Iterable[Sequence[Record]],
    name: str,
    selectors: Mapping[str, Selector],
) -> dict[str, Judgements]:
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

    judgements = {}
    with progress.task("Evaluating", len(selectors) + 1) as advance:
        text = analyse_records(contents, records)
        advance(1)
        for method, selector in selectors.items():
            rows = zip(records, selector.select(Batch(records, text)), strict=True)
            choices = [choice for record, row in rows if record.words for choice in row]
            translations = [choices[n].translation for n in labelled]
            probabilities = [choices[n].probability for n in labelled]
            judgements[method] = Judgements.of(translations, golds, sentences, probabilities)
            advance(1)
    return judgements


def summarise(judgements: Mapping[str, Judgements], seed: int) -> dict[str, Any]:
    totals = {method: judged.resample(seed) for method, judged in judgements.items()}
    methods = {}
    for method, resampled in totals.items():
        found = {m: scores.estimate(scores.percentages(resampled, m)) for m in scores.MEASURES}
        methods[method] = {
            "words": len(judgements[method].table),
            **{measure: value for measure, (value, _) in found.items()},
            "calibration_error": scores.calibration_error(judgements[method]),
            "intervals": {measure: interval for measure, (_, interval) in found.items()},
        }
    comparisons = []
    for baseline, method in combinations(judgements, 2):
        ours, theirs = (scores.percentages(totals[m], "accuracy") for m in (method, baseline))
        difference, interval = scores.estimate(ours - theirs)
        comparisons.append(
            {
                "method": method,
                "baseline": baseline,
                "accuracy_difference": difference,
                "interval": interval,
                "p_value": scores.p_value(
                    ours - theirs, int(judgements[method].sentences.max()) + 1
                ),
            }
        )
    return {"methods": methods, "comparisons": comparisons}
