"""Kikui's two methods, on all labelled words and on each document's six weightiest."""

import json
import math
from collections import Counter, defaultdict
from pathlib import Path

import simplemma
from common import argument_parser, motjuste_json, print_table, scores, with_interval
from conditions import condition_model, inputs, trained

SETS = {"hansard.fr-en": "fr-en-monolingual", "kyoto.en-ja": "en-ja-monolingual"}
METHODS = ("frequency", "termlist", "clusters")
TOP_WORDS = 6
MEASURES = ("accuracy", "applicability")


def weightiest_only(items: Path, language: str, output: Path) -> Path:
    """The items again, with only the words among their document's top ones by tf-idf."""
    records = [json.loads(line) for line in items.read_text(encoding="utf-8").split("\n") if line]
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    labelled: dict[str, set[str]] = defaultdict(set)
    for record in records:
        lemmas = simplemma.text_lemmatizer(record["text"], language)
        counts[record["document"]].update(lemma.lower() for lemma in lemmas)
        labelled[record["document"]].update(word["lemma"] for word in record["words"])
    spread = Counter(lemma for document in counts.values() for lemma in document)
    top = {}
    for document, own in counts.items():
        # Only labelled words compete, as the paper counts only words that its dictionary has.
        weights = {
            w: own[w] * math.log(len(counts) / spread[w])
            for w in sorted(labelled[document])
            if own[w]
        }
        top[document] = {lemma for lemma, _ in Counter(weights).most_common(TOP_WORDS)}
    with output.open("w", encoding="utf-8") as file:
        for record in records:
            record["words"] = [w for w in record["words"] if w["lemma"] in top[record["document"]]]
            print(json.dumps(record), file=file)
    return output


def plain_text(items: Path, output: Path) -> Path:
    lines = items.read_text(encoding="utf-8").rstrip("\n").split("\n")
    output.write_text("".join(f"{json.loads(line)['text']}\n" for line in lines), encoding="utf-8")
    return output


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    chosen = [part for method in METHODS for part in ("--method", method)]
    rows = [["Set", "Words", "Method", "Accuracy", "Applicability"]]

    def add(label: str, result: dict) -> None:
        for method, found in result["methods"].items():
            rows.append(
                [
                    label,
                    f"{found['words']:,}",
                    f"`{method}`",
                    *(with_interval(found, m) for m in MEASURES),
                ]
            )

    for name, condition in SETS.items():
        model, items = condition_model(data, work, condition), data / "items" / f"{name}.jsonl"
        add(name, motjuste_json("evaluate", items, "-m", model, *chosen))
        top = weightiest_only(items, condition[:2], work / f"{name}.top.jsonl")
        add(f"{name}, six top words", motjuste_json("evaluate", top, "-m", model, *chosen))

    settings = [
        *inputs(data, "fr-en-monolingual"),
        "--method",
        "clusters",
        "-O",
        "clusters.yarowsky=on",
    ]
    found = scores(data, "hansard.fr-en", trained(work, "yarowsky", settings)[0], "clusters")
    add("hansard.fr-en, `yarowsky=on`", {"methods": {"clusters": found}})
    text = plain_text(data / "items" / "hansard.fr-en.jsonl", work / "hansard-items.fr")
    add(
        "hansard.fr-en's text, pseudo-words",
        motjuste_json("evaluate", text, "--pseudo-words", "-m", work / "fr-en-monolingual"),
    )
    print_table(rows)


if __name__ == "__main__":
    main()
