"""How much each kind of evidence counts where no parallel text says."""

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


class ContextWeights(NamedTuple):
    near: float  # association with the words within two places
    far: float  # with those a little further off
    earlier: float  # with those around the word's last mention, since a document keeps to one sense
    strongest: float  # the largest association of the first two kinds, once more
    topic: float  # closeness to the vectors of the words around it
    document: float  # the same, far back into the document


# scripts/fit_weights.py prints these.
WITH_SOURCE_TEXT = (
    GuessWeights(0.55, 0.02, 0.35, 0.52, 7.87, -5.06, -0.16, -0.21, 2.76),
    ContextWeights(0.35, 0.12, 0.15, 0.5, 3.57, 6.55),
)
TARGET_TEXT_ONLY = (
    GuessWeights(0.63, 0.36, 0.36, 1.98),
    ContextWeights(0.52, 0.19, 0.2, 0.48, 3.73, 6.74),
)
