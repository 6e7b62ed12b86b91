"""Compare each source word with its candidates, in two texts that are not translations.

A word's profile is its positive association with each neighbour. A source profile is carried into
the target language by the current translation probabilities, and compared there with the profile of
each candidate; that gives better probabilities for the next round.
"""

import numpy as np
import scipy.sparse

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.guess import IMAGINED_LINKS, PROFILES, SPELLING, plain_features
from motjuste.methods.combined.weights import TARGET_TEXT_ONLY, WITH_SOURCE_TEXT, GuessWeights
from motjuste.methods.material import Material
from motjuste.methods.prior import link_counts
from motjuste.statistics.neighbours import neighbour_counts
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.vectors import unit_length

ROUNDS = 3
SHARPNESS = 1.5  # profiles are carried mostly by the likeliest translations
NEIGHBOURS = 5_000  # the commonest target words that are translations; profiles are over these
RIVALS = 4_000
_RARE = 100  # occurrences
_BLOCK = 4_000  # pairs


def _profiles(windows: PairCounts) -> scipy.sparse.csr_array:
    counts = neighbour_counts(windows)
    totals = counts.sum(axis=1, dtype=np.float64)
    expected = totals[row_numbers(counts.indptr)] * totals[counts.indices] / max(1, totals.sum())
    counts.data = np.log((counts.data + 1) / (expected + 1)).clip(0).astype(np.float32)
    counts.eliminate_zeros()
    return counts


def compare_profiles(material: Material) -> Arrays:
    """For each source word, its candidates that the target text has, and the features of each."""
    starts, targets, plain, links = _pairs(material)
    if not len(targets):
        return {}
    source, target = material.knowledge.source, material.knowledge.target
    sources = row_numbers(starts)
    ratios = (target.counts / target.total)[targets] / (source.counts / source.total)[sources]
    excess = np.log(ratios).clip(0)
    rare_spelling = plain[:, SPELLING] / (1 + source.counts[sources] / _RARE)
    used = np.unique(targets)
    neighbours = used[np.argsort(-target.counts[used].astype(np.int64), kind="stable")[:NEIGHBOURS]]
    ours = _profiles(material.source_windows)
    theirs = _profiles(material.target_windows)[:, neighbours].tocsr()
    lengths = np.maximum(np.sqrt(theirs.power(2).sum(axis=1)), 1e-9)
    theirs.data /= lengths[row_numbers(theirs.indptr)]

    scores = plain @ np.array(TARGET_TEXT_ONLY[0])
    with progress.task("Comparing profiles", ROUNDS) as advance:
        for _ in range(ROUNDS):
            guessed = np.exp(SHARPNESS * (scores - scores.max()))
            shares = links + IMAGINED_LINKS * guessed / np.bincount(sources, guessed)[sources]
            shares /= np.bincount(sources, shares)[sources]
            shape = len(source.lemmas), len(target.lemmas)
            carry = scipy.sparse.csr_array((shares.astype(np.float32), (sources, targets)), shape)
            cosines, ranks = _compare(ours, carry[:, neighbours].tocsr(), theirs, sources, targets)
            best = np.zeros(len(target.lemmas))
            np.maximum.at(best, targets, cosines)
            plain[:, PROFILES] = features = np.column_stack(
                [cosines, best[targets], np.log(ranks), excess, rare_spelling]
            )
            scores = plain @ np.array(WITH_SOURCE_TEXT[0])
            advance(1)
    return {
        "starts": starts,
        "targets": targets.astype(np.int32),
        "features": features.astype(np.float16),
    }


def _pairs(material: Material) -> tuple[Array, Array, Array, Array]:
    """Row starts by source word, and each pair's target, plain features and links."""
    knowledge = material.knowledge
    sizes, targets, features, links = (
        [],
        [np.empty(0, int)],
        [np.empty((0, len(GuessWeights._fields)))],
        [np.empty(0)],
    )
    for lemma in knowledge.source.lemmas:
        candidates, entries = knowledge.translations(lemma, "")
        sizes.append(0)
        if candidates:
            numbers, plain = plain_features(knowledge, lemma, candidates, entries, None)
            seen = numbers != UNKNOWN
            sizes[-1] = int(seen.sum())
            targets.append(numbers[seen])
            features.append(plain[seen])
            links.append(np.array(link_counts(knowledge, lemma, candidates))[seen])
    return starts_of(sizes), np.concatenate(targets), np.vstack(features), np.concatenate(links)


def _compare(
    ours: scipy.sparse.csr_array,
    carry: scipy.sparse.csr_array,
    theirs: scipy.sparse.csr_array,
    sources: Array,
    targets: Array,
) -> tuple[Array, Array]:
    """Each pair's cosine, and its rank among those of the commonest source words with that target.

    A vague word such as *thing* is fairly near to everything; the rank shows that.
    """
    cosines, ranks = np.zeros(len(sources)), np.ones(len(sources))
    for start in range(0, len(sources), _BLOCK):
        pairs = slice(start, start + _BLOCK)
        words, rows = np.unique(sources[pairs], return_inverse=True)
        carried, own = unit_length((ours[words] @ carry).toarray()), theirs[targets[pairs]]
        cells = row_numbers(own.indptr)
        cosines[pairs] = np.bincount(cells, own.data * carried[rows[cells], own.indices], len(rows))
    rivals = unit_length((ours[np.unique(sources)[:RIVALS]] @ carry).toarray()).T.copy()
    by_target = np.argsort(targets, kind="stable")
    for chosen in np.split(by_target, range(_BLOCK, len(targets), _BLOCK)):
        words, rows = np.unique(targets[chosen], return_inverse=True)
        ranks[chosen] += ((theirs[words] @ rivals)[rows] > cosines[chosen, None] + 1e-4).sum(axis=1)
    return cosines, ranks
