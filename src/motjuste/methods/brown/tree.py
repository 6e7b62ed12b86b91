"""One word's question or, as the papers propose, a tree of them."""

from dataclasses import dataclass, field

import numpy as np

from motjuste.core.arrays import Array
from motjuste.methods.brown.partition import information, sense_counts
from motjuste.methods.brown.search import LEAST_GAIN, fit_question, held_out_gains, tabulate
from motjuste.methods.brown.store import Node

LEAST_EVENTS = 10
TRIAL_SENSES = 3  # every site is tried with this many; only the best sites with more
FINALISTS = 2


@dataclass(frozen=True)
class Events:
    values: Array  # [site, event]
    outcomes: Array
    folds: Array

    def subset(self, chosen: Array) -> "Events":
        return Events(self.values.take(chosen, axis=1), self.outcomes[chosen], self.folds[chosen])


@dataclass
class Grower:
    """It grows the trees of one word after another. Threads must not share it."""

    most_senses: int
    least_count: int
    value_count: int
    _rows: Array = field(init=False)

    def __post_init__(self) -> None:
        self._rows = np.full(self.value_count, -1, np.int64)

    def grow(self, events: Events, split: int, width: int, depth: int) -> Node:
        counts = np.bincount(events.outcomes, minlength=width) + 0.5
        for block in (counts[:split], counts[split:]):
            block /= block.sum()
        root = Node(counts)
        self._ask(root, events, split, depth, list(range(len(events.values))))
        return root

    def _ask(self, node: Node, events: Events, split: int, depth: int, sites: list[int]) -> None:
        if not depth or not sites or len(events.outcomes) < LEAST_EVENTS:
            return
        parent, width = node.distribution, len(node.distribution)
        tables = {
            site: tabulate(events.values[site], events.outcomes, events.folds, width, self._rows)
            for site in sites
        }

        def trial(site: int, most: int) -> tuple[float, int, int]:
            gains = held_out_gains(tables[site][1], split, parent, self.least_count, most)[2:]
            net = gains - LEAST_GAIN * np.arange(1, most)
            return float(net.max()), int(net.argmax()) + 2, site

        trials = [trial(site, min(TRIAL_SENSES, self.most_senses)) for site in sites]
        trials.sort(key=lambda result: -result[0])
        if self.most_senses > TRIAL_SENSES:
            growing = (site for _, count, site in trials[:FINALISTS] if count == TRIAL_SENSES)
            trials += [trial(site, self.most_senses) for site in growing]
        net, count, site = max(trials, key=lambda result: result[0])
        if net <= 0:
            return

        values, counts = tables[site]
        answers, logs = fit_question(counts, split, parent, self.least_count, count)
        table = counts.sum(axis=0, dtype=np.float64)
        seen = table[:, split if split < width else 0 :].sum(axis=1)
        by_sense = sense_counts(table, answers, count + 1)
        # The commonest sense comes first and the rare values' sense last. Empty ones are dropped.
        sizes = np.bincount(answers, seen, count + 1)
        order = [*(s for s in np.argsort(-sizes[:count], kind="stable") if sizes[s]), count]
        renumbered = np.zeros(count + 1, np.int64)
        renumbered[order] = np.arange(len(order))

        bits = 1 / (seen.sum() * np.log(2))
        node.site = site
        node.bits = information(by_sense, split) * bits
        node.held_out_bits = (net + LEAST_GAIN * (count - 1)) * bits
        common = np.flatnonzero(answers < count)
        common = common[np.argsort(values[common])]
        node.values, node.seen = values[common], seen[common].astype(np.int64)
        node.answers = renumbered[answers[common]]
        node.children = [Node(np.exp(logs[sense])) for sense in order]
        if depth > 1:
            by_value = np.argsort(values)
            rows = by_value[np.searchsorted(values, events.values[site], sorter=by_value)]
            others = [other for other in sites if other != site]
            for sense, child in zip(order, node.children, strict=True):
                chosen = np.flatnonzero(answers[rows] == sense)
                self._ask(child, events.subset(chosen), split, depth - 1, others)
