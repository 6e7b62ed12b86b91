"""The features of a candidate, and what each counts for. `scripts/fit_weights.py` prints them."""

from typing import NamedTuple

from motjuste.methods.combined.weights import Weight

# The frequencies and the dictionary's weights are logs.
GUESS_WEIGHTS = {
    "frequency": Weight(0.6, 0.44),  # its count in the target text
    "common": Weight(0, 0.4),  # how far that is above 10 in a million
    "share": Weight(0.1, 0.4),  # this word's share of the dictionary's weight for it
    "listing": Weight(0.33, 0.34),  # its weight in the dictionary
    "spelling": Weight(0.58, 1.75),  # its likeness to the source word
    "phrase": Weight(-0.73, -0.39),  # whether it has several words
    "kinship": Weight(0, 1.56),  # how like the other candidates it is used
    "profile": Weight(4.14, 0),  # the cosine of the two words' neighbours, and of their roles
    "rival": Weight(-4.19, 0),  # the best such cosine of any word that it translates
    "rank": Weight(-0.17, 0),  # this word's rank by that cosine, among common source words
    "excess": Weight(-0.04, 0),  # how much commoner it is than the source word
    "rare_spelling": Weight(1.48, 0),  # likeness again, for a word too rare to have a good profile
}
PROFILE_FEATURES = "profile", "rival", "rank", "excess", "rare_spelling"  # in their stored order
EVERYDAY_FLOOR = 10  # This is added to a word's count in everyday language.


class EntryWeight(NamedTuple):
    with_target_text: float
    without_text: float


# A model that has a dictionary and lacks source text uses these in place of GUESS_WEIGHTS.
ENTRY_WEIGHTS = {
    "frequency": EntryWeight(0.38, 0.2),
    "common": EntryWeight(0.07, 0.06),
    "share": EntryWeight(-0.09, 0.11),
    "listing": EntryWeight(0.5, 0.5),
    "spelling": EntryWeight(1.56, 1.45),
    "phrase": EntryWeight(0.82, 1.55),
    "kinship": EntryWeight(0.07, 0),
    "everyday": EntryWeight(0.32, 0.7),  # the count of this very spelling in everyday language
    "commonplace": EntryWeight(-0.3, -0.51),  # how far that is above 300 in a million
    "outnumbering": EntryWeight(0.01, -0.12),  # how much commoner it is than the source word
    "balance": EntryWeight(0.06, 0.05),  # its share of this word, if all counts must fit
    "sharers": EntryWeight(-0.31, -0.38),  # how many source words it translates
    "repeats": EntryWeight(0.52, 0.58),  # how many entries give the pair
    "agreement": EntryWeight(0.43, 0.44),  # how many phrases and compounds hold the pair
    "loyalty": EntryWeight(0.32, 0.35),  # their share of all those that hold the candidate
    "synonyms": EntryWeight(0.27, 0.15),  # how often other words list it with its fellows
    "untagged": EntryWeight(-0.23, -0.17),  # whether the entry lacks a part of speech
    "verb": EntryWeight(0.57, 0.56),  # whether it is a verb
    "inflected": EntryWeight(-2.3, -2.25),  # whether it is a form of another candidate
    "of_form": EntryWeight(1.29, 1.31),  # whether it is listed under the form, not the lemma
}
