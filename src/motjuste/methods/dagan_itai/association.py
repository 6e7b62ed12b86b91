"""Tables for two of section 6's remedies: similar words, and words that share sentences."""

import numpy as np
import scipy.sparse

from motjuste.core.arrays import Array
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.dagan_itai.relations import CLASSES
from motjuste.runtime.blocks import runs
from motjuste.statistics.matrices import stacked, transposed
from motjuste.statistics.pairs import Counted, PairCounts, pair_keys, sum_keys
from motjuste.statistics.units import Units

SIMILAR_WORDS = 8
COMPARED_WORDS = 20_000
_LEAST_CONTEXTS = 3
_LEAST_SIMILARITY = 0.05
_BLOCK = 1_000
_LEAST_SHARED, _LEAST_LIFT = 5, 3


def similar_words(tuples: PairCounts) -> Array:
    """For each word, list those with the most similar tuples (Hindle 1990), padded with UNKNOWN.

    Words are compared by the cosine of their positive mutual information with each context.
    """
    size, blocks = tuples.size, []
    for code in range(len(CLASSES)):
        heads, dependents, counts = tuples.cells(code)
        expected = np.bincount(heads, counts)[heads] * np.bincount(dependents, counts)[dependents]
        information = np.log(counts * counts.sum() / expected) * counts / (counts + 1)
        kept = information > 0
        cells = heads[kept], dependents[kept]
        block = scipy.sparse.csr_array((information[kept].astype(np.float32), cells), (size, size))
        blocks += [block, block.T]
    profiles = scipy.sparse.hstack(blocks, format="csr")
    words = np.flatnonzero(np.diff(profiles.indptr) >= _LEAST_CONTEXTS)[:COMPARED_WORDS]
    profiles = profiles[words]
    profiles = scipy.sparse.diags_array(1 / np.sqrt(profiles.power(2).sum(axis=1))) @ profiles
    by_context = profiles.T.tocsr()
    similar = np.full((size, SIMILAR_WORDS), UNKNOWN, np.int32)
    width = min(SIMILAR_WORDS, len(words))
    for start in range(0, len(words), _BLOCK):
        cosines = (profiles[start : start + _BLOCK] @ by_context).toarray()
        np.fill_diagonal(cosines[:, start:], 0)
        nearest = np.argpartition(-cosines, width - 1, axis=1)[:, :width]
        close = np.take_along_axis(cosines, nearest, axis=1) >= _LEAST_SIMILARITY
        similar[words[start : start + _BLOCK], :width] = np.where(close, words[nearest], UNKNOWN)
    return similar


def shared_sentences(units: Units) -> PairCounts:
    """How many sentences two content words share, for the pairs that clearly attract each other."""
    holds = stacked(map(_content_words, units.shards()), units.size)
    held = transposed(holds)
    totals = np.diff(held.indptr).astype(float)

    def attracted(words: slice) -> Counted:
        block = (held[words] @ holds).tocoo()
        rows, columns, counts = block.row + words.start, block.col, block.data
        expected = totals[rows] * totals[columns] / holds.shape[0]
        kept = (counts >= _LEAST_SHARED) & (counts >= _LEAST_LIFT * expected) & (rows != columns)
        return sum_keys(pair_keys(0, rows[kept], columns[kept], units.size), counts[kept])

    return PairCounts.in_order(map(attracted, runs(held.indptr)), units.size)


def _content_words(units: Units) -> scipy.sparse.csr_array:
    """Mark the content words that each sentence has, by [sentence, word]."""
    words = np.concatenate(units.layers)
    sentences = np.tile(units.text.sentence_numbers, len(units.layers))
    content = (words != UNKNOWN) & ~units.words.is_stop[words]
    shape = len(units.text.sentence_starts) - 1, units.size
    ones = np.ones(np.count_nonzero(content), bool)
    return scipy.sparse.csr_array((ones, (sentences[content], words[content])), shape)
