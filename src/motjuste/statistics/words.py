"""Count a language's lemmas and find its stop words."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import Vocabulary, is_word
from motjuste.resources.corpus import Corpus
from motjuste.resources.wordlist import WordList

_FUNCTION_TAGS = ("ADP", "AUX", "CCONJ", "DET", "NUM", "PART", "PRON", "SCONJ")
STOP_COVERAGE = 0.65
MOST_STOP_WORDS = 150
_TYPES_A_STOP_WORD = 50  # in a tiny text, content words are common too


def count_words(corpus: Corpus, folding: Folding, min_count: int = 1) -> WordList:
    pairs = zip(corpus.readings, corpus.reading_counts.tolist(), strict=True)
    words = list_words(((r.key, r.lemma, count) for r, count in pairs), folding, min_count)
    if not corpus.is_tagged:
        return words
    return replace(words, is_stop=_function_words(corpus, words.lemmas))


def list_words(
    counted: Iterable[tuple[str, str, int]], folding: Folding, min_count: int = 1
) -> WordList:
    """Each item of `counted` is a folded form, its lemma and a count."""
    lemma_counts: Counter[str] = Counter()
    form_counts: Counter[tuple[str, str]] = Counter()
    for form, lemma, count in counted:
        lemma_counts[lemma] += count
        form_counts[form, lemma] += count
    common = [(lemma, count) for lemma, count in lemma_counts.most_common() if count >= min_count]
    lemmas = Vocabulary([lemma for lemma, _ in common])
    counts = np.array([count for _, count in common], np.int64)

    usual: dict[str, str] = {}
    for (form, lemma), count in form_counts.most_common():
        if count >= min_count:
            usual.setdefault(form, lemma)
    inflected = {form: lemma for form, lemma in usual.items() if form != lemma}
    return WordList(
        folding=folding,
        lemmas=lemmas,
        counts=counts,
        is_stop=find_stop_words(lemmas, counts),
        forms=Vocabulary(list(inflected)),
        form_lemmas=lemmas.numbers(inflected.values()),
    )


def _function_words(corpus: Corpus, lemmas: Vocabulary) -> Array:
    """The lemmas that are mostly tagged as something else than a content word."""
    numbers = lemmas.numbers(reading.lemma for reading in corpus.readings) + 1
    signs = [1 if reading.pos in _FUNCTION_TAGS else -1 for reading in corpus.readings]
    return np.bincount(numbers, corpus.reading_counts * signs, len(lemmas) + 1)[1:] > 0


def find_stop_words(lemmas: Vocabulary, counts: Array) -> Array:
    """In any language, function words are both common and short; a topic's words are only common.

    So the stop words are those of the commonest words, up to STOP_COVERAGE of the text, that are
    no longer than the average word in it. `lemmas` come commonest first.
    """
    words = np.flatnonzero([is_word(lemma) for lemma in lemmas])
    is_stop = np.zeros(len(lemmas), bool)
    if len(words):
        lengths = np.array([len(lemmas[word]) for word in words])
        common = np.cumsum(counts[words]) <= STOP_COVERAGE * counts[words].sum()
        short = lengths <= np.ceil(np.average(lengths, weights=counts[words]))
        most = min(MOST_STOP_WORDS, len(words) // _TYPES_A_STOP_WORD)
        is_stop[words[common & short][:most]] = True
    return is_stop
