"""The peer classifier: one scikit-learn logistic regression for each source word.

It learns from motjuste's own links, with the sentence's lemmas, the positions within three and the
adjacent pairs as features. Only the words of the labelled sets are trained.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.core.record import Record
from motjuste.core.vocabulary import Vocabulary
from motjuste.formats.storage.prepared import read_prepared
from motjuste.resources.corpus import Corpus
from motjuste.runtime.workers import core_count, in_processes
from motjuste.statistics.alignment.aligner import align
from motjuste.statistics.alignment.shards import Side

MOST_EXAMPLES = 2_000
MOST_CLASSES = 8


def features(text: Corpus, token: int) -> dict[str, int]:
    sentence = text.sentence_numbers[token]
    low, high = text.sentence_starts[sentence : sentence + 2].tolist()
    lemmas = [text.readings[reading].lemma for reading in text.tokens[low:high].tolist()]
    near = (["<s>"] * 3 + lemmas + ["</s>"] * 3)[token - low : token - low + 7]
    found = [*lemmas, *(f"{n} {lemma}" for n, lemma in enumerate(near))]
    found += [f"{n} {near[n]} {near[m]}" for n, m in ((1, 2), (2, 4), (4, 5))]
    return dict.fromkeys(found, 1)


def predict(job: tuple[list[dict], list[str], list[dict]]) -> list[dict[str, float]]:
    examples, labels, tests = job
    if len(set(labels)) < 2:
        return [dict.fromkeys(labels, 1.0)] * len(tests)
    vectoriser = DictVectorizer()
    model = LogisticRegression(tol=1e-3).fit(vectoriser.fit_transform(examples), labels)
    rows = model.predict_proba(vectoriser.transform(tests))
    return [dict(zip(model.classes_, row, strict=True)) for row in rows]


@lru_cache(maxsize=1)
def aligned(halves: tuple[tuple[Path, Path], ...]) -> tuple:
    source, target = (Corpus.join(read_prepared(half[n]).corpus for half in halves) for n in (0, 1))
    vocabularies, sides = [], []
    for text in (source, target):
        vocabulary, numbers = Vocabulary.encode(reading.lemma for reading in text.readings)
        vocabularies.append(vocabulary)
        sides.append(Side(numbers[text.tokens], text.line_starts))
    lengths = np.array([source.line_lengths, target.line_lengths])
    lines = np.flatnonzero((lengths.min(axis=0) > 0) & (lengths.max(axis=0) <= 300))
    return (
        source,
        vocabularies,
        sides,
        *align(*sides, lines, seed=0, threads=core_count(None)).agreed(),
    )


def classify(
    halves: Sequence[tuple[Path, Path]], records: Iterable[Record], language: str
) -> list[str | None]:
    """A choice for each marked word of the records."""
    source, vocabularies, sides, tokens, mates = aligned(tuple(halves))
    records = list(records)
    test = analyse(
        load_analyser("plain", language), [record.text for record in records], spans=True
    )
    words, by_lemma = [], defaultdict(list)
    for low, high, record in zip(test.line_starts, test.line_starts[1:], records, strict=False):
        for word in record.words or ():
            token = low + test.spans[low:high, 1].searchsorted(word.start, "right")
            by_lemma[word.lemma].append((len(words), token))
            words.append(word)
    order = np.argsort(sides[0].words[tokens], kind="stable")
    linked, counts = sides[0].words[tokens][order], {}

    def jobs() -> Iterable[tuple[list[dict], list[str], list[dict]]]:
        for lemma, own in by_lemma.items():
            number = vocabularies[0].number(lemma)
            links = order[slice(*linked.searchsorted(np.array([number, number + 1], linked.dtype)))]
            links = np.random.default_rng(0).permutation(links)
            labels = [vocabularies[1][n] for n in sides[1].words[mates[links]].tolist()]
            counts[lemma] = Counter(labels)
            offered = {c for n, _ in own for c in words[n].candidates or ()}
            classes = offered or {label for label, _ in counts[lemma].most_common(MOST_CLASSES)}
            kept = [n for n, label in enumerate(labels) if label in classes][:MOST_EXAMPLES]
            examples = [features(source, tokens[links[n]]) for n in kept]
            yield examples, [labels[n] for n in kept], [features(test, token) for _, token in own]

    choices: list[str | None] = [None] * len(words)
    for (lemma, own), rows in zip(
        by_lemma.items(), in_processes(predict, jobs(), core_count(None)), strict=True
    ):
        for (n, _), row in zip(own, rows, strict=True):
            ranked = [(row.get(c, 0), counts[lemma][c], c) for c in words[n].candidates or row]
            choices[n] = max(ranked)[2] if ranked else None
    return choices
