"""Evaluation with no labels: merge two real words, and see whether a method tells them apart.

The merged word gets both words' candidates, and any of the true word's own counts as right.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from motjuste.core.errors import InputError, UsageError
from motjuste.core.vocabulary import fold
from motjuste.evaluation.scores import Judgements
from motjuste.methods.base import Method, Ranking
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word
from motjuste.resources.corpus import Corpus, Reading
from motjuste.runtime import progress
from motjuste.statistics.words import count_words

PAIRS = 40
LEAST_OCCURRENCES = 10
MOST_TESTS = 25  # of each real word


def run_pseudo_words(
    knowledge: Knowledge, text: Corpus, name: str, methods: Mapping[str, Method[Any]], seed: int
) -> dict[str, Judgements]:
    if refused := [label for label, method in methods.items() if method.needs_links]:
        raise UsageError(
            f"{refused[0]} knows only real words; use a method that needs no parallel text"
        )
    random = np.random.default_rng(seed)
    pairs = list(_pairs(knowledge, text, random))
    if not pairs:
        raise InputError(
            f"{name} has no two translatable content words that occur {LEAST_OCCURRENCES} times; "
            "give more text"
        )
    readings, lemmas = list(text.readings), np.array([r.lemma for r in text.readings], object)
    merged: list[Word] = []
    tests: list[tuple[Word, dict[str, float]]] = []
    for pair in pairs:
        lemma, offered = "+".join(pair), [knowledge.translations(w, "").candidates for w in pair]
        both = tuple(sorted(offered[0] + offered[1]))
        for word, candidates in zip(pair, offered, strict=True):
            for number in np.flatnonzero(lemmas == word):
                readings[number] = Reading(lemma, lemma, *readings[number][2:5])
            tokens = random.permutation(np.flatnonzero((lemmas == word)[text.tokens])).tolist()
            found = [Word(t, t + 1, lemma, "", both) for t in tokens]
            merged += found
            tests += [(test, dict.fromkeys(candidates, 1.0)) for test in found[:MOST_TESTS]]
    text = replace(text, readings=readings)

    words, golds = zip(*tests, strict=True)
    passage, judgements = Passage(knowledge, text), {}
    with progress.task("Evaluating", len(methods)) as advance:
        for label, method in methods.items():
            rankings = method.adapted(text, merged, seed).rank(passage, words, explain=False)
            choices = list(map(_choice, words, rankings))
            # Tests of one pseudo-word are far from independent, so those are what is resampled.
            groups = np.unique([word.lemma for word in words], return_inverse=True)[1]
            judgements[label] = Judgements.of(choices, golds, groups.tolist())
            advance(1)
    return judgements


def _choice(word: Word, ranking: Ranking) -> str | None:
    return word.candidates[int(np.argmax(ranking.scores))] if ranking.decided else None


def _pairs(
    knowledge: Knowledge, text: Corpus, random: np.random.Generator
) -> Iterator[tuple[str, str]]:
    """Words of about the same frequency that share no translation, so that chance is about half."""
    words = count_words(text, knowledge.source.folding)
    translations = {
        lemma: {fold(c) for c in knowledge.translations(lemma, "").candidates}
        for lemma, count, is_stop in zip(words.lemmas, words.counts, words.is_stop, strict=True)
        if count >= LEAST_OCCURRENCES and not is_stop
    }
    usable = [w for w, offered in translations.items() if any(map(knowledge.target.count, offered))]
    pairs = [
        pair
        for pair in zip(usable[::2], usable[1::2], strict=False)
        if not translations[pair[0]] & translations[pair[1]]
    ]
    # Most words must stay as they are, to be the context.
    for number in random.permutation(len(pairs))[: min(PAIRS, 1 + len(pairs) // 4)]:
        yield pairs[number]
