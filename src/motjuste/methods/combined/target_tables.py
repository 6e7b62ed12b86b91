"""What the combined method keeps of the target text."""

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.core.vocabulary import UNKNOWN
from motjuste.statistics.pairs import PairCounts
from motjuste.statistics.vectors import WordVectors, unit_length

# Models store these relations. The first has the lower word number first.
WITHIN_FIVE, ADJACENT = 0, 1


class TargetTables:
    def __init__(self, arrays: Arrays, size: int) -> None:
        self.pairs = PairCounts.from_arrays(section("neighbours", arrays), size)
        self.totals = np.append(arrays["totals"].astype(float), 0)  # the last is UNKNOWN's
        self.total = max(1, self.totals.sum())
        self.centre = arrays["centre"]
        self.vectors = WordVectors(**section("vectors", arrays))
        self._usages = arrays.get("usages")  # only where there is no source text

    def phrase_count(self, words: Array, counts: Array) -> float:
        """Estimated from its adjacent pairs. `counts` are those of the word list."""
        pairs = self.pairs.count(ADJACENT, words[:-1], words[1:]).astype(float)
        if not pairs.all():
            return 0
        # A chain of pairs underrates a fixed phrase.
        chained = pairs.prod() / (counts[words[1:-1]] / 3).prod()
        return float(min(pairs.min(), chained))

    def kinship(self, words: Array) -> Array:
        """Each word's mean cosine with the others that have a usage vector."""
        if self._usages is None:
            return np.zeros(len(words))
        known = (words != UNKNOWN) & (words < len(self._usages))
        usages = unit_length(self._usages[words * known] * known[:, None].astype(np.float32))
        cosines: Array = (usages * (usages.sum(axis=0) - usages)).sum(axis=1)
        return cosines / max(1, int(known.sum()) - 1)
