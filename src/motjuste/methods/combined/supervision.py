"""Train the ranker of every word on its examples, and prune it."""

import numpy as np
import scipy.sparse

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, narrow, ranges, starts_of
from motjuste.core.workers import in_threads
from motjuste.methods.combined.examples import Examples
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
SELF_TRUST = 0.6  # scales what a word learnt from the model's own choices
_BATCH = 60_000  # examples


def train_ranker(
    material: Material,
    linked: Examples,
    chosen: Examples,
    held_out: Array,
    options: CombinedOptions,
) -> Arrays:
    """The examples in the sentences `held_out` count only towards how usual each outcome is."""
    tokens, outcomes = map(np.concatenate, zip(linked, chosen, strict=True))
    owners, size = material.source_units.lemmas[tokens], material.source_units.size
    usual = scipy.sparse.csr_array(
        (np.ones(len(tokens)), (owners, outcomes)), (size, outcomes.max() + 1)
    )
    real = np.bincount(owners[: len(linked.tokens)], minlength=size) / np.maximum(
        usual.sum(axis=1), 1
    )
    trust = SELF_TRUST + (1 - SELF_TRUST) * real

    order = np.flatnonzero(~np.isin(material.source.sentence_numbers[tokens], held_out))
    order = np.random.default_rng(material.seed).permutation(order)
    order = order[np.argsort(owners[order], kind="stable")]
    counts = np.bincount(owners[order], minlength=size) * (np.diff(usual.indptr) > 1)
    firsts = starts_of(np.bincount(owners[order], minlength=size))
    most = np.where(material.knowledge.source.is_stop, MOST_STOP_EXAMPLES, MOST_EXAMPLES)
    sizes, words = np.minimum(counts, most), np.flatnonzero(counts)
    batches = np.split(words, np.flatnonzero(np.diff(np.cumsum(sizes[words]) // _BATCH)) + 1)
    featuriser = Featuriser(material.source, material.knowledge.source.stop_words)

    def train_batch(batch: Array) -> list[tuple[Array, ...]]:
        own = order[ranges(firsts[batch], sizes[batch])]
        features = featuriser.features(tokens[own], tokens[own] + 1)
        bounds, rows = starts_of(sizes[batch]), []
        for word, low, high in zip(batch.tolist(), bounds, bounds[1:], strict=False):
            cells = slice(*usual.indptr[word : word + 2])
            classes, random = usual.indices[cells], np.random.default_rng([material.seed, word])
            labels = classes.searchsorted(outcomes[own[low:high]]).astype(np.int32)
            keys, places, *rest = _train_word(
                features[low:high], labels, usual.data[cells], options.penalty, trust[word], random
            )
            rows.append(
                (np.full(len(keys), word, np.int32), keys, classes[places].astype(np.int16), *rest)
            )
        return rows

    rows = [tuple(np.empty(0, dtype) for dtype in ["i4", "u4", "i2", "i1", "u2", "f4"])]
    with progress.task("Training the ranker", len(words)) as advance:
        for trained in in_threads(train_batch, batches, material.threads):
            rows += trained
            advance(len(trained))
    lemmas, features, classes, weights, seen, importance = map(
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
        "outcomes": narrow(classes[kept]),
        "weights": weights[kept],
        "seen": narrow(seen[kept]),
    }


def _train_word(
    features: Array,
    outcomes: Array,
    usual: Array,
    penalty: float,
    trust: float,
    random: np.random.Generator,
) -> tuple[Array, ...]:
    numbers = np.empty(features.shape, np.int32)
    keys, counts = number_features(features, 1 if len(outcomes) < FEW_EXAMPLES else 2, numbers)
    order = np.concatenate([random.permutation(len(outcomes)) for _ in range(PASSES)])
    offsets = np.log(usual.astype(np.float32))
    weights, seen = fit_ranker(numbers, VALUES, outcomes, offsets, counts, order, penalty, RATE)
    weights *= trust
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
