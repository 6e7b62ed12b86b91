"""Reflexive pronouns, which an expression has in one person and a text in any."""

import numpy as np

from motjuste.core.arrays import Array
from motjuste.resources.corpus import Corpus

# The first pronoun is the one that dictionaries cite. One written "me:je/j'" is reflexive only
# if one of those subjects is near.
_PRONOUNS = {
    "fr": "se s' me:je/j' m':je/j' te:tu t':tu nous:nous vous:vous",
    "de": "sich mich:ich mir:ich dich:du dir:du uns:wir euch:ihr",
    "nl": "zich me:ik mij:ik je:je/jij/jullie ons:we/wij",
    "en": "oneself myself yourself himself herself itself ourselves yourselves themselves",
    "es": "se me te nos os",
    "pt": "se me te nos",
    "ca": "es se s' em m' et t' ens us",
    "it": "si mi ti ci vi",
    "ro": "se mă te ne vă",
    "sv": "sig mig:jag dig:du oss:vi er:ni",
    "da": "sig mig:jeg dig:du os:vi jer:i",
    "nb": "seg meg:jeg deg:du oss:vi dere:dere",
    "pl": "się",
    **dict.fromkeys(("cs", "sl", "hr", "bs", "sr"), "se"),
    "sk": "sa",
    **dict.fromkeys(("bg", "mk"), "се"),
}
_SUBJECT_REACH = 5  # tokens on each side


def reflexive_pronouns(text: Corpus, language: str) -> tuple[Array, str]:
    """The tokens that are reflexive pronouns, in order, and the pronoun that stands for all."""
    pronouns = dict(item.partition(":")[::2] for item in _PRONOUNS.get(language, "").split())
    keys = np.array([reading.key for reading in text.readings], object)
    found, offsets = [np.empty(0, int)], np.r_[-_SUBJECT_REACH:0, 1 : _SUBJECT_REACH + 1]
    candidates = np.flatnonzero(np.array([key in pronouns for key in keys], bool)[text.tokens])
    for pronoun, subjects in pronouns.items() if len(candidates) else ():
        tokens = candidates[(keys == pronoun)[text.tokens[candidates]]]
        if subjects and len(tokens):
            around = tokens[:, None] + offsets
            is_subject = np.array([key in subjects.split("/") for key in keys], bool)
            is_near = is_subject[text.tokens.take(around, mode="clip")]
            is_near &= (around >= 0) & (around < len(text.tokens))
            sentences = text.sentence_numbers
            is_near &= sentences.take(around, mode="clip") == sentences[tokens, None]
            tokens = tokens[is_near.any(axis=1)]
        found.append(tokens)
    return np.sort(np.concatenate(found)), next(iter(pronouns), "")
