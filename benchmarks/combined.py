"""The default method beside the baselines and a classifier, its ablation and its learning curve."""

from functools import cache
from itertools import chain, islice
from pathlib import Path

from classifier import Classifier
from common import argument_parser, corpus, print_table, scores, with_interval
from conditions import condition_model, prepared, prepared_hansard, trained

from motjuste.core.arrays import nest, section
from motjuste.core.record import Record
from motjuste.evaluation.items import run_methods, summarise
from motjuste.evaluation.scores import Judgements
from motjuste.formats.documents.jsonl import read_records
from motjuste.formats.files.text import read_batches, read_lines
from motjuste.methods.combined.weights import LINKED, pack_weights, unpack_weights
from motjuste.model.contents import STARTER, Contents
from motjuste.selection.selector import Selector

FRENCH = ("hansard.fr-en", "news.fr-en")
RUNS = (
    *((items, "fr-en-parallel") for items in FRENCH),
    ("clwsd.en-fr", "en-fr-parallel"),
    *((items, "fr-en-monolingual") for items in FRENCH),
    ("kyoto.en-ja", "en-ja-monolingual"),
    ("mucow.de-en", "de-en-monolingual"),
)
ENGLISH_FRENCH = ("europarl-nouns", "hansard-a", "hansard-b", "tatoeba-fr")
VECTORS = "the ranker's vectors"
CURVE = 0, 100, 1_000, 10_000, 100_000, None  # pairs; None is all
# The weights that are set to zero, of the scores or of the guess.
ABLATIONS = {
    "ranker": ["ranker"],
    "association with nearby words": ["near_words", "far_words", "strongest_neighbour"],
    "association with the next words, in order": ["adjacent_words"],
    "topic": ["nearby_topic", "document_topic"],
    "target frequency": ["frequency", "common", "excess"],
    "kinship": ["kinship"],
    "dictionary weights and shares": ["share", "listing"],
    "spelling": ["spelling", "rare_spelling"],
    "profiles": ["profile", "rival", "rank"],
}


def measure_of(items: str) -> str:
    return "best" if items.startswith("clwsd") else "accuracy"


def records(data: Path, items: str) -> list[Record]:
    batches = read_records(read_batches(data / "items" / f"{items}.jsonl"), items)
    return [record for batch in batches for record in batch]


@cache
def classifier_scores(data: Path, work: Path, condition: str) -> dict[str, dict]:
    """The scores on each of the condition's sets, which share one training."""
    codes = condition.split("-")[:2]
    names = ENGLISH_FRENCH if codes[0] == "en" else ("hansard-a", "hansard-b")
    parts = [[prepared(data, work, name, code) for code in codes] for name in names]
    classifier = Classifier(parts, work / f"{condition}.links.npy")
    sets = {items: records(data, items) for items, trained_on in RUNS if trained_on == condition}
    choices, found = iter(classifier.choose(list(chain(*sets.values())), codes[0])), {}
    for items, labelled in sets.items():
        words = [(line, word) for line, record in enumerate(labelled) for word in record.words]
        golds, lines = [word.gold for _, word in words], [line for line, _ in words]
        judgements = Judgements.of(list(islice(choices, len(words))), golds, lines)
        found[items] = summarise({"": judgements}, 0)["methods"][""]
    return found


def classifier_table(data: Path, work: Path) -> None:
    """The main table's column for the classifier, which needs none of motjuste's models."""
    rows = [["Set", "Classifier"]]
    for items, condition in RUNS:
        if "parallel" in condition:
            found = classifier_scores(data, work, condition)[items]
            rows.append([items, with_interval(found, measure_of(items))])
    print_table(rows)


def main_table(data: Path, work: Path) -> None:
    models = {
        condition: condition_model(data, work, condition) for condition in dict(map(reversed, RUNS))
    }
    rows = [
        [
            "Set",
            "Condition",
            "`frequency`",
            "`prior`",
            "Classifier",
            "`combined`",
            "Calibration error",
        ]
    ]
    for items, condition in (*RUNS, *((items, "starter") for items in FRENCH)):
        model, measure = models.get(condition, STARTER), measure_of(items)
        results = [
            scores(data, items, model, "frequency"),
            None,
            None,
            scores(data, items, model, "combined"),
        ]
        if "monolingual" not in condition:
            results[1] = scores(data, items, model, "prior")
        if "parallel" in condition:
            results[2] = classifier_scores(data, work, condition)[items]
        cells = [with_interval(found, measure) if found else "" for found in results]
        rows.append([items, condition, *cells, f"{results[3]['calibration_error']:.1f}"])
    print_table(rows)


def ablation(data: Path, work: Path) -> None:
    columns = []
    for items, condition in RUNS:
        contents = Contents.open(work / condition)
        selectors = {"all": Selector(contents, "combined")}
        for label, names in ABLATIONS.items():
            arrays = dict(contents.arrays)
            for table in ("combined.weights", "combined.guess_weights"):
                weights = unpack_weights(section(table, arrays))
                weights |= {name: 0 for name in weights if name.removesuffix(LINKED) in names}
                arrays |= nest(table, pack_weights(weights))
            selectors[label] = Selector(Contents(contents.settings, arrays), "combined")
        arrays = {n: a for n, a in contents.arrays.items() if ".ranker.vectors." not in n}
        selectors[VECTORS] = Selector(Contents(contents.settings, arrays), "combined")
        judgements = run_methods(contents, [records(data, items)], items, selectors)
        found = [
            summarise({"": o}, 0)["methods"][""][measure_of(items)] for o in judgements.values()
        ]
        heading = f"{items.partition('.')[0]}, {condition.rpartition('-')[2][:4]}."
        columns.append(
            [heading, f"{found[0]:.1f}", *(f"{value - found[0]:+.1f}" for value in found[1:])]
        )
    print_table(list(zip(["Without", "(nothing)", *ABLATIONS, VECTORS], *columns, strict=True)))


def learning_curve(data: Path, work: Path) -> None:
    """The monolingual condition, with ever more parallel text."""
    common = ["--dictionary", data / "dictionaries" / "fr-en.tsv", "--method=combined"]
    common += ["-O", "translation.build=off"]
    unrelated = ["-s", "fr", "-t", "en", "--source-text", prepared(data, work, "hansard-a", "fr")]
    unrelated += ["--target-text", prepared(data, work, "hansard-b", "en")]
    rows = [["Pairs", *FRENCH]]
    for size in CURVE:
        if size is None:
            model, _ = trained(work, "curve-all", [*prepared_hansard(data, work), *common])
        elif size:
            sides = (read_lines(corpus(data, "hansard-a", code)) for code in ("fr", "en"))
            pairs = (f"{a} ||| {b}\n" for a, b in zip(*sides, strict=True) if a)
            (path := work / f"curve-{size}.txt").write_text("".join(islice(pairs, size)), "utf-8")
            model, _ = trained(work, f"curve-{size}", [*unrelated, "--parallel", path, *common])
        else:
            model = condition_model(data, work, "fr-en-monolingual")
        found = (
            with_interval(scores(data, items, model, "combined"), "accuracy") for items in FRENCH
        )
        rows.append(["All" if size is None else f"{size:,}", *found])
    print_table(rows)


def main() -> None:
    parts = {"table": main_table, "ablation": ablation, "curve": learning_curve}
    alone = {**parts, "classifier": classifier_table}
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--only", choices=alone, help="one part; the ablation needs the table's models"
    )
    arguments = parser.parse_args()
    for part in [alone[arguments.only]] if arguments.only else parts.values():
        part(arguments.data, arguments.work)


if __name__ == "__main__":
    main()
