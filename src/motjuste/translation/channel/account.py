"""Cross entropies on held-out pairs, with and without labels (Brown et al. 1991, equations 9-14).

With F the source and E the target, in the Viterbi approximation and without distortion:

    H(F | E) = L(F) H(f | e) + L(E) H(n | e)         (9, 10)
    H(E | F) = H(F | E) - H(F) + H(E)                (11, 13), with H(F) from unigrams (12)

What labels save is a sum over words (14). The language model already sees all that a target label
does, so H(E) is the same with them.
"""

from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.resources.corpus import Corpus
from motjuste.resources.lexicon import MAX_FERTILITY
from motjuste.resources.ngrams import Trigrams
from motjuste.resources.wordlist import WordList
from motjuste.statistics.alignment.links import EMPTY_WORD, Links
from motjuste.translation.channel.kneser_ney import histories
from motjuste.translation.channel.tables import Channel


class LabelledSide(NamedTuple):
    """One language of the training text."""

    text: Corpus
    words: WordList
    numbers: Array  # [token]
    senses: Array  # [token]
    is_labelled: Array  # [word], for the commonest
    held_out: Array  # [token]

    def has_question(self, words: Array) -> Array:
        asked: Array = np.append(self.is_labelled, False)[np.minimum(words, len(self.is_labelled))]
        return asked


def cross_entropies(
    channel: Channel, model: Trigrams, source: LabelledSide, target: LabelledSide, links: Links
) -> Arrays:
    """Total the bits. Rows are without and with labels; columns are for t, n, H(F) and H(E)."""
    tokens, target_tokens = np.flatnonzero(source.held_out), np.flatnonzero(target.held_out)
    words, senses, mates = source.numbers[tokens], source.senses[tokens], links.source[tokens]
    generators = np.where(mates == EMPTY_WORD, channel.empty, target.numbers[mates])
    targets = target.numbers[target_tokens]
    sizes = np.minimum(links.target_fertility[target_tokens], MAX_FERTILITY)

    def bits(probabilities: Array) -> Array:
        return -np.log2(probabilities)

    plain, labelled = (
        bits(channel.translation(words, generators, s)) for s in (None, target.senses[mates])
    )
    fertility, labelled_fertility = (
        bits(channel.fertility(sizes, targets, s)) for s in (None, target.senses[target_tokens])
    )
    sense, sense_given = (bits(channel.sense(senses, words, given)) for given in (None, generators))
    unigram = bits(channel.unigram(words)).sum()

    starts = target.text.sentence_starts
    spoken = np.array([*map(model.number, target.words.lemmas), 0])[targets]
    lengths = np.diff(starts)[target.held_out[starts[:-1]]]
    language = -model.logs(*histories(spoken, starts_of(lengths))).sum() * np.log2(10)

    def by_word(side: LabelledSide, numbers: Array, saved: Array) -> Array:
        asked = (numbers != UNKNOWN) & side.has_question(numbers)
        return np.bincount(numbers[asked], saved[asked], len(side.is_labelled)).astype(float)

    line_starts = source.text.line_starts[:-1][source.text.line_lengths > 0]
    pairs = np.count_nonzero(source.held_out[line_starts])
    without = [plain.sum(), fertility.sum(), unigram, language]
    translation = (labelled + sense_given).sum()
    with_labels = [translation, labelled_fertility.sum(), unigram + sense.sum(), language]
    return {
        "sizes": np.array([pairs, len(tokens), len(target_tokens)]),
        "bits": np.array([without, with_labels]),
        "source_savings": by_word(source, words, sense - sense_given),
        "target_savings": by_word(target, generators, plain - labelled)
        + by_word(target, targets, fertility - labelled_fertility),
    }
