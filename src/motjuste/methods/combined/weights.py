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
    profile: float = 0  # the cosine of the two words' neighbours, and some of that of their roles
    rival: float = 0  # the best cosine of neighbours that any word which it translates has with it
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
    GuessWeights(0.6, 0.1, 0.33, 0.58, 4.14, -4.19, -0.17, -0.04, 1.48, 0, -0.73, 0),
    ContextWeights(0.42, 0.13, 0, 0.36, 3.89, 6.3, 0.23),
)
TARGET_TEXT_ONLY = (
    GuessWeights(0.44, 0.4, 0.34, 1.75, 0, 0, 0, 0, 0, 0.4, -0.39, 1.56),
    ContextWeights(0.47, 0.21, 0, 0.31, 3.34, 7.19, 0.24),
)
