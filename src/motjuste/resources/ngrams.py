"""A back-off trigram model, as ARPA files hold one."""

from dataclasses import dataclass, fields

import numpy as np

from motjuste.core.arrays import Array, Arrays, narrow, pack_strings, row_numbers, unpack_strings
from motjuste.core.vocabulary import UNKNOWN, Vocabulary

MARKS = "<unk>", "<s>", "</s>"  # the first words of every vocabulary
UNSEEN, START, END = range(3)


def spelt(word: str) -> str:
    """In ARPA, a space would part two words."""
    return word.replace(" ", "\u00a0")


@dataclass(frozen=True, eq=False)
class Trigrams:
    """Logs are to base 10. Bigrams are in rows by first word, and trigrams by first bigram."""

    words: Vocabulary
    unigram_logs: Array
    unigram_backoffs: Array
    bigram_starts: Array
    bigram_words: Array
    bigram_logs: Array
    bigram_backoffs: Array
    trigram_starts: Array
    trigram_words: Array
    trigram_logs: Array

    def number(self, word: str) -> int:
        return max(UNSEEN, self.words.number(spelt(word)))

    def logs(self, firsts: Array, seconds: Array, words: Array) -> Array:
        """log p(word | first, second). `firsts` is UNKNOWN right after START."""
        size = len(self.words)
        bigrams = row_numbers(self.bigram_starts).astype(np.int64) * size + self.bigram_words
        trigrams = row_numbers(self.trigram_starts).astype(np.int64) * size + self.trigram_words
        context = _places(bigrams, firsts.astype(np.int64) * size + seconds)
        bigram = _places(bigrams, seconds.astype(np.int64) * size + words)
        trigram = _places(trigrams, context * size + words)
        logs: Array = self.unigram_logs[words].astype(float) + self.unigram_backoffs[seconds]
        logs[bigram != UNKNOWN] = self.bigram_logs[bigram[bigram != UNKNOWN]]
        logs[context != UNKNOWN] += self.bigram_backoffs[context[context != UNKNOWN]]
        logs[trigram != UNKNOWN] = self.trigram_logs[trigram[trigram != UNKNOWN]]
        return logs

    def to_arrays(self) -> Arrays:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        small = {n: a.astype("f2") if a.dtype.kind == "f" else narrow(a) for n, a in arrays.items()}
        return small | {"words": pack_strings(self.words)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Trigrams":
        words = Vocabulary(unpack_strings(arrays["words"]))
        return cls(words, *(arrays[field.name] for field in fields(cls)[1:]))


def _places(keys: Array, wanted: Array) -> Array:
    if not len(keys):
        return np.full(len(wanted), UNKNOWN)
    places = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, places, UNKNOWN)
