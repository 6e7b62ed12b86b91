"""A trigram model with interpolated, modified Kneser-Ney smoothing (Chen and Goodman 1998)."""

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.ngrams import END, START, Trigrams
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.statistics.pairs import Counted, count_keys, merge_counts

MOST_WORDS = 2_000_000  # three word numbers must fit one key
_FALLBACK_DISCOUNTS = 0.0, 0.5, 1.0, 1.5  # where a text is too small to estimate them
_SHARD = 100_000  # sentences
_NEVER = -99.0


def histories(tokens: Array, starts: Array) -> tuple[Array, Array, Array]:
    """For each word and each sentence's END: the two words before it, and itself."""
    words = np.insert(tokens.astype(np.int64), starts[1:], END)
    firsts = starts[:-1] + np.arange(len(starts) - 1)
    seconds = np.roll(words, 1)
    seconds[firsts] = START
    earlier = np.roll(seconds, 1)
    earlier[firsts] = UNKNOWN
    return earlier, seconds, words


def estimate(words: Vocabulary, tokens: Array, starts: Array, most_trigrams: int) -> Trigrams:
    """`words` begin with MARKS. Past `most_trigrams`, those seen once are dropped."""
    size = len(words)

    def count(first: int) -> Counted:
        own = starts[first : first + _SHARD + 1]
        a, b, c = histories(tokens[own[0] : own[-1]], own - own[0])
        return count_keys(((a + 1) * size + b) * size + c)

    keys, counts = merge_counts(map(count, range(0, len(starts) - 1, _SHARD)))
    # A lower order counts the different words that came before; after START none can.
    is_trigram = keys >= size * size
    bigrams, suffixes = np.unique(keys % (size * size), return_inverse=True)
    bigram_counts = np.bincount(suffixes, np.where(is_trigram, 1, counts)).astype(np.int64)
    rows, seconds = np.divmod(bigrams, size)

    unigram_counts = np.bincount(seconds, minlength=size)
    own, spare = _discounted(unigram_counts, np.zeros(size, int), 1, True)
    unigrams = own + spare[0] / (size - 1)
    own, unigram_backoffs = _discounted(bigram_counts, rows, size, True)
    bigram_shares = own + unigram_backoffs[rows] * unigrams[seconds]

    keys, counts, suffixes = (
        keys[is_trigram] - size * size,
        counts[is_trigram],
        suffixes[is_trigram],
    )
    contexts, kept = bigrams.searchsorted(keys // size), (counts > 1) | (len(keys) <= most_trigrams)
    own, bigram_backoffs = _discounted(counts, contexts, len(bigrams), kept)
    trigram_shares = own + bigram_backoffs[contexts] * bigram_shares[suffixes]
    return Trigrams(
        words=words,
        unigram_logs=np.where(np.arange(size) == START, _NEVER, np.log10(unigrams)),
        unigram_backoffs=np.log10(unigram_backoffs),
        bigram_starts=starts_of(np.bincount(rows, minlength=size)),
        bigram_words=seconds,
        bigram_logs=np.log10(bigram_shares),
        bigram_backoffs=np.log10(bigram_backoffs),
        trigram_starts=starts_of(np.bincount(contexts[kept], minlength=len(bigrams))),
        trigram_words=keys[kept] % size,
        trigram_logs=np.log10(trigram_shares[kept]),
    )


def discounts(counts: Array) -> Array:
    """For a count of 0, 1, 2, and 3 or more."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)[1:5]
    if seen[:3].all():
        k = np.arange(1, 4)
        own = k - (k + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:3]
        if (own > 0).all():
            return np.append(0, own)
    return np.array(_FALLBACK_DISCOUNTS)


def _discounted(
    counts: Array, contexts: Array, size: int, kept: Array | bool
) -> tuple[Array, Array]:
    """Each n-gram's own share of its context, and what each context leaves to the order below."""
    left = (counts - discounts(counts)[np.minimum(counts, 3)]) * kept
    shares = left / np.bincount(contexts, counts, size)[contexts]
    return shares, 1 - np.bincount(contexts, shares, size)
