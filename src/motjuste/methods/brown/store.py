"""Every word's tree of questions for one language, as flat arrays."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, narrow, pack_strings, starts_of, unpack_strings
from motjuste.core.vocabulary import UNKNOWN, Vocabulary

NO_QUESTION = -1
_NOTHING = np.empty(0, np.int64)


@dataclass
class Node:
    """A sense while it is being learnt, and the question, if any, that divides it further."""

    distribution: Array  # over the word's outcomes
    site: int = NO_QUESTION
    bits: float = 0
    held_out_bits: float = 0
    values: Array = field(default_factory=_NOTHING.copy)  # ascending
    answers: Array = field(default_factory=_NOTHING.copy)  # each value's child
    seen: Array = field(default_factory=_NOTHING.copy)  # each value's count
    children: list["Node"] = field(default_factory=list)  # the last is for any other value


class Branch(NamedTuple):
    child: int
    seen: int  # how often training met the value; 0 if too rarely to place it


class Labels(NamedTuple):
    """One question for each word, as a table."""

    sites: Sequence[str | None]  # [word]; None if it has no question
    values: Vocabulary
    table: Array  # [word, value]: the sense; the last column is for UNKNOWN


def pack_forest(roots: Mapping[int, Node], sites: Sequence[str], values: Vocabulary) -> Arrays:
    """Roots come first, in the order of their lemmas, and each node's children lie together."""
    nodes = [roots[lemma] for lemma in sorted(roots)]
    for node in nodes:  # the list grows as it is walked
        nodes.extend(node.children)

    def joined(name: str) -> Array:
        return np.concatenate([_NOTHING, *(getattr(node, name) for node in nodes)])

    used, renumbered = np.unique(joined("values"), return_inverse=True)
    return {
        "site_names": pack_strings(sites),
        "value_names": pack_strings(values[number] for number in used),
        "lemmas": narrow(np.array(sorted(roots), np.int64)),
        "sites": np.array([node.site for node in nodes], np.int8),
        "bits": np.array([(node.bits, node.held_out_bits) for node in nodes], np.float16),
        "child_counts": narrow(np.array([len(node.children) for node in nodes], np.int64)),
        "value_counts": narrow(np.array([len(node.values) for node in nodes], np.int64)),
        "widths": narrow(np.array([len(node.distribution) for node in nodes], np.int64)),
        "values": narrow(renumbered),
        "answers": narrow(joined("answers")),
        "seen": narrow(joined("seen")),
        "distributions": joined("distribution").astype(np.float16),
    }


class Forest:
    """It reads what `pack_forest` wrote. Nodes are numbers."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._site_names = unpack_strings(arrays["site_names"])
        self._value_names = Vocabulary(unpack_strings(arrays["value_names"]))
        self._roots = {lemma: root for root, lemma in enumerate(arrays["lemmas"].tolist())}
        self._child_starts = starts_of(arrays["child_counts"]) + len(self._roots)
        self._value_starts = starts_of(arrays["value_counts"])
        self._distribution_starts = starts_of(arrays["widths"])

    def root(self, lemma: int) -> int | None:
        return self._roots.get(lemma)

    def site(self, node: int) -> str | None:
        """Say where the node's question looks. A leaf gives None."""
        site = self._arrays["sites"][node]
        return None if site == NO_QUESTION else self._site_names[site]

    def bits(self, node: int) -> tuple[float, float]:
        """The question's information on its training data, and on held-out data."""
        training, held_out = self._arrays["bits"][node].tolist()
        return training, held_out

    def children(self, node: int) -> range:
        return range(self._child_starts[node], self._child_starts[node + 1])

    def distribution(self, node: int) -> list[float]:
        low, high = self._distribution_starts[node : node + 2]
        probabilities: list[float] = self._arrays["distributions"][low:high].tolist()
        return probabilities

    def answer(self, node: int, value: str) -> Branch:
        number = self._value_names.number(value)
        low, high = self._value_starts[node : node + 2]
        if number != UNKNOWN:
            place = low + self._arrays["values"][low:high].searchsorted(number)
            if place < high and self._arrays["values"][place] == number:
                return self._answer_at(node, place)
        return Branch(self.children(node)[-1], 0)

    def first_answers(self, words: int) -> "Labels":
        """Each root's question, for the first `words` of the word list."""
        table = np.zeros((words, len(self._value_names) + 1), np.uint8)
        sites: list[str | None] = [None] * words
        for word, root in self._roots.items():
            cells = slice(*self._value_starts[root : root + 2])
            sites[word], table[word] = self.site(root), len(self.children(root)) - 1
            table[word, self._arrays["values"][cells]] = self._arrays["answers"][cells]
        return Labels(sites, self._value_names, table)

    def answers(self, node: int) -> Iterator[tuple[str, Branch]]:
        for place in range(self._value_starts[node], self._value_starts[node + 1]):
            yield self._value_names[self._arrays["values"][place]], self._answer_at(node, place)

    def _answer_at(self, node: int, place: int) -> Branch:
        child = self.children(node)[self._arrays["answers"][place]]
        return Branch(child, int(self._arrays["seen"][place]))
