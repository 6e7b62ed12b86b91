"""Train the ranker of every word on its aligned examples, and prune it."""

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, narrow, starts_of
from motjuste.core.workers import in_threads
from motjuste.methods.combined.features import VALUES, Featuriser
from motjuste.methods.combined.options import CombinedOptions
from motjuste.methods.combined.ranker import STEP
from motjuste.methods.combined.regression import fit_ranker, number_features
from motjuste.methods.material import Material

MOST_EXAMPLES = 20_000  # of one word
MOST_STOP_EXAMPLES = 5_000
PASSES, RATE = 3, 0.18
FEW_EXAMPLES = 3_000  # below this, even a feature seen once is worth a weight
LEAST_IMPORTANCE = 0.12
_BATCH = 60_000  # examples


def train_ranker(material: Material, tokens: Array, options: CombinedOptions) -> Arrays:
    """From the source `tokens`, each of which is linked to one of several translations."""
    lexicon, senses = material.knowledge.lexicon, material.senses
    assert lexicon
    assert senses is not None
    tokens = np.random.default_rng(material.seed).permutation(tokens)
    tokens = tokens[np.argsort(material.source_units.lemmas[tokens], kind="stable")]
    counts = np.bincount(material.source_units.lemmas[tokens], minlength=material.source_units.size)
    most = np.where(material.knowledge.source.is_stop, MOST_STOP_EXAMPLES, MOST_EXAMPLES)
    starts, sizes, words = starts_of(counts), np.minimum(counts, most), np.flatnonzero(counts)
    batches = np.split(words, np.flatnonzero(np.diff(np.cumsum(sizes[words]) // _BATCH)) + 1)
    featuriser = Featuriser(material.source, material.knowledge.source.stop_words)

    def train_batch(batch: Array) -> list[tuple[Array, ...]]:
        own = np.concatenate(
            [tokens[:0], *(tokens[starts[w] : starts[w] + sizes[w]] for w in batch)]
        )
        features, bounds, rows = featuriser.features(own, own + 1), starts_of(sizes[batch]), []
        for word, low, high in zip(batch.tolist(), bounds, bounds[1:], strict=False):
            links = lexicon.counts[lexicon.starts[word] :][: lexicon.sizes[word]]
            random = np.random.default_rng([material.seed, word])
            row = _train_word(
                features[low:high], senses[own[low:high]], links, options.penalty, random
            )
            rows.append((np.full(len(row[0]), word, np.int32), *row))
        return rows

    rows = [tuple(np.empty(0, dtype) for dtype in ["i4", "u4", "i2", "i1", "u2", "f4"])]
    with progress.task("Training the ranker", len(words)) as advance:
        for trained in in_threads(train_batch, batches, material.threads):
            rows += trained
            advance(len(trained))
    lemmas, features, outcomes, weights, seen, importance = map(
        np.concatenate, zip(*rows, strict=True)
    )
    kept = (
        np.sort(np.argsort(-importance, kind="stable")[: options.weights])
        if len(lemmas) > options.weights
        else slice(None)
    )
    return {
        "sizes": narrow(np.bincount(lemmas[kept], minlength=len(counts))),
        "features": features[kept],
        "outcomes": narrow(outcomes[kept]),
        "weights": weights[kept],
        "seen": narrow(seen[kept]),
    }


def _train_word(
    features: Array, outcomes: Array, links: Array, penalty: float, random: np.random.Generator
) -> tuple[Array, ...]:
    numbers = np.empty(features.shape, np.int32)
    keys, counts = number_features(features, 1 if len(outcomes) < FEW_EXAMPLES else 2, numbers)
    order = np.concatenate([random.permutation(len(outcomes)) for _ in range(PASSES)])
    offsets = np.log(links.astype(np.float32))
    weights, seen = fit_ranker(numbers, VALUES, outcomes, offsets, counts, order, penalty, RATE)
    # A weight matters more the oftener it applies; but a common word has many to spare.
    importance = np.abs(weights) * np.sqrt(np.sqrt(counts, dtype=np.float32))[:, None]
    steps = np.rint(weights / STEP).clip(-127, 127).astype(np.int8)
    by_key = np.argsort(keys)
    rows, columns = np.nonzero(((importance >= LEAST_IMPORTANCE) & (steps != 0))[by_key])
    cells = by_key[rows], columns
    return (
        keys[cells[0]],
        columns.astype(np.int16),
        steps[cells],
        seen[cells].astype(np.uint16),
        importance[cells],
    )
