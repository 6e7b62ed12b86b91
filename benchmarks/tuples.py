"""Dagan and Itai's method: its options on and off, two plots, and a check of the tuples."""

import lzma
from collections import Counter
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from common import argument_parser, print_table, with_interval
from conditions import prepared, trained

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.evaluation.items import run_methods, summarise
from motjuste.formats.documents import conllu
from motjuste.formats.documents.jsonl import read_records
from motjuste.formats.files.text import read_batches
from motjuste.formats.storage.prepared import Prepared, read_prepared, write_prepared
from motjuste.methods.dagan_itai.relations import CLASS_OF, CLASSES
from motjuste.methods.dagan_itai.tuples import TupleOptions
from motjuste.model.contents import Contents
from motjuste.resources.corpus import Corpus
from motjuste.selection.selector import Selector
from motjuste.statistics.syntax import extract_tuples

SWITCHES = ("weights", "specific", "local", "similar", "context", "shared", "partial")
THETAS = (-0.2, 0, 0.1, 0.2, 0.4, 0.7, 1.0, 1.5, 2.0)
FRACTIONS = (64, 16, 4)
METHODS = ("tuples", "window")


def measure(data: Path, model: Path, runs: dict[str, tuple[str, dict[str, object]]]) -> dict:
    """All the runs over one parse of the items."""
    contents, items = Contents.open(model), data / "items" / "hansard.fr-en.jsonl"
    selectors = {
        label: Selector(contents, method, options={f"{method}.{k}": v for k, v in options.items()})
        for label, (method, options) in runs.items()
    }
    outcomes = run_methods(contents, read_records(read_batches(items), ""), "", selectors)
    return {label: summarise({"": found}, 0)["methods"][""] for label, found in outcomes.items()}


def tuples_by_offset(text: Corpus) -> set[tuple[str, int, int, int]]:
    found = extract_tuples(text)
    lines = text.line_starts.searchsorted(found.heads, "right")
    places = zip(lines, text.spans[found.heads, 0], text.spans[found.dependents, 0], strict=True)
    return {(CLASS_OF[r], *place) for r, place in zip(found.relations, places, strict=True)}


def check_extraction(data: Path, analysers: dict[str, str]) -> None:
    """spaCy's tuples against those of the same sentences' gold trees."""
    rows = [["Language", "Class", "Gold tuples", "Precision", "Recall"]]
    for language, analyser in analysers.items():
        lines = lzma.decompress((data / f"conllu/pud.{language}.conllu.xz").read_bytes()).decode()
        sentences = [s for batch in conllu.read_sentences([lines.split("\n")], "") for s in batch]
        texts = [sentence.text for sentence in sentences]
        gold = tuples_by_offset(conllu.to_corpus(sentences))
        found = tuples_by_offset(analyse(load_analyser(analyser, language), texts, spans=True))
        both, gold, found = (Counter(t[0] for t in group) for group in (gold & found, gold, found))
        for name in CLASSES:
            rates = (f"{100 * both[name] / total[name]:.0f}" for total in (found, gold))
            rows.append([language, name, f"{gold[name]:,}", *rates])
    print_table(rows)


def plot(by_theta: dict, by_size: dict[int, dict], path: Path) -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    for method, colour in zip(METHODS, ("C0", "C1"), strict=True):
        runs = [by_theta[f"{method} {theta}"] for theta in THETAS]
        points = [(run["applicability"], run["precision"]) for run in runs]
        left.plot(*zip(*points, strict=True), "o-", color=colour, label=method)
        for theta, point in zip(THETAS, points, strict=True):
            left.annotate(f"{theta:g}", point, (3, 4), textcoords="offset points", fontsize=7)
        for name, style in (("precision", "o-"), ("applicability", "s--")):
            values = [runs[method][name] for runs in by_size.values()]
            right.plot(list(by_size), values, style, color=colour, label=f"{method}, {name}")
    left.set(xlabel="applicability (%)", ylabel="precision (%)", title="As θ moves")
    right.set(xlabel="target tokens", ylabel="%", xscale="log", title="As the corpus grows")
    for axes in (left, right):
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(path, dpi=90, metadata={"Software": None})


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--french", default="fr_core_news_sm", help="a spaCy pipeline")
    parser.add_argument("--english", default="en_core_web_sm", help="a spaCy pipeline")
    arguments = parser.parse_args()
    data, work = arguments.data, arguments.work
    analysers = {"fr": f"spacy:{arguments.french}", "en": f"spacy:{arguments.english}"}
    inputs = ["-s", "fr", "-t", "en", "--dictionary", data / "dictionaries" / "fr-en.tsv"]
    inputs += ["--source-analyser", analysers["fr"], "--method", "tuples", "--method", "window"]
    parsed = prepared(data, work, "hansard-b", "en", analysers["en"])
    model, _ = trained(work, "fr-en-parsed", [*inputs, "--target-text", parsed])

    off = dict.fromkeys(SWITCHES, False)
    runs = {f"`{method}`": (method, {}) for method in METHODS}
    runs["`window`, as published"] = (
        "window",
        dict.fromkeys(("weights", "shared", "partial"), False),
    )
    runs["`tuples`, as published"] = "tuples", off
    for name in SWITCHES:
        runs[f"as published, `{name}=on`"] = "tuples", off | {name: True}
    for name in SWITCHES:
        other = not getattr(TupleOptions(), name)
        runs[f"defaults, `{name}={'on' if other else 'off'}`"] = "tuples", {name: other}
    thetas = {f"{m} {theta}": (m, {"theta": theta}) for m in METHODS for theta in THETAS}
    results = measure(data, model, runs | thetas)
    measures = ("applicability", "precision")
    cells = ([label, *(with_interval(results[label], m) for m in measures)] for label in runs)
    print_table([["Method", "Applicability", "Precision"], *cells])

    whole, by_size = read_prepared(parsed), {}
    for fraction in FRACTIONS:
        part = whole.corpus.take_sentences(np.arange(len(whole.corpus.sentence_starts) // fraction))
        folder = work / f"parsed-part-{fraction}"
        write_prepared(folder, Prepared(part, whole.language, whole.analyser), force=True)
        small, _ = trained(work, f"fr-en-parsed-{fraction}", [*inputs, "--target-text", folder])
        by_size[len(part.tokens)] = measure(data, small, {m: (m, {}) for m in METHODS})
    by_size[len(whole.corpus.tokens)] = {method: results[f"`{method}`"] for method in METHODS}
    plot(results, by_size, work / "tuples.png")
    check_extraction(data, analysers)


if __name__ == "__main__":
    main()
