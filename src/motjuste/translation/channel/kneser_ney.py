"""A trigram model with interpolated, modified Kneser-Ney smoothing (Chen and Goodman 1998)."""

from itertools import chain

import numpy as np

from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.resources.ngrams import END, START, Trigrams
from motjuste.runtime.blocks import blocks, runs, tally
from motjuste.runtime.spools import ArraySpool
from motjuste.statistics.pairs import Counted, count_keys, merge_counts

MOST_WORDS = 2_000_000  # three word numbers must fit one key
_FALLBACK_DISCOUNTS = 0.0, 0.5, 1.0, 1.5  # where a text is too small to estimate them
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

    def count(run: slice) -> Counted:
        ends = starts[run.start : run.stop + 1]
        a, b, c = histories(tokens[ends[0] : ends[-1]], ends - ends[0])
        return count_keys(((a + 1) * size + b) * size + c)

    keys, counts = merge_counts(map(count, runs(starts)))
    # A lower order counts the different words that came before; after START none can.
    first = keys.searchsorted(size * size)
    openings, keys, counts = (keys[:first], counts[:first]), keys[first:], counts[first:]
    endings = (count_keys(keys[block] % (size * size)) for block in blocks(len(keys)))
    bigrams, bigram_counts = merge_counts(chain([openings], endings))
    rows, seconds = np.divmod(bigrams, size)
    unigram_counts = np.bincount(seconds, minlength=size)

    left = _left(unigram_counts, discounts(unigram_counts))
    shares, spare = _shares(left, unigram_counts, np.zeros(size, int), 1)
    unigrams = shares + spare[0] / (size - 1)
    left = _left(bigram_counts, discounts(bigram_counts))
    shares, unigram_backoffs = _shares(left, bigram_counts, rows, size)
    bigram_shares = shares + unigram_backoffs[rows] * unigrams[seconds]

    context_starts = np.append(keys.searchsorted((bigrams + size) * size), len(keys))
    bigram_backoffs, sizes = np.ones(len(bigrams)), np.zeros(len(bigrams), np.int64)
    thirds, logs, amounts = ArraySpool(np.int32), ArraySpool(np.float64), discounts(counts)
    for run in runs(context_starts):
        ends = context_starts[run.start : run.stop + 1]
        cells = slice(ends[0], ends[-1])
        trigrams, seen, contexts = keys[cells], counts[cells], row_numbers(ends)
        kept = (seen > 1) | (len(keys) <= most_trigrams)
        left = _left(seen, amounts) * kept
        shares, bigram_backoffs[run] = _shares(left, seen, contexts, len(ends) - 1)
        lower = bigram_shares[bigrams.searchsorted(trigrams[kept] % (size * size))]
        logs.append(np.log10(shares[kept] + bigram_backoffs[run][contexts[kept]] * lower))
        thirds.append(trigrams[kept] % size)
        sizes[run] = np.bincount(contexts[kept], minlength=len(ends) - 1)
    return Trigrams(
        words=words,
        unigram_logs=np.where(np.arange(size) == START, _NEVER, np.log10(unigrams)),
        unigram_backoffs=np.log10(unigram_backoffs),
        bigram_starts=starts_of(np.bincount(rows, minlength=size)),
        bigram_words=seconds,
        bigram_logs=np.log10(bigram_shares),
        bigram_backoffs=np.log10(bigram_backoffs),
        trigram_starts=starts_of(sizes),
        trigram_words=thirds.whole(),
        trigram_logs=logs.whole(),
    )


def discounts(counts: Array) -> Array:
    """Estimate the discounts for a count of 0, 1, 2, and 3 or more."""
    seen = tally((np.minimum(counts[block], 5) for block in blocks(len(counts))), 6)[1:5]
    if seen[:3].all():
        k = np.arange(1, 4)
        amounts = k - (k + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:3]
        if (amounts > 0).all():
            return np.append(0, amounts)
    return np.array(_FALLBACK_DISCOUNTS)


def _left(counts: Array, amounts: Array) -> Array:
    """Give what is left of each count after its discount."""
    left: Array = counts - amounts[np.minimum(counts, 3)]
    return left


def _shares(left: Array, counts: Array, contexts: Array, size: int) -> tuple[Array, Array]:
    """Each n-gram's own share of its context, and what each context leaves to the order below."""
    shares = left / np.bincount(contexts, counts, size)[contexts]
    return shares, 1 - np.bincount(contexts, shares, size)
