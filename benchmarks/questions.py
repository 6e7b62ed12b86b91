"""Brown's questions against the baselines, and the paper's four words beside ours."""

from pathlib import Path

from common import (
    MOTJUSTE,
    argument_parser,
    corpus,
    motjuste_json,
    print_table,
    timed,
    with_interval,
)

SETS = ("hansard.fr-en", "news.fr-en")
VARIANTS = {
    "`questions`": [],
    "`questions.senses=2`": ["-O", "questions.senses=2"],
    "`questions.depth=3`": ["-O", "questions.depth=3"],
}
PAPER = {
    "prendre": ("first noun to the right", 0.381),
    "vouloir": ("tense", 0.349),
    "depuis": ("word to the right", 0.738),
    "cent": ("word to the left", 0.378),
}


def train(data: Path, model: Path, *settings: str) -> None:
    command = [*MOTJUSTE, "train", "-s", "fr", "-t", "en", "-o", model, "--force", *settings]
    for half in ("hansard-a", "hansard-b"):
        command += ["--parallel", corpus(data, half, "fr"), corpus(data, half, "en")]
    cost = timed(command)
    print(f"{model.name}: trained in {cost.seconds:.0f} s and {cost.gigabytes:.1f} GB", flush=True)


def accuracies(data: Path, model: Path, method: str) -> list[str]:
    items = (data / "items" / f"{name}.jsonl" for name in SETS)
    results = (motjuste_json("evaluate", path, "-m", model, "--method", method) for path in items)
    return [with_interval(result["methods"][method], "accuracy") for result in results]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--tagger", default="fr_core_news_sm", help="a French spaCy pipeline")
    arguments = parser.parse_args()
    data, work = arguments.data, arguments.work

    rows = [["Method", *SETS]]
    for number, (label, settings) in enumerate(VARIANTS.items()):
        model = work / f"questions-{number}"
        train(data, model, *settings)
        if not settings:
            rows += [
                [f"`{name}`", *accuracies(data, model, name)] for name in ("frequency", "prior")
            ]
        rows.append([label, *accuracies(data, model, "questions")])
    print_table(rows)

    model = work / "questions-paper"
    as_published = ["-O", "questions.senses=2", "-O", "questions.form=off"]
    train(data, model, "--source-tagger", f"spacy:{arguments.tagger}", *as_published)
    rows = [["Word", "The paper's site", "Bits", "Our site", "Bits"]]
    for word, (site, bits) in PAPER.items():
        side = ["--target"] if word == "cent" else []
        sections = motjuste_json("inspect", word, "-m", model, *side)["sections"]
        facts = next(section["facts"] for section in sections if section["title"] == "Question")
        rows.append([f"*{word}*", site, f"{bits:.3f}", facts["Informant"], facts["Information"]])
    print_table(rows)


if __name__ == "__main__":
    main()
