"""Brown's questions against the baselines, and the paper's four words beside ours."""

from common import argument_parser, motjuste_json, print_table, scores, with_interval
from conditions import condition_model, prepared_hansard, trained

SETS = ("hansard.fr-en", "news.fr-en")
PAPER = {
    "prendre": ("first noun to the right", 0.381),
    "vouloir": ("tense", 0.349),
    "depuis": ("word to the right", 0.738),
    "cent": ("word to the left", 0.378),
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--tagger", default="fr_core_news_sm", help="a French spaCy pipeline")
    arguments = parser.parse_args()
    data, work = arguments.data, arguments.work

    only = [*prepared_hansard(data, work), "--method", "questions"]
    default = condition_model(data, work, "fr-en-parallel")
    trees, _ = trained(work, "questions-trees", [*only, "-O", "questions.depth=3"])
    published = ["-O", "questions.senses=2", "-O", "questions.form=off"]
    tagger = ["--source-tagger", f"spacy:{arguments.tagger}"]
    model, _ = trained(work, "questions-paper", [*only, *published, *tagger])

    rows = [["Method", *SETS]]
    for label, folder, method in (
        ("`frequency`", default, "frequency"),
        ("`prior`", default, "prior"),
        ("`questions`, two senses and the paper's seven sites", model, "questions"),
        ("`questions`", default, "questions"),
        ("`questions`, trees of depth 3", trees, "questions"),
    ):
        found = (scores(data, items, folder, method) for items in SETS)
        rows.append([label, *(with_interval(result, "accuracy") for result in found)])
    print_table(rows)

    # "cent" is not among this text's 1,000 commonest words. Its sites need no tags.
    more = ["-O", "questions.target_words=1500"]
    english, _ = trained(work, "questions-cent", [*only, *published, *more])
    rows = [["Word", "The paper's site", "Bits", "Our site", "Bits"]]
    for word, (site, bits) in PAPER.items():
        where = ["-m", english, "--target"] if word == "cent" else ["-m", model]
        sections = motjuste_json("inspect", word, *where)["sections"]
        facts = next(section["facts"] for section in sections if section["title"] == "Question")
        rows.append([f"*{word}*", site, f"{bits:.3f}", facts["Informant"], facts["Information"]])
    print_table(rows)


if __name__ == "__main__":
    main()
