"""How much each kind of evidence counts where no parallel text says.

Models store the weights and features in the order of these fields. An older model has fewer.
"""

from typing import NamedTuple


class GuessWeights(NamedTuple):
    """Of what is known of a candidate out of context."""

    frequency: float  # log of its count in the target text
    share: float  # log of this word's share of the dictionary's weight for it
    listing: float  # log of its weight in the dictionary
    spelling: float  # its likeness to the source word
    profile: float = 0  # the cosine of the two words' neighbours
    rival: float = 0  # the best such cosine that any word which it translates has with it
    rank: float = 0  # log of this word's rank, by that cosine, among all common source words
    excess: float = 0  # log of how much commoner it is than the source word
    rare_spelling: float = 0  # likeness again, for a source word too rare to have a good profile
    common: float = 0  # log of how far its frequency is above 10 in a million
    phrase: float = 0  # whether it has several words
    kinship: float = 0  # how like the other candidates it is used; if not, it has other senses


class ContextWeights(NamedTuple):
    near: float  # association with the words within two places
    far: float  # with those a little further off
    earlier: float  # with those around its last mention; no help, so 0 but in models of format 1
    strongest: float  # the largest association of the first two kinds, once more
    topic: float  # closeness to the vectors of the words around it
    document: float  # the same, far back into the document
    adjacent: float = 0  # association with the very next words, in their order


# scripts/fit_weights.py prints these.
WITH_SOURCE_TEXT = (
    GuessWeights(0.63, 0.11, 0.31, 0.51, 5.42, -4.25, -0.19, -0.04, 1.4, 0, -0.63, 0),
    ContextWeights(0.43, 0.15, 0, 0.31, 3.69, 6.36, 0.24),
)
TARGET_TEXT_ONLY = (
    GuessWeights(0.41, 0.41, 0.31, 1.67, 0, 0, 0, 0, 0, 0.42, -0.33, 2.52),
    ContextWeights(0.48, 0.22, 0, 0.3, 3.28, 7.01, 0.24),
)
