"""How much each kind of evidence counts where no parallel text says."""

from typing import NamedTuple


class GuessWeights(NamedTuple):
    """Of what is known of a candidate out of context."""

    frequency: float  # log of its count in the target text
    share: float  # log of this word's share of the dictionary's weight for it
    listing: float  # log of its weight in the dictionary
    spelling: float  # its likeness to the source word
    profile: float = 0  # the cosine of the two words' neighbours
    claim: float = 0  # log of this word's share of the source text that it could translate
    excess: float = 0  # log of how much commoner it is than the source word


class ContextWeights(NamedTuple):
    near: float  # association with the words within two places
    far: float  # with those a little further off
    topic: float  # closeness to the vectors of the sentence and those before it


# scripts/fit_weights.py prints these.
WITH_SOURCE_TEXT = GuessWeights(0.5, 0.2, 0.2, 1.0, 15.0, 0.3, -0.2), ContextWeights(0.5, 0.3, 2.0)
TARGET_TEXT_ONLY = GuessWeights(0.8, 0.5, 0.2, 2.0), ContextWeights(0.6, 0.4, 3.0)
