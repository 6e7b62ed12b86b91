"""The channel's probabilities, from its stored counts. Arguments broadcast."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from motjuste.core.arrays import Array, Arrays, section
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.brown.sites import MISSING, SITES, STAND_IN, Informants
from motjuste.methods.brown.store import Forest, Labels
from motjuste.methods.knowledge import Knowledge
from motjuste.model.options import MOST_SENSES
from motjuste.resources.corpus import Corpus, Reading
from motjuste.resources.wordlist import WordList
from motjuste.runtime import memory
from motjuste.runtime.blocks import blocks, full
from motjuste.statistics.pairs import PairCounts

# Models store these relations of a source and a target word; a label is added to the last two.
PLAIN, BY_TARGET_LABEL, BY_SOURCE_LABEL = 0, 1, 2 + MOST_SENSES
LONGEST_JUMP = 8  # any longer counts as this
LONGEST_GAP = 4  # between the words that one word generates
# These pseudo-counts draw a labelled word towards the plain word, and that towards the whole text.
_LABEL_SMOOTHING, _WORD_SMOOTHING, _FERTILITY_SMOOTHING = 20.0, 1.0, 2.0
_SENSE_SMOOTHING = 5.0


def as_forms(text: Corpus) -> Corpus:
    """Put each word's folded form in place of its lemma."""
    return text.with_readings([reading._replace(lemma=reading.key) for reading in text.readings])


def labels_of(text: Corpus, words: WordList, labels: Labels) -> tuple[Array, Array]:
    """Each token's sense, which is 0 without a question, and its informant or MISSING."""
    numbers, informants = text.lemma_numbers(words.lemmas), Informants(text, words.stop_words)
    senses, found = memory.zeros(len(numbers), np.uint8), full(len(numbers), MISSING)

    @cache
    def values(value: Callable[[Reading], str]) -> Array:
        return labels.values.numbers([*map(value, text.readings), STAND_IN])

    for name in sorted({site for site in labels.sites if site}):
        site, is_asked = SITES[name], np.zeros(len(words.lemmas) + 1, bool)
        is_asked[[n for n, asked in enumerate(labels.sites) if asked == name]] = True
        for block in blocks(len(numbers)):
            tokens = block.start + np.flatnonzero(is_asked[numbers[block]])
            found[tokens] = places = informants.tokens(site, tokens, tokens + 1)
            readings = np.where(places == MISSING, UNKNOWN, text.tokens[places])
            senses[tokens] = labels.table[numbers[tokens], values(site.value)[readings]]
    return senses, found


class Channel:
    """The empty word is the target word numbered `empty`."""

    def __init__(self, arrays: Arrays, knowledge: Knowledge) -> None:
        self.arrays = arrays
        self.source = WordList.from_arrays(section("source", arrays), knowledge.source.folding)
        self.target = WordList.from_arrays(section("target", arrays), knowledge.target.folding)
        self.empty = len(self.target.lemmas)
        size = max(len(self.source.lemmas), self.empty + 1)
        self.pairs = PairCounts.from_arrays(section("pairs", arrays), size)
        self._unigrams = np.append(arrays["source_totals"], 0) + 0.5
        self._unigrams /= self._unigrams.sum()

    @cached_property
    def source_labels(self) -> Labels:
        forest = Forest(section("source_questions", self.arrays))
        return forest.first_answers(len(self.arrays["sense_totals"]))

    @cached_property
    def target_labels(self) -> Labels:
        forest = Forest(section("target_questions", self.arrays))
        return forest.first_answers(len(self.arrays["label_totals"]))

    def generators(self, word: int) -> tuple[Array, Array]:
        """The target words that generated a source word, and how often each did."""
        low, high = self.pairs.keys.searchsorted(np.array([word, word + 1]) * self.pairs.size)
        return self.pairs.keys[low:high] % self.pairs.size, self.pairs.counts[low:high].astype(int)

    def unigram(self, sources: Array) -> Array:
        shares: Array = self._unigrams[sources]
        return shares

    def translation(self, sources: Array, targets: Array, labels: Array | None = None) -> Array:
        """Give t(f | e), or with labels t(f | e, e's label)."""
        totals = _taken(self.arrays["target_totals"], targets)
        counts = self.pairs.count(PLAIN, sources, targets)
        smoothed = counts + _WORD_SMOOTHING * self.unigram(sources)
        plain: Array = smoothed / (totals + _WORD_SMOOTHING)
        if labels is None:
            return plain
        counts = self.pairs.count(BY_TARGET_LABEL + labels, sources, targets)
        totals = _taken(self.arrays["label_totals"], targets, labels)
        labelled: Array = (counts + _LABEL_SMOOTHING * plain) / (totals + _LABEL_SMOOTHING)
        return labelled

    def fertility(self, sizes: Array, targets: Array, labels: Array | None = None) -> Array:
        """Give n(size | e), or with labels n(size | e, e's label)."""
        table, usual = self.arrays["fertilities"], self._usual_fertility[sizes]
        plain = _smoothed(table, (targets,), sizes, usual, _FERTILITY_SMOOTHING)
        if labels is None:
            return plain
        table = self.arrays["label_fertilities"]
        return _smoothed(table, (targets, labels), sizes, plain, _LABEL_SMOOTHING)

    def sense(self, senses: Array, sources: Array, targets: Array | None = None) -> Array:
        """p(f's label | f), or p(f's label | f, e). For labelled words, t is multiplied by this."""
        table = self.arrays["sense_totals"]
        usual = _smoothed(table, (sources,), senses, 1 / table.shape[1], 1)
        if targets is not None:
            counts = self.pairs.count(BY_SOURCE_LABEL + senses, sources, targets)
            totals = self.pairs.count(PLAIN, sources, targets)
            usual = (counts + _SENSE_SMOOTHING * usual) / (totals + _SENSE_SMOOTHING)
        return np.where(_taken(self._has_senses, sources), usual, 1)

    @cached_property
    def _has_senses(self) -> Array:
        return np.array([site is not None for site in self.source_labels.sites], bool)

    @cached_property
    def _usual_fertility(self) -> Array:
        return _shares(self.arrays["fertilities"].sum(axis=0))

    @cached_property
    def empty_share(self) -> float:
        """Give the share of source words that the empty word generates."""
        totals = self.arrays["target_totals"]
        return float((int(totals[self.empty]) + 0.5) / (int(totals.sum()) + 1))

    @cached_property
    def jumps(self) -> Array:
        """Cell LONGEST_JUMP + d has the chance that a word's source words begin d places on."""
        return _shares(self.arrays["jumps"])

    @cached_property
    def gaps(self) -> Array:
        """Cell d has the chance that two source words of one target word are d places apart."""
        return _shares(self.arrays["gaps"])


def _shares(counts: Array) -> Array:
    shares: Array = (counts + 0.5) / (counts + 0.5).sum()
    return shares


def _taken(table: Array, rows: Array, *more: Array) -> Array:
    """Look up cells, giving zero for a row that the table does not have."""
    inside = (rows != UNKNOWN) & (rows < len(table))
    if not len(table):
        return np.zeros(np.broadcast(rows, *more).shape)
    taken: Array = table[(rows * inside, *more)] * inside.astype(float)
    return taken


def _smoothed(
    table: Array, cells: tuple[Array, ...], outcomes: Array, usual: Array | float, strength: float
) -> Array:
    total = sum(_taken(table, *cells, np.array(n)) for n in range(table.shape[-1]))
    shares: Array = (_taken(table, *cells, outcomes) + strength * usual) / (total + strength)
    return shares
