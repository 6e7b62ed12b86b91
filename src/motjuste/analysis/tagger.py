"""Tags at the plain analyser's speed: a small table learnt from spaCy's tags on a sample.

A token gets the part of speech that maximises p(pos | form) p(left | pos) p(right | pos)
p(case | pos), where a neighbour is itself if it is common and otherwise its usual part of speech.
Each form and part of speech has one tense, and may correct the plain lemma.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain

import numpy as np

from motjuste.analysis.analysers import SPACY, analyser_name, load_analyser
from motjuste.analysis.spacy_pipeline import SpacyAnalyser
from motjuste.core.arrays import (
    Array,
    Arrays,
    narrow,
    pack_strings,
    ranges,
    row_numbers,
    starts_of,
    unpack_strings,
)
from motjuste.core.errors import UsageError
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.resources.corpus import Corpus, Reading
from motjuste.runtime import progress
from motjuste.runtime.blocks import joined, taken, tally
from motjuste.runtime.workers import in_processes

SAMPLE_SENTENCES = 80_000
COMMON_FORMS = 400
_LEAST_SHARE = 0.02  # rarer tags of a form are mostly the teacher's mistakes
_RARE_FORM = 5  # forms this rare teach what a suffix means
_LEMMA_CLASSES = ("NOUN", "VERB", "AUX", "ADJ")


def _suffix_keys(key: str) -> tuple[str, ...]:
    # No form starts with a space.
    return (f" {key[-4:]}", f" {key[-2:]}", " ") if key[-1:].isalpha() else (f" {key[-1:]}", " ")


class Tagger:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._keys = Vocabulary(unpack_strings(arrays["keys"]))  # commonest first
        self._tags = unpack_strings(arrays["tag_names"])
        self._tenses = unpack_strings(arrays["tense_names"])
        self._lemmas = unpack_strings(arrays["lemmas"])
        self._starts = starts_of(arrays["sizes"])
        # Text to translate comes in batches, which share most of their words.
        self._row = lru_cache(maxsize=1 << 16)(self._find_row)
        self._tagged = lru_cache(maxsize=1 << 16)(self._with_tags)

    def apply(self, text: Corpus) -> Corpus:
        rows = self._rows(text.readings)
        classes, starts = self._classes(text.readings, rows), starts_of(np.diff(self._starts)[rows])
        parts = (text.take_sentences(sentences) for sentences in text.sentence_runs())
        pairs = joined((starts[p.tokens] + self._best(p, rows, classes) for p in parts), np.int32)
        used = tally([pairs], int(starts[-1])) > 0
        plain = map(text.readings.__getitem__, row_numbers(starts)[used].tolist())
        entries = ranges(self._starts[rows], np.diff(starts))[used]
        readings = [*map(self._tagged, plain, entries.tolist())]
        tokens = taken(np.cumsum(used, dtype=np.int32) - 1, pairs)
        return replace(text, readings=readings, tokens=tokens)

    def _best(self, text: Corpus, rows: Array, classes: tuple[Array, Array]) -> Array:
        """Each token's tag, by its place among its form's. The commonest comes first."""
        firsts = self._starts[rows[text.tokens]]
        sizes, best = self._starts[rows[text.tokens] + 1] - firsts, np.zeros(len(firsts), np.int64)
        if len(tokens := np.flatnonzero(sizes > 1)):
            size = sizes[tokens, None]
            choices = firsts[tokens, None] + np.minimum(np.arange(size.max()), size - 1)
            tags = self._arrays["tags"][choices]
            scores = np.log(self._arrays["shares"][choices].astype(np.float32))
            for name, values in _contexts(text, *classes).items():
                scores += self._arrays[name][values[tokens, None], tags]
            best[tokens] = scores.argmax(axis=1)
        return best

    def contexts(self, text: Corpus) -> dict[str, Array]:
        return _contexts(text, *self._classes(text.readings, self._rows(text.readings)))

    def _classes(self, readings: Sequence[Reading], rows: Array) -> tuple[Array, Array]:
        """Give each reading its class as a neighbour, and its class by capitals."""
        usual = self._arrays["tags"][self._starts[rows]].astype(np.int16)
        neighbours = np.where(rows < COMMON_FORMS, rows, COMMON_FORMS + usual).astype(np.int16)
        return neighbours + 1, np.array([1 + r.form[:1].isupper() for r in readings], np.int8)

    def _rows(self, readings: Sequence[Reading]) -> Array:
        return np.fromiter(map(self._row, (reading.key for reading in readings)), np.int64)

    def _find_row(self, key: str) -> int:
        if (number := self._keys.number(key)) != UNKNOWN:
            return number
        return next(n for n in map(self._keys.number, _suffix_keys(key)) if n != UNKNOWN)

    def _with_tags(self, reading: Reading, entry: int) -> Reading:
        tag, tense = self._arrays["tags"][entry], self._arrays["tenses"][entry]
        lemma = self._lemmas[entry] or reading.lemma
        return reading._replace(lemma=lemma, pos=self._tags[tag], features=self._tenses[tense])


def _contexts(text: Corpus, neighbours: Array, cases: Array) -> dict[str, Array]:
    """Each token's left and right neighbours, and its case, as small numbers."""
    left, right = (np.roll(neighbours[text.tokens], shift) for shift in (1, -1))
    case = cases[text.tokens]
    firsts, lasts = text.sentence_starts[:-1], text.sentence_starts[1:] - 1
    left[firsts] = right[lasts] = case[firsts] = 0
    return {"left": left, "right": right, "case": case}


