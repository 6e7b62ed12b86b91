"""Compare each source word with its candidates, in two texts that are not translations.

A word's profile is its positive association with each neighbour. A source profile is carried into
the target language by the current translation probabilities, and compared there with the profile of
each candidate; that gives better probabilities for the next round.
"""

from collections.abc import Callable
from itertools import starmap

import numpy as np
import scipy.sparse

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.core.workers import in_threads
from motjuste.methods.combined.guess import PROFILES, SPELLING, plain_features
from motjuste.methods.combined.roles import role_cosines
from motjuste.methods.combined.weights import TARGET_TEXT_ONLY, WITH_SOURCE_TEXT, GuessWeights
from motjuste.methods.material import Material
from motjuste.methods.prior import link_counts
from motjuste.statistics.matrices import row_blocks, row_totals, stacked
from motjuste.statistics.neighbours import neighbour_counts, role_vectors
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.vectors import unit_length

ROUNDS = 3
SHARPNESS = 1.5  # profiles are carried mostly by the likeliest translations
NEIGHBOURS = 5_000  # the commonest target words that are translations; profiles are over these
RIVALS = 4_000
ROLE_SHARE = 0.2  # of the cosine of roles, beside that of profiles
_ROLE_ROWS, _ROLE_DIMENSIONS = 50_000, 128
_RARE = 100  # occurrences
_BLOCK = 500  # pairs


def _profiles(windows: PairCounts) -> scipy.sparse.csr_array:
    counts = neighbour_counts(windows)
    totals = row_totals(counts)
    total = max(1, totals.sum())

    def associated(rows: slice, part: scipy.sparse.csr_array) -> scipy.sparse.csr_array:
        expected = totals[rows][row_numbers(part.indptr)] * totals[part.indices] / total
        part.data = np.log((part.data + 1) / (expected + 1)).clip(0).astype(np.float32)
        part.eliminate_zeros()
        return part

    return stacked(starmap(associated, row_blocks(counts)), windows.size)


def _unit_rows(profiles: scipy.sparse.csr_array) -> scipy.sparse.csr_array:
    lengths = np.maximum(np.sqrt(profiles.power(2).sum(axis=1)), 1e-9)
    profiles.data /= lengths[row_numbers(profiles.indptr)]
    return profiles


def compare_profiles(material: Material, imagined_links: float) -> Arrays:
    """For each source word, its candidates that the target text has, and the features of each."""
    starts, targets, plain, links = _pairs(material)
    if not len(targets):
        return {}
    knowledge = material.knowledge
    source, target = knowledge.source, knowledge.target
    sources = row_numbers(starts)
    ratios = (target.counts / target.total)[targets] / (source.counts / source.total)[sources]
    excess = np.log(ratios).clip(0)
    rare_spelling = plain[:, SPELLING] / (1 + source.counts[sources] / _RARE)
    used = np.unique(targets)
    neighbours = used[np.argsort(-target.counts[used].astype(np.int64), kind="stable")[:NEIGHBOURS]]
    ours = _profiles(material.source_windows)
    parts = (part[:, neighbours] for _, part in row_blocks(_profiles(material.target_windows)))
    theirs = stacked(map(_unit_rows, parts), len(neighbours))
    # Without a dictionary, every candidate has links, which say far more.
    sides = (material.source_windows, material.target_windows) if knowledge.dictionary else ()
    roles = [role_vectors(side, _ROLE_ROWS, _ROLE_DIMENSIONS, material.seed) for side in sides]
    support = np.sqrt(np.minimum(source.counts[sources], target.counts[targets]).clip(0, 1_000))

    scores = plain @ np.array(TARGET_TEXT_ONLY[0])
    steps = 2 * len(targets) + len(np.unique(sources)[:RIVALS])
    with progress.task("Comparing profiles", ROUNDS * steps) as advance:
        for _ in range(ROUNDS):
            guessed = np.exp(SHARPNESS * (scores - scores.max()))
            shares = links + imagined_links * guessed / np.bincount(sources, guessed)[sources]
            shares /= np.bincount(sources, shares)[sources]
            shape = len(source.lemmas), len(target.lemmas)
            carry = scipy.sparse.csr_array((shares.astype(np.float32), (sources, targets)), shape)
            cosines, ranks = _compare(
                ours,
                carry[:, neighbours].tocsr(),
                theirs,
                sources,
                targets,
                material.threads,
                advance,
            )
            best = np.zeros(len(target.lemmas))
            np.maximum.at(best, targets, cosines)
            if roles:
                teaching = support * shares**2
                cosines += ROLE_SHARE * role_cosines(roles[0], roles[1], sources, targets, teaching)
            plain[:, PROFILES] = features = np.column_stack(
                [cosines, best[targets], np.log(ranks), excess, rare_spelling]
            )
            scores = plain @ np.array(WITH_SOURCE_TEXT[0])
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
    threads: int,
    advance: progress.Advance,
) -> tuple[Array, Array]:
    """Each pair's cosine, and its rank among those of the commonest source words with that target.

    A vague word such as *thing* is fairly near to everything; the rank shows that.
    """

    def carried(words: Array) -> Array:
        return unit_length((ours[words] @ carry).toarray())

    def cosines_of(pairs: Array) -> Array:
        words, rows = np.unique(sources[pairs], return_inverse=True)
        own = theirs[targets[pairs]]
        cells = row_numbers(own.indptr)
        return np.bincount(cells, own.data * carried(words)[rows[cells], own.indices], len(rows))

    def ranks_of(pairs: Array) -> Array:
        words, rows = np.unique(targets[pairs], return_inverse=True)
        better: Array = ((theirs[words] @ rivals)[rows] > cosines[pairs, None] + 1e-4).sum(axis=1)
        return better + 1

    def in_blocks(work: Callable[[Array], Array], items: Array) -> Array:
        parts = []
        for part in in_threads(work, np.split(items, range(_BLOCK, len(items), _BLOCK)), threads):
            parts.append(part)
            advance(len(part))
        return np.concatenate(parts)

    cosines = in_blocks(cosines_of, np.arange(len(sources)))
    rivals = in_blocks(carried, np.unique(sources)[:RIVALS]).T.copy()
    by_target, ranks = np.argsort(targets, kind="stable"), np.empty(len(targets))
    ranks[by_target] = in_blocks(ranks_of, by_target)
    return cosines, ranks
