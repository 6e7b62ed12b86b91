"""The cross-entropy account that training measured on held-out pairs."""

from typing import Any

import numpy as np

from motjuste.core.arrays import section
from motjuste.core.errors import UsageError
from motjuste.methods.brown.sites import SITES
from motjuste.model.contents import Contents
from motjuste.translation.tables import open_tables


def entropy_account(contents: Contents, most_words: int) -> dict[str, Any]:
    """Bits for each sentence pair, as JSON."""
    channel, _ = open_tables(contents)
    stored = section("account", channel.arrays)
    if not stored:
        raise UsageError("the model had too few pairs to hold any out; train it with 20 or more")
    pairs, source_words, target_words = stored["sizes"].tolist()
    account: dict[str, Any] = {
        "pairs": pairs,
        "source_words": source_words,
        "target_words": target_words,
    }
    for name, row in zip(("without_labels", "with_labels"), stored["bits"] / pairs, strict=True):
        translation, fertility, source, target = row.tolist()
        account[name] = {
            "translation": translation,
            "fertility": fertility,
            "source_given_target": translation + fertility,
            "source": source,
            "target": target,
            "target_given_source": translation + fertility - source + target,
        }
    for side, words, labels in (
        ("source", channel.source, channel.source_labels),
        ("target", channel.target, channel.target_labels),
    ):
        saved = stored[f"{side}_savings"] / pairs
        asked = [(n, site) for n in np.argsort(-saved).tolist() if (site := labels.sites[n])]
        account[f"{side}_saving"] = float(saved.sum())
        account[f"{side}_questions"] = [
            {"word": words.lemmas[n], "site": SITES[site].description, "bits": float(saved[n])}
            for n, site in asked[:most_words]
        ]
    return account
