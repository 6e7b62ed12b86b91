"""Bring a model of an older format up to date as it opens.

Each step looks at what the model holds and not at its version, because a release that saved an
older model again gave it the newer number.

What cannot be converted cheaply is allowed for where it is used. `core/folding.py`,
`analysis/lemmas.py` and `analysis/plain.py` keep the old rules of spelling. The modules
`resources/dictionary.py` and `methods/knowledge.py` cope with a dictionary that has no indexes, or
has lost the case of its headwords.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from motjuste.core.arrays import Array, Arrays, nest, unpack_strings
from motjuste.methods.combined.weights import LINKED, pack_weights
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.phrases import LARGEST_GLOSSARY
from motjuste.statistics.stored_pairs import stored_pairs

VERSIONS_WITHOUT_CHECKSUM = (1,)

# Formats 1 and 2 knew weights by their places. Format 1 had only the first ones of each list.
_GUESS_FEATURES = (
    "frequency", "share", "listing", "spelling", "profile", "rival", "rank", "excess",
    "rare_spelling", "common", "phrase", "kinship",
)  # fmt: skip
_TARGET_SCORES = (
    "near_words", "far_words", "earlier_mention", "strongest_neighbour", "nearby_topic",
    "document_topic", "adjacent_words",
)  # fmt: skip


def upgraded(settings: Mapping[str, Any], stored: Arrays) -> tuple[dict[str, Any], Arrays]:
    settings, arrays = {"translation": None, **settings}, dict(stored)
    for side in ("source", "target"):
        settings[side] = {"script": "", "folding": 1, **settings[side]}
    if "lexicon.sizes" in arrays:
        arrays.setdefault("lexicon.ordinary_sizes", arrays["lexicon.sizes"])
        arrays.setdefault("lexicon.name_sizes", np.zeros_like(arrays["lexicon.sizes"]))
    if "clusters.sizes" in arrays:
        arrays.setdefault("clusters.points", np.empty((0, 0, 2), np.int8))
    if "terms.terms" in arrays and "terms.in_glossary" not in arrays:
        # Its dictionaries are merged by now, so they are judged as one.
        is_small = len(arrays.get("dictionary.weight", ())) <= LARGEST_GLOSSARY
        arrays["terms.in_glossary"] = np.full(len(unpack_strings(arrays["terms.terms"])), is_small)
    if "combined.weights" in arrays:
        _name_weights(arrays)
    size = len(arrays["target.counts"])
    for table in ("windows", "combined.target.neighbours"):
        if f"{table}.keys" in arrays:
            keys, counts = arrays.pop(f"{table}.keys"), arrays.pop(f"{table}.counts")
            arrays |= nest(table, stored_pairs(PairCounts(keys, counts, size)))
    return settings, arrays


def _name_weights(arrays: dict[str, Array]) -> None:
    by_place = arrays.pop("combined.weights")
    weights = dict(zip(("usualness", "ranker"), by_place[:2], strict=True))
    for suffix, values in zip(("", LINKED), by_place[2:].reshape(2, -1), strict=True):
        weights |= {
            name + suffix: value for name, value in zip(_TARGET_SCORES, values, strict=False)
        }
    guess_weights = dict(zip(_GUESS_FEATURES, arrays.pop("combined.guess_weights"), strict=False))
    arrays |= nest("combined.weights", pack_weights(weights))
    arrays |= nest("combined.guess_weights", pack_weights(guess_weights))
    arrays.setdefault("combined.imagined_links", np.array([1.5]))
