"""Glossing as a whole: the starter model on the labelled sentences beside this file.

`golden.txt` has every gloss of every sentence. After a change that alters some, run
`python tests/glossing/test_glossing.py`, and read `git diff` of that file before you commit it.
"""

import re
from collections import Counter
from pathlib import Path

import pytest

import motjuste

SENTENCES, GOLDEN = (Path(__file__).with_name(name) for name in ("sentences.fr.txt", "golden.txt"))
LABEL = re.compile(r"\[([^=\]]+)=([^\]]+)\]")
# These are shares of the labels, some of which have no gloss. They leave room for the few glosses
# that differ by chance between two builds of the starter.
LEAST_RIGHT, MOST_WRONG = 0.88, 0.11


def labelled_records():
    document = 0
    for line in SENTENCES.read_text("utf-8").splitlines():
        document += not line
        if line and not line.startswith("#"):
            labels = [
                (len(LABEL.sub(r"\1", line[: label.start()])), label[1], label[2].split("/"))
                for label in LABEL.finditer(line)
            ]
            yield {"document": str(document), "text": LABEL.sub(r"\1", line), "labels": labels}


def gloss_all():
    return [*motjuste.load().select_records(labelled_records(), words="content")]


def verdicts(records):
    for record in records:
        for start, written, accepted in record["labels"]:
            gloss = gloss_at(record, start + len(written) - 1)
            yield "none" if gloss is None else "right" if gloss in accepted else "wrong"


def gloss_at(record, offset):
    for word in record["words"]:
        if any(start <= offset < end for start, end in runs_of(word)):
            return word["choice"]
    return None


def runs_of(word):
    return word.get("parts") or [(word["start"], word["end"])]


def golden_line(record):
    def shown(word):
        written = "…".join(record["text"][start:end] for start, end in runs_of(word))
        return f"{written}={word['choice'] or '?'}"

    return "  ".join([record["text"], *map(shown, record["words"])])


@pytest.fixture(scope="module")
def records():
    return gloss_all()


def test_most_glosses_are_right_and_few_are_wrong(records):
    counts = Counter(verdicts(records))
    assert counts["right"] >= LEAST_RIGHT * counts.total()
    assert counts["wrong"] <= MOST_WRONG * counts.total()


def test_no_gloss_changes_unnoticed(records):
    assert [*map(golden_line, records)] == GOLDEN.read_text("utf-8").splitlines(), __doc__


if __name__ == "__main__":
    glossed = gloss_all()
    GOLDEN.write_text("".join(f"{golden_line(record)}\n" for record in glossed), "utf-8")
    print(dict(Counter(verdicts(glossed))))
