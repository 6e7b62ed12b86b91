"""The peer classifier: one scikit-learn logistic regression for each source word.

It learns from motjuste's own links, and from as many examples of a word as `combined` does. Only
the words of the labelled sets are trained.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import scipy.sparse
from sklearn.linear_model import LogisticRegression

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.core.arrays import Array
from motjuste.core.record import Record
from motjuste.core.vocabulary import Vocabulary
from motjuste.formats.storage.prepared import read_prepared
from motjuste.methods.combined.ranker.training import MOST_EXAMPLES
from motjuste.resources.corpus import Corpus
from motjuste.runtime.workers import core_count, in_processes
from motjuste.statistics.alignment.aligner import align
from motjuste.statistics.alignment.shards import Side

MOST_CLASSES = 8  # where the set gives no candidates
LONGEST_LINE = 300  # tokens
# Each pattern is the places, counted from the word, whose lemmas or forms make one feature.
LEMMA_PATTERNS = (-3,), (-2,), (-1,), (1,), (2,), (3,), (-2, -1), (-1, 1), (1, 2)
FORM_PATTERNS = (0,), (-1,), (1,), (-1, 0), (0, 1), (-1, 0, 1), (-2, -1, 0), (0, 1, 2)
SENTENCE_VALUE = 0.5  # of a lemma anywhere in the sentence, where a pattern has 1
INVERSE_PENALTY = 0.3  # better on both French sets than scikit-learn's default of 1
OUTSIDE = -2  # the number of a word beyond the sentence's ends


class Text:
    """A corpus whose lemmas and forms have the numbers that they have in the training text."""

    def __init__(self, corpus: Corpus, lemmas: Vocabulary, forms: Vocabulary) -> None:
        self.corpus = corpus
        self.lemmas = corpus.lemma_numbers(lemmas)
        self.forms = corpus.column(lambda reading: forms.number(reading.form), np.int32)

    def features(self, tokens: Array) -> tuple[Array, Array, Array]:
        """The row, key and value of every feature of the tokens."""
        sentences = self.corpus.sentence_numbers[tokens]
        low, high = (self.corpus.sentence_starts[sentences + n] for n in (0, 1))
        rows = np.arange(len(tokens))
        patterns = [(self.lemmas, places) for places in LEMMA_PATTERNS]
        patterns += [(self.forms, places) for places in FORM_PATTERNS]
        keys = []
        for number, (words, places) in enumerate(patterns, 1):
            key = np.full(len(tokens), number << 32)
            for near in (tokens + place for place in places):
                inside = (low <= near) & (near < high)
                key = key * 1_000_003 + np.where(inside, words.take(near, mode="clip"), OUTSIDE)
            keys.append(key)
        bag = self.lemmas[self.corpus.tokens_of(sentences)]
        return (
            np.concatenate([np.tile(rows, len(keys)), np.repeat(rows, high - low)]),
            np.concatenate([*keys, bag]),
            np.repeat([1, SENTENCE_VALUE], [len(keys) * len(tokens), len(bag)]),
        )


def matrix(features: tuple[Array, Array, Array], columns: Array) -> scipy.sparse.csr_matrix:
    """A feature counts once in its row, and is left out if it has no column."""
    rows, keys, values = features
    found = columns.searchsorted(keys).clip(max=len(columns) - 1)
    known = np.flatnonzero(columns[found] == keys)
    kept = known[np.unique(rows[known] * len(columns) + found[known], return_index=True)[1]]
    shape = rows.max() + 1, len(columns)
    return scipy.sparse.csr_matrix((values[kept], (rows[kept], found[kept])), shape)


def predict(job: tuple[tuple, list[str], tuple]) -> list[dict[str, float]]:
    examples, labels, tests = job
    if len(set(labels)) < 2:
        return [dict.fromkeys(labels, 1.0)] * (tests[0].max() + 1)
    columns = np.unique(examples[1])
    model = LogisticRegression(C=INVERSE_PENALTY, max_iter=300)
    rows = model.fit(matrix(examples, columns), labels).predict_proba(matrix(tests, columns))
    return [dict(zip(model.classes_, row, strict=True)) for row in rows]


def agreed_links(source: Corpus, target: Corpus, cache: Path) -> Array:
    """The source tokens and the target tokens that both directions link."""
    if not cache.exists():
        sides = []
        for text in (source, target):
            _, numbers = Vocabulary.encode(reading.lemma for reading in text.readings)
            sides.append(Side(numbers[text.tokens], text.line_starts))
        lengths = np.array([source.line_lengths, target.line_lengths])
        lines = np.flatnonzero((lengths.min(axis=0) > 0) & (lengths.max(axis=0) <= LONGEST_LINE))
        links = align(*sides, lines, seed=0, threads=core_count(None)).agreed()
        np.save(cache, np.array(links, np.int32))
    return np.load(cache)


class Classifier:
    def __init__(self, parts: Sequence[Sequence[Path]], cache: Path) -> None:
        """Each part is a prepared source and target corpus. The links are kept in `cache`."""
        source, target = (
            Corpus.join(read_prepared(part[side]).corpus for part in parts) for side in (0, 1)
        )
        self.lemmas, _ = Vocabulary.encode(reading.lemma for reading in source.readings)
        self.forms, _ = Vocabulary.encode(reading.form for reading in source.readings)
        self.text = Text(source, self.lemmas, self.forms)
        tokens, mates = agreed_links(source, target, cache)
        order = np.argsort(self.text.lemmas[tokens], kind="stable")
        self.tokens, self.linked_lemmas = tokens[order], self.text.lemmas[tokens[order]]
        target_lemmas = np.array([reading.lemma for reading in target.readings], object)
        self.translations = target_lemmas[target.tokens[mates[order]]]

    def links(self, lemma: str) -> tuple[Array, list[str]]:
        """The linked tokens of a lemma and their translations, shuffled."""
        number = self.lemmas.number(lemma)
        low, high = self.linked_lemmas.searchsorted(np.array([number, number + 1], np.int32))
        links = np.random.default_rng(0).permutation(np.arange(low, high))
        return self.tokens[links], self.translations[links].tolist()

    def choose(self, records: Sequence[Record], language: str) -> list[str | None]:
        """A choice for each marked word of the records."""
        lines = [record.text for record in records]
        corpus = analyse(load_analyser("plain", language), lines, spans=True)
        test = Text(corpus, self.lemmas, self.forms)
        words, tokens, by_lemma = [], [], defaultdict(list)
        for low, high, record in zip(
            corpus.line_starts, corpus.line_starts[1:], records, strict=False
        ):
            for word in record.words or ():
                by_lemma[word.lemma].append(len(words))
                tokens.append(low + corpus.spans[low:high, 1].searchsorted(word.start, "right"))
                words.append(word)
        counts = {}

        def jobs() -> Iterator[tuple[tuple, list[str], tuple]]:
            for lemma, numbers in by_lemma.items():
                examples, labels = self.links(lemma)
                counts[lemma] = Counter(labels)
                offered = {c for n in numbers for c in words[n].candidates or ()}
                classes = offered or dict(counts[lemma].most_common(MOST_CLASSES))
                kept = [n for n, label in enumerate(labels) if label in classes][:MOST_EXAMPLES]
                tests = test.features(np.array([tokens[n] for n in numbers]))
                yield self.text.features(examples[kept]), [labels[n] for n in kept], tests

        choices: list[str | None] = [None] * len(words)
        predictions = in_processes(predict, jobs(), core_count(None))
        for (lemma, numbers), rows in zip(by_lemma.items(), predictions, strict=True):
            for n, row in zip(numbers, rows, strict=True):
                ranked = [(row.get(c, 0), counts[lemma][c], c) for c in words[n].candidates or row]
                choices[n] = max(ranked)[2] if ranked else None
        return choices
