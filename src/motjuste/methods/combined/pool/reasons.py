"""Say why one of the pool's candidates has beaten the next."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from motjuste.core.arrays import Array
from motjuste.methods.base import Ranking, Reason
from motjuste.methods.combined.evidence.base import LEAST_PULL, from_words
from motjuste.methods.combined.pool.contest import VIEWS, Contest
from motjuste.methods.combined.pool.listed import GENERAL, OF_LINKS, Listing
from motjuste.methods.combined.pool.network import network
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word

_SOURCES = BY_MODEL, BY_DICTIONARY, BY_USUALNESS, BY_ENCODER = (
    "what the model has learnt of the word and its context",
    "what the dictionaries list, in what order and with what labels",
    "how common the two translations are, and how they are spelt",
    "the encoder's reading of the sentence",
)
_ORDERS = np.array([*permutations(range(len(_SOURCES)))])
_LEAST_SHOWN = 0.005
_VIEW_WEIGHTS = np.array([[12], [2], [1]])  # This is about what the head's three cosines count for.


def reasons_for(
    passage: Passage,
    contest: Contest,
    number: int,
    word: Word,
    before: Ranking,
    pair: Sequence[int],
    table: Array,
    scores: Array,
) -> list[Reason]:
    """`pair` has the places of the best and any runner-up. The log odds add up to its lead."""
    names = [contest.names(number)[place] for place in pair]
    slots, reasons = [contest.starts.item(number) + place for place in pair], []
    if pair[0] >= len(word.candidates):
        is_cognate = contest.columns["cognate"][slots[0]] > 0
        basis = "it is spelt much like the word" if is_cognate else "the encoder proposes it"
        reasons.append(Reason(f"nothing lists “{names[0]}”, but {basis}"))
    elif listing := contest.listed[number].listings[pair[0]]:
        reasons.append(_listed_in(passage, listing, names[0]))
    if len(pair) == 1:
        return reasons or [Reason("it is the only candidate")]
    leads = _leads(table[slots], has_encoder=passage.knowledge.has_encoder)
    # A coarse sense's cost is added outside the network.
    leads[BY_DICTIONARY] += float(scores[slots[0]] - scores[slots[1]]) - sum(leads.values())
    for source, lead in sorted(leads.items(), key=lambda item: -item[1]):
        if abs(lead) < _LEAST_SHOWN:
            continue
        tokens, pulls = np.empty(0, np.int64), np.empty(0)
        if source == BY_ENCODER:
            tokens, pulls = _pulls(passage, word, names[:: 1 if lead > 0 else -1])
        elif source == BY_MODEL and lead > 0:
            tokens, pulls = _cues(before, names[0])
        said = from_words(lead, source, passage.text, tokens, pulls)
        details = {"log_odds": round(lead, 4), "for": names[0], "against": names[1]}
        reasons.append(Reason(f"{lead:+.2f} {said.wording}", said.tokens, details))
    return reasons


def _leads(features: Array, *, has_encoder: bool) -> dict[str, float]:
    """Share the first option's lead over the second among the sources, as Shapley values."""
    scorer, count = network(has_encoder=has_encoder), len(_SOURCES)
    sources = np.array([_SOURCES.index(_source_of(name)) for name in scorer.names])
    # A set of sources is a number's bits. Those in the set give the first option's features.
    is_first = np.arange(1 << count)[:, None] >> sources & 1
    scores = scorer.scores(np.where(is_first, features[0], features[1]))
    sets = np.cumsum(1 << _ORDERS, axis=1)
    gains = scores[sets] - scores[sets - (1 << _ORDERS)]
    leads = np.bincount(_ORDERS.ravel(), gains.ravel()) / len(_ORDERS)
    return dict(zip(_SOURCES, leads.tolist(), strict=True))


def _source_of(feature: str) -> str:
    if feature in OF_LINKS or feature.endswith(("by links", "by dictionary")):
        return BY_MODEL
    if feature in (*GENERAL, "cognate") or feature.endswith(("frequency", "frequencies")):
        return BY_USUALNESS
    return BY_ENCODER if feature in VIEWS or feature.endswith("fit") else BY_DICTIONARY


def _listed_in(passage: Passage, listing: Listing, translation: str) -> Reason:
    names = (a.name for a in passage.knowledge.added if a.dictionary is listing.dictionary)
    kin = "the related word " * listing.headword.is_guess
    said = f"{next(names)} gives “{translation}” for {kin}“{listing.headword.lemma}”"
    definition = listing.traits.definition(listing.row)
    return Reason(f"{said}: {definition}" if definition else said)


def _pulls(passage: Passage, word: Word, names: Sequence[str]) -> tuple[Array, Array]:
    from motjuste.encoder.head import KEY_OF_VIEW

    matcher, (tokens,) = passage.knowledge.matcher, passage.tokens_of([word])
    keys = matcher.keys(names)
    directions = _VIEW_WEIGHTS * (keys[0] - keys[1])[KEY_OF_VIEW]
    others, pulls = passage.queries(matcher).pulls(tokens, directions)
    return others, pulls - LEAST_PULL


def _cues(before: Ranking, name: str) -> tuple[Array, Array]:
    """Give the context words of the model's own reasons, if it preferred the same translation.

    There are none if another reason, such as how usual the translation is, outweighs them all.
    """
    pulls: dict[int, float] = {}
    strongest_other = 0.0
    for _, tokens, details in before.reasons:
        if details and details.get("for") == name:
            if not tokens:
                strongest_other = max(strongest_other, details["log_odds"])
            for token in tokens:
                pulls[token] = pulls.get(token, -LEAST_PULL) + details["log_odds"] / len(tokens)
    if strongest_other > sum(pull for pull in pulls.values() if pull > 0):
        pulls.clear()
    return np.array([*pulls], np.int64), np.array([*pulls.values()])
