"""Weights, which are known and stored by name."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Arrays, pack_strings, unpack_strings

LINKED = ".linked"  # This ends the name of a score's second weight, for words with many links.


class Weight(NamedTuple):
    """What a score counts for where no parallel text says. `scripts/fit_weights.py` prints it."""

    with_source_text: float
    without_source_text: float


def constant_weights(weights: Mapping[str, Weight], *, has_profiles: bool) -> dict[str, float]:
    return {name: weight[not has_profiles] for name, weight in weights.items()}


def pack_weights(weights: Mapping[str, float]) -> Arrays:
    return {"names": pack_strings(weights), "values": np.array([*weights.values()], float)}


def unpack_weights(arrays: Arrays) -> dict[str, float]:
    return dict(zip(unpack_strings(arrays["names"]), arrays["values"].tolist(), strict=True))