def load_teacher(name: str, language: str) -> SpacyAnalyser:
    teacher = load_analyser(analyser_name(name, language), language)
    if not isinstance(teacher, SpacyAnalyser):
        raise UsageError(f"{name!r} gives no tags to learn from; use {SPACY}NAME as the tagger")
    return teacher


def learn_tagger(
    text: Corpus, teacher: str, language: str, *, min_count: int, seed: int, processes: int
) -> Arrays:
    sample = _sample(text, seed)
    spans = zip(sample.sentence_starts[:-1], sample.sentence_starts[1:], strict=True)
    forms = [sample.readings[token].form for token in sample.tokens.tolist()]
    sentences = [forms[start:end] for start, end in spans]
    shards = [sentences[start : start + 2_000] for start in range(0, len(sentences), 2_000)]
    taught: list[Reading] = []
    with progress.task(f"Tagging a sample of {language} text", len(sentences)) as advance:
        work = partial(_tag, teacher, language)
        for tagged in in_processes(work, shards, processes, loads_much=True):
            taught.extend(chain.from_iterable(tagged))
            advance(len(tagged))
    if not any(reading.pos for reading in taught):
        raise UsageError(f"{teacher} gives no parts of speech; choose another tagger")
    return build_tagger(text, sample, taught, min_count)


def build_tagger(text: Corpus, sample: Corpus, taught: Sequence[Reading], min_count: int) -> Arrays:
    """The table for `text`, given the teacher's reading of each token of `sample`."""
    frequencies: Counter[str] = Counter()
    for reading, count in zip(text.readings, text.reading_counts.tolist(), strict=True):
        frequencies[reading.key] += count
    lemmas = {reading.lemma for reading in text.readings}
    votes: dict[str, Counter[tuple[str, str, str]]] = defaultdict(Counter)
    examples = Counter(zip(sample.tokens.tolist(), taught, strict=True))
    for (token, taught_as), count in examples.items():
        plain = sample.readings[token]
        key = plain.key
        tense = taught_as.tense if taught_as.pos in ("VERB", "AUX") else ""
        # Small pipelines invent lemmas; trust one that the plain analyser also gives somewhere.
        trusted = taught_as.pos in _LEMMA_CLASSES and taught_as.lemma in lemmas
        lemma = taught_as.lemma if trusted and taught_as.lemma != plain.lemma else ""
        if frequencies[key] >= min_count:
            votes[key][taught_as.pos, tense, lemma] += count
        for suffix in _suffix_keys(key) if frequencies[key] <= _RARE_FORM else ():
            votes[suffix][taught_as.pos, tense, ""] += count
    votes[" "]["NOUN", "", ""] += 1
    keys = [key for key in votes if key == " " or key[0] != " " or votes[key].total() >= _RARE_FORM]
    keys.sort(key=lambda key: -frequencies[key])
    rows = [list(_entries(votes[key])) for key in keys]

    tags, tenses, corrections, shares = zip(*chain.from_iterable(rows), strict=True)
    tag_names, tag_numbers = Vocabulary.encode([*tags, *(reading.pos for reading in taught)])
    tense_names, tense_numbers = Vocabulary.encode(tenses)
    arrays = {
        "keys": pack_strings(keys),
        "sizes": narrow(np.array([len(row) for row in rows])),
        "tag_names": pack_strings(tag_names),
        "tags": narrow(tag_numbers[: len(tags)]),
        "tense_names": pack_strings(tense_names),
        "tenses": narrow(tense_numbers),
        "lemmas": pack_strings(corrections),
        "shares": np.array(shares, np.float16),
    }
    for name, values in Tagger(arrays).contexts(sample).items():
        value_count = 3 if name == "case" else 1 + COMMON_FORMS + len(tag_names)
        counts = np.zeros((value_count, len(tag_names)))
        np.add.at(counts, (values, tag_numbers[len(tags) :]), 1)
        counts += 0.1
        arrays[name] = np.log(counts / counts.sum(axis=0)).astype(np.float16)
    return arrays


def _entries(votes: Counter[tuple[str, str, str]]) -> Iterator[tuple[str, str, str, float]]:
    """Yield a form's parts of speech, commonest first, with usual tense, usual lemma and share."""
    totals: Counter[str] = Counter()
    usual: dict[str, tuple[str, str]] = {}
    for (tag, tense, lemma), count in votes.most_common():
        totals[tag] += count
        usual.setdefault(tag, (tense, lemma))
    for tag, count in totals.most_common():
        if (share := count / votes.total()) >= _LEAST_SHARE:
            yield tag, *usual[tag], share


def _sample(text: Corpus, seed: int) -> Corpus:
    """Draw sentences at random, favouring those that hold a rare word."""
    rarest = np.minimum.reduceat(taken(text.reading_counts, text.tokens), text.sentence_starts[:-1])
    draws = np.random.default_rng(seed).random(len(rarest)) * np.clip(rarest, 3, 200)
    return text.take_sentences(np.sort(np.argsort(draws)[:SAMPLE_SENTENCES]))


def _tag(teacher: str, language: str, sentences: list[list[str]]) -> list[list[Reading]]:
    return load_teacher(teacher, language).tag(sentences)
