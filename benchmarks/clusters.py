"""Kikui's two methods in running text, and his experiment: a document's top words as one list.

A document's six top words by tf-idf are translated together, and only those with a label are
scored. Few top words have one, so a second test lets only labelled words compete.
"""

import json
import math
from collections import Counter, defaultdict
from itertools import accumulate
from pathlib import Path

import simplemma
from common import argument_parser, motjuste_json, print_table, with_interval
from conditions import inputs, trained

SETS = {"hansard.fr-en": "fr-en-monolingual", "kyoto.en-ja": "en-ja-monolingual"}
METHODS = ("--method=frequency", "--method=termlist", "--method=clusters")
SETTINGS = ("vectors.normalise=on", "vectors.normalise=off", "clusters.yarowsky=on")
TOP_WORDS = 6


def top_words(records: list[dict], language: str, *, labelled_only: bool) -> dict[str, list[str]]:
    """Each document's weightiest words by tf-idf, of all its words or of the labelled ones."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for record in records:
        lemmas = simplemma.text_lemmatizer(record["text"], language)
        counts[record["document"]].update(lemma.lower() for lemma in lemmas)
    labelled = {(r["document"], word["lemma"]) for r in records for word in r["words"]}
    spread = Counter(lemma for document in counts.values() for lemma in document)
    top = {}
    for document, found in counts.items():
        rivals = (w for w in found if ((document, w) in labelled if labelled_only else w.isalpha()))
        weights = Counter({w: found[w] * math.log(len(counts) / spread[w]) for w in sorted(rivals)})
        top[document] = [lemma for lemma, _ in weights.most_common(TOP_WORDS)]
    return top


def in_place(records: list[dict], top: dict[str, list[str]]) -> list[dict]:
    """The running text, with only the top words labelled."""
    return [
        r | {"words": [w for w in r["words"] if w["lemma"] in top[r["document"]]]} for r in records
    ]


def as_lists(records: list[dict], top: dict[str, list[str]]) -> list[dict]:
    """A record for each list. It is so short that both methods take all of it as context.

    A translation is right if it labels the word anywhere in the document. As in the paper, a word
    whose candidates are all right is not scored.
    """
    lists = []
    for document, terms in top.items():
        marked = [w for r in records if r["document"] == document for w in r["words"]]
        starts, words = accumulate((len(term) + len(", ") for term in terms), initial=0), []
        for term, start in zip(terms, starts, strict=False):
            candidates = {c: 1 for w in marked if w["lemma"] == term for c in w["candidates"]}
            gold = {c: 1 for w in marked if w["lemma"] == term for c in w["gold"]}
            if candidates != gold:
                span = {"start": start, "end": start + len(term), "lemma": term}
                words.append(span | {"candidates": [*candidates], "gold": gold})
        lists.append({"text": ", ".join(terms), "words": words})
    return lists


def write_tests(items: Path, language: str, work: Path) -> dict[str, Path]:
    records = [json.loads(line) for line in items.read_text(encoding="utf-8").split("\n") if line]
    top = top_words(records, language, labelled_only=True)
    tests = {"all words": records, "top words in place": in_place(records, top)}
    if language == "en":  # The French set has only eight documents.
        tests["lists of labelled words"] = as_lists(records, top)
        tests["lists"] = as_lists(records, top_words(records, language, labelled_only=False))
    paths = {test: work / f"{items.stem}.{test.replace(' ', '-')}.jsonl" for test in tests}
    for test, path in paths.items():
        path.write_text("".join(f"{json.dumps(record)}\n" for record in tests[test]))
    paths["pseudo-words"] = work / f"{items.stem}.txt"
    paths["pseudo-words"].write_text("".join(f"{r['text']}\n" for r in records), encoding="utf-8")
    return paths


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    work.mkdir(parents=True, exist_ok=True)
    rows = [["Set", "Setting", "Test", "Words", "Method", "Accuracy", "Applicability"]]
    for name, condition in SETS.items():
        tests = write_tests(data / "items" / f"{name}.jsonl", condition[:2], work)
        for setting in SETTINGS:
            training = [*inputs(data, condition), *METHODS, "-O", setting]
            model, _ = trained(work, f"{condition}.{setting}", training)
            runs: dict[str, list[object]] = {test: [path] for test, path in tests.items()}
            runs["pseudo-words"].append("--pseudo-words")
            runs["all words, source idf"] = [tests["all words"], "-O", "termlist.idf=source"]
            for test, run in runs.items():
                result = motjuste_json("evaluate", *run, "-m", model, *METHODS)
                for method, found in result["methods"].items():
                    figures = (with_interval(found, m) for m in ("accuracy", "applicability"))
                    rows.append([name, setting, test, f"{found['words']:,}", method, *figures])
    print_table(rows)


if __name__ == "__main__":
    main()
