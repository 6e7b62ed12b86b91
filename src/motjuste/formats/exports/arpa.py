"""Language models in the ARPA format."""

import logging
import math
import re
from collections.abc import Iterable, Iterator

import numpy as np

from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.core.errors import InputError
from motjuste.core.vocabulary import Vocabulary
from motjuste.resources.ngrams import END, MARKS, START, UNSEEN, Trigrams

log = logging.getLogger(__name__)

_NEVER = -99.0
_Order = dict[tuple[int, ...], tuple[float, float]]  # an n-gram's log and back-off


def format_arpa(model: Trigrams) -> Iterator[str]:
    words = model.words.strings

    def extended(contexts: list[str], starts: Array, lasts: Array) -> Iterator[str]:
        rows = zip(row_numbers(starts).tolist(), lasts.tolist(), strict=True)
        return (f"{contexts[row]} {words[last]}" for row, last in rows)

    bigrams = [*extended([*words], model.bigram_starts, model.bigram_words)]
    sizes = len(words), len(bigrams), len(model.trigram_words)
    yield "\\data\\\n" + "".join(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
    for n, grams, logs, backoffs in (
        (1, words, model.unigram_logs, model.unigram_backoffs),
        (2, bigrams, model.bigram_logs, model.bigram_backoffs),
    ):
        yield f"\n\\{n}-grams:\n"
        yield from map("{:.6g}\t{}\t{:.6g}\n".format, logs.tolist(), grams, backoffs.tolist())
    yield "\n\\3-grams:\n"
    trigrams = extended(bigrams, model.trigram_starts, model.trigram_words)
    yield from map("{:.6g}\t{}\n".format, model.trigram_logs.tolist(), trigrams)
    yield "\n\\end\\\n"


def read_arpa(lines: Iterable[str], name: str) -> Trigrams:
    numbers = {mark: number for number, mark in enumerate(MARKS)}
    unigrams, bigrams, trigrams = _read_orders(lines, name, numbers)
    if (START,) not in unigrams or (END,) not in unigrams:
        raise InputError(f"{name} lacks <s> or </s>; build it from whole sentences")
    rarest = min((logp for logp, _ in unigrams.values() if logp > _NEVER), default=_NEVER)
    unigrams.setdefault((UNSEEN,), (rarest, 0))
    for first, second, _ in trigrams:  # pruning may have removed a trigram's context
        bigrams.setdefault((first, second), (unigrams[first,][1] + unigrams[second,][0], 0))
    (_, ones), (pairs, twos), (triples, threes) = (
        _sorted(order, n) for n, order in enumerate((unigrams, bigrams, trigrams), 1)
    )
    size = len(numbers)
    contexts = (pairs @ [size, 1]).searchsorted(triples[:, :2] @ [size, 1])
    return Trigrams(
        words=Vocabulary([*numbers]),
        unigram_logs=ones[:, 0],
        unigram_backoffs=ones[:, 1],
        bigram_starts=starts_of(np.bincount(pairs[:, 0], minlength=size)),
        bigram_words=pairs[:, 1],
        bigram_logs=twos[:, 0],
        bigram_backoffs=twos[:, 1] * bool(trigrams),
        trigram_starts=starts_of(np.bincount(contexts, minlength=len(pairs))),
        trigram_words=triples[:, 2],
        trigram_logs=threes[:, 0],
    )


def _read_orders(lines: Iterable[str], name: str, numbers: dict[str, int]) -> list[_Order]:
    orders: list[_Order] = [{}, {}, {}]
    n = 0
    for number, line in enumerate(lines, 1):
        parts = re.findall(r"[^ \t]+", line)
        if parts == ["\\end\\"]:
            return orders
        if len(parts) == 1 and (heading := re.fullmatch(r"\\([1-9])-grams:", parts[0])):
            if (n := int(heading[1])) == 4:
                log.warning("%s: only its first three orders are used", name)
        elif parts and 0 < n < 4:
            if n == 1 and len(parts) > 1:
                numbers.setdefault(parts[1], len(numbers))
            try:
                gram = tuple(numbers[word] for word in parts[1 : n + 1])
                figures = parts[0], *(parts[n + 1 :] or ["0"])
                logp, backoff = (max(float(figure), _NEVER) for figure in figures)
                is_known = n == 1 or all((word,) in orders[0] for word in gram)
                if len(gram) < n or not is_known or not (logp <= 0 and abs(backoff) < math.inf):
                    raise ValueError
            except (ValueError, KeyError):
                raise InputError(
                    f"{name}, line {number}: not a log probability, {n} known words and perhaps "
                    "a back-off; build the language model again"
                ) from None
            orders[n - 1][gram] = logp, backoff
    raise InputError(f"{name} has no \\end\\ line, so it is cut short or not ARPA; check the file")


def _sorted(order: _Order, n: int) -> tuple[Array, Array]:
    grams = np.array([*order], np.int64).reshape(-1, n)
    ranks = np.lexsort(grams.T[::-1])
    return grams[ranks], np.array([*order.values()], float).reshape(-1, 2)[ranks]
