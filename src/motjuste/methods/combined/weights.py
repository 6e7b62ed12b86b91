"""How much each kind of evidence counts where no parallel text says.

Models store the weights and features in the order of these fields.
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


class ContextWeights(NamedTuple):
    near: float  # association with the words within two places
    far: float  # with those a little further off
    earlier: float  # with those around the word's last mention, since a document keeps to one sense
    strongest: float  # the largest association of the first two kinds, once more
    topic: float  # closeness to the vectors of the words around it
    document: float  # the same, far back into the document


# scripts/fit_weights.py prints these.
WITH_SOURCE_TEXT = (
    GuessWeights(0.54, 0.02, 0.35, 0.52, 7.83, -4.97, -0.16, -0.2, 2.7),
    ContextWeights(0.36, 0.12, 0.15, 0.5, 3.72, 6.5),
)
TARGET_TEXT_ONLY = (
    GuessWeights(0.63, 0.36, 0.35, 1.98),
    ContextWeights(0.53, 0.2, 0.21, 0.48, 3.81, 6.7),
)
