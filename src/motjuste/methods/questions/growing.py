"""Grow the trees of many words from their events."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, starts_of
from motjuste.core.corpus import Corpus
from motjuste.core.lexicon import MAX_FERTILITY
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.core.wordlist import WordList
from motjuste.core.workers import anywhere
from motjuste.methods.material import Material
from motjuste.methods.questions import sites as informant_sites
from motjuste.methods.questions.options import QuestionOptions
from motjuste.methods.questions.search import FOLDS
from motjuste.methods.questions.sites import MISSING, SITES, STAND_IN, Informants
from motjuste.methods.questions.store import Node, pack_forest
from motjuste.methods.questions.tree import Events, Grower
from motjuste.statistics.induction import LEAST_SHARE
from motjuste.statistics.links import Links

MOST_TOKENS = 50_000  # of one word; a sample of this size says all that one question can use
LEAST_VALUE_COUNT = 2
_FOLD_BLOCKS = 2_000
_BATCH_EVENTS = 200_000


@dataclass(frozen=True)
class Task:
    """Events for all the words of one language."""

    text: Corpus
    words: WordList
    sites: Sequence[str]
    tokens: Array  # of each event
    outcomes: Array
    splits: Array  # [lemma]: how many of its outcomes are translations
    fertilities: int  # how many outcomes follow those


def target_task(
    text: Corpus, words: WordList, source_lemmas: Array, links: Links, most_words: int, seed: int
) -> tuple[Task, Array, Array]:
    """The papers' source questions: an event for each word generated, and one for their number.

    Also gives the source lemmas that each word's outcomes stand for, and how many those are.
    """
    lemmas = text.lemma_numbers(words.lemmas)
    asked = (lemmas != UNKNOWN) & (lemmas < most_words) & (links.target_fertility != UNKNOWN)
    tokens = sample(np.flatnonzero(asked), lemmas, seed)
    sampled = np.zeros(len(lemmas), bool)
    sampled[tokens] = True

    generated = np.flatnonzero((links.source >= 0) & (source_lemmas != UNKNOWN))
    generated = generated[sampled[links.source[generated]]]
    generators = links.source[generated]
    width = int(source_lemmas.max(initial=0)) + 1
    keys = lemmas[generators].astype(np.int64) * width + source_lemmas[generated]
    cells, cell_of, counts = np.unique(keys, return_inverse=True, return_counts=True)
    rows, mates = np.divmod(cells, width)
    kept = counts >= LEAST_SHARE * np.bincount(rows, counts)[rows]
    splits = np.bincount(rows[kept], minlength=min(most_words, len(words.lemmas)))
    places = np.cumsum(kept) - 1 - starts_of(splits)[rows]

    tokens = tokens[splits[lemmas[tokens]] > 0]
    fertilities = splits[lemmas[tokens]] + np.minimum(links.target_fertility[tokens], MAX_FERTILITY)
    task = Task(
        text,
        words,
        informant_sites.TARGET_SITES,
        np.concatenate([generators[kept[cell_of]], tokens]),
        np.concatenate([places[cell_of][kept[cell_of]], fertilities]),
        splits,
        MAX_FERTILITY + 1,
    )
    return task, mates[kept], splits


def sample(tokens: Array, lemmas: Array, seed: int) -> Array:
    totals = np.bincount(lemmas[tokens])[lemmas[tokens]]
    chosen: Array = tokens[np.random.default_rng(seed).random(len(tokens)) * totals < MOST_TOKENS]
    return chosen


def grow(task: Task, material: Material, options: QuestionOptions, side: str) -> Arrays:
    lemmas = task.text.lemma_numbers(task.words.lemmas)[task.tokens]
    order = np.argsort(lemmas, kind="stable")
    starts = starts_of(np.bincount(lemmas))
    names, values = _informant_values(task)
    events = Events(values, task.outcomes.astype(np.int32), _folds(task, material.seed))
    present = np.flatnonzero(np.diff(starts))
    batches = np.split(present, np.flatnonzero(np.diff(starts[present] // _BATCH_EVENTS)) + 1)

    # On a cluster, all that the function below names is sent to each worker.
    least_count, value_count = max(LEAST_VALUE_COUNT, material.min_count), len(names)
    splits, fertilities = task.splits, task.fertilities

    def grow_batch(batch: Array) -> dict[int, Node]:
        grower = Grower(options.senses, least_count, value_count)
        trees = {}
        for lemma in batch.tolist():
            split = int(splits[lemma])
            own = events.subset(order[starts[lemma] : starts[lemma + 1]])
            trees[lemma] = grower.grow(own, split, split + fertilities, options.depth)
        return trees

    roots: dict[int, Node] = {}
    with progress.task(f"Learning questions about {side} words", len(present)) as advance:
        for trees in anywhere(grow_batch, batches, material.threads):
            roots.update((lemma, tree) for lemma, tree in trees.items() if tree.children)
            advance(len(trees))
    return pack_forest(roots, task.sites, names)


def _informant_values(task: Task) -> tuple[Vocabulary, Array]:
    """The values met, and `values[site, event]` as their numbers."""
    informants = Informants(task.text, task.words.stop_words)
    numbers: dict[str, int] = defaultdict(count().__next__)
    stand_in = numbers[STAND_IN]
    values = np.empty((len(task.sites), len(task.tokens)), np.int32)
    for row, site in zip(values, map(SITES.__getitem__, task.sites), strict=True):
        tokens = informants.tokens(site, task.tokens, task.tokens + 1)
        by_reading = np.array([numbers[site.value(r)] for r in task.text.readings], np.int32)
        row[:] = np.where(tokens == MISSING, stand_in, by_reading[task.text.tokens[tokens]])
    return Vocabulary(list(numbers)), values


def _folds(task: Task, seed: int) -> Array:
    """Runs of sentences are held out together, since a speaker repeats a phrase."""
    sentences = len(task.text.sentence_starts)
    blocks = task.text.sentence_numbers[task.tokens] // max(1, sentences // _FOLD_BLOCKS)
    folds = np.random.default_rng(seed).permutation(int(blocks.max(initial=0)) + 1) % FOLDS
    return np.take(folds.astype(np.int8), blocks)
