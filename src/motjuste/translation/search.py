"""The stack decoder. It writes the translation from left to right, one *step* at a time.

A step writes a target word and covers the source words that it generates; or covers one source word
and writes nothing; or writes a word that generates nothing. Hypotheses compete in a stack if they
have covered as many words, and have just written as many words that cover none.
"""

from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.resources.ngrams import END, START
from motjuste.statistics.kernel import kernel

NOTHING = -1  # the word of a step that writes none; the context where there is none
MOST_INSERTED = 2  # words in a row that generate nothing
_LEVELS = MOST_INSERTED + 1
# These are the columns of a node.
_COVERED, _LAST, _WORD, _CONTEXT, _VALUE, _EARLIER_VALUE, _FROM, _STEP = range(8)
_STATE = 6  # two nodes that agree in so many have the same future


class LanguageModel(NamedTuple):
    """`Trigrams` as the kernel takes them, with logs already weighted."""

    unigram_logs: Array
    unigram_backoffs: Array
    bigram_starts: Array
    bigram_words: Array
    bigram_logs: Array
    bigram_backoffs: Array
    trigram_starts: Array
    trigram_words: Array
    trigram_logs: Array


class Steps(NamedTuple):
    """Steps are in order of `firsts`, which is NOTHING for those that cover nothing."""

    firsts: Array
    lasts: Array
    sizes: Array
    masks: Array
    words: Array  # of the language model
    values: Array  # the word as an informant: a column of `LabelTable.table`
    questions: Array  # a row of `LabelTable.table`, or NOTHING
    scores: Array  # [step, label]
    gains: Array  # what it takes off the estimate of the words still to cover


class LabelTable(NamedTuple):
    table: Array  # [row, value]: the label
    looks_far: Array  # [row]: two words to the left, not one
    stand_in: int  # the value before the sentence's start


class Lattice(NamedTuple):
    """Node 0 is the start, and every arc leads to a later node."""

    scores: Array  # [node]: of the best path to it
    endings: Array  # [node]: the score of ending the sentence there; -inf if it is not complete
    arcs: Array  # [arc, from, to or step]
    arc_scores: Array


@kernel
def _find(words: Array, low: int, high: int, word: int) -> int:
    end = high
    while low < high:
        middle = (low + high) >> 1
        if words[middle] < word:
            low = middle + 1
        else:
            high = middle
    return low if low < end and words[low] == word else NOTHING


@kernel
def next_word(model: LanguageModel, previous: int, context: int, word: int) -> tuple[float, int]:
    """The word's log probability and the next context: the bigram of the last two words, if any."""
    starts, later = model.bigram_starts, model.trigram_starts
    bigram = _find(model.bigram_words, starts[previous], starts[previous + 1], word)
    if bigram == NOTHING:
        log = model.unigram_backoffs[previous] + model.unigram_logs[word]
    else:
        log = model.bigram_logs[bigram]
    if context != NOTHING:
        trigram = _find(model.trigram_words, later[context], later[context + 1], word)
        log = (
            log + model.bigram_backoffs[context]
            if trigram == NOTHING
            else model.trigram_logs[trigram]
        )
    return log, bigram


@kernel
def search(
    model: LanguageModel,
    steps: Steps,
    questions: LabelTable,
    jumps: Array,
    length: int,
    reordering: int,
    beam: int,
    margin: float,
    all_arcs: bool,
) -> tuple[Array, Array, Array, Array]:
    """Give the fields of a `Lattice`. Without `all_arcs` it has only the best arc into each node.

    No step begins over `reordering` words after the first that is uncovered. A stack keeps `beam`
    nodes, or fewer after inserted words, and none that is `margin` below its best.
    """
    stacks = (length + 1) * _LEVELS
    nodes, scores = np.empty((stacks * beam, 8), np.int64), np.empty(stacks * beam)
    outlooks = np.empty(stacks * beam)  # the sum of a node's gains
    bounds = np.zeros(stacks + 1, np.int64)
    nodes[0] = 0, -1, START, NOTHING, questions.stand_in, questions.stand_in, NOTHING, NOTHING
    scores[0], outlooks[0], bounds[1] = 0, 0, 1
    begins = np.searchsorted(steps.firsts, np.arange(length + 1))
    arcs, arc_scores = [(0, 0, 0)][:0], [0.0][:0]

    room = 16 * beam
    fresh, totals, ahead = np.empty((room, 8), np.int64), np.empty(room), np.empty(room)
    node, reach = np.empty(8, np.int64), len(jumps) // 2
    for stack in range(1, stacks):
        covered, inserted = divmod(stack, _LEVELS)
        slots, found, best = np.full(4 * len(fresh), NOTHING, np.int32), 0, -np.inf
        first_arc = len(arcs)
        lowest = stack - 1 if inserted else max(0, stack - 3 * _LEVELS)
        for before in range(stack - 1, lowest - 1, -1):
            size = covered - before // _LEVELS
            for old in range(bounds[before], bounds[before + 1]):
                mask, gap = nodes[old, _COVERED], 0
                while mask >> gap & 1:
                    gap += 1
                low, high = 0, begins[0]
                if size:
                    low, high = begins[gap], begins[min(length, gap + reordering + 1)]
                for step in range(low, high):
                    word = steps.words[step]
                    if steps.sizes[step] != size or steps.masks[step] & mask:
                        continue
                    # Any order of dropping words gives the same sentence, so only one is tried.
                    if word == NOTHING and (steps.firsts[step] != gap or before % _LEVELS):
                        continue
                    label, row = 0, steps.questions[step]
                    if row != NOTHING:
                        informant = _EARLIER_VALUE if questions.looks_far[row] else _VALUE
                        label = questions.table[row, nodes[old, informant]]
                    score, outlook = steps.scores[step, label], outlooks[old] + steps.gains[step]
                    if size and word != NOTHING:
                        jump = steps.firsts[step] - nodes[old, _LAST]
                        score += jumps[reach + max(-reach, min(reach, jump))]
                    if scores[old] + score + outlook < best - margin:
                        continue
                    for column in range(_STATE):
                        node[column] = nodes[old, column]
                    node[_COVERED], node[_FROM], node[_STEP] = mask | steps.masks[step], old, step
                    if word != NOTHING:
                        log, node[_CONTEXT] = next_word(model, node[_WORD], node[_CONTEXT], word)
                        node[_EARLIER_VALUE], node[_VALUE] = node[_VALUE], steps.values[step]
                        node[_WORD], node[_LAST] = word, steps.lasts[step] if size else node[_LAST]
                        score += log
                    total = scores[old] + score
                    if total + outlook < best - margin:
                        continue
                    best = max(best, total + outlook)
                    if found == len(fresh):
                        fresh, totals, ahead, slots = _grown(fresh, totals, ahead)
                    slot = _slot(slots, fresh, node)
                    if slots[slot] == NOTHING:
                        slots[slot], totals[found] = found, -np.inf
                        found += 1
                    place = slots[slot]
                    if total > totals[place]:
                        totals[place], ahead[place] = total, outlook
                        for column in range(8):
                            fresh[place, column] = node[column]
                    if all_arcs:
                        arcs.append((old, np.int64(place), step))  # type: ignore[arg-type]
                        arc_scores.append(score)

        ranked = np.argsort(-(totals[:found] + ahead[:found]))[: max(1, beam >> inserted)]
        numbers, kept = np.full(found, NOTHING), bounds[stack]
        for place in ranked:
            nodes[kept], scores[kept], outlooks[kept] = fresh[place], totals[place], ahead[place]
            numbers[place] = kept
            if not all_arcs:
                arcs.append((fresh[place, _FROM], place, fresh[place, _STEP]))
                arc_scores.append(totals[place] - scores[fresh[place, _FROM]])
            kept += 1
        bounds[stack + 1], living = kept, first_arc
        for arc in range(first_arc, len(arcs)):
            old, place, step = arcs[arc]
            if numbers[place] != NOTHING:
                arcs[living], arc_scores[living] = (old, numbers[place], step), arc_scores[arc]
                living += 1
        del arcs[living:], arc_scores[living:]

    endings = np.full(bounds[stacks], -np.inf)
    for last in range(bounds[stacks - _LEVELS], bounds[stacks]):
        endings[last] = next_word(model, nodes[last, _WORD], nodes[last, _CONTEXT], END)[0]
    table = np.empty((len(arcs), 3), np.int64)
    for arc in range(len(arcs)):
        table[arc] = arcs[arc]
    return scores[: len(endings)], endings, table, np.array(arc_scores)


@kernel
def _slot(slots: Array, nodes: Array, node: Array) -> int:
    """Find the slot of the node with the same state, or else a free one."""
    key = 0
    for column in range(_STATE):
        key = (key + node[column]) * 0x2545F4914F6CDD1D
        key ^= key >> 29
    slot = key % len(slots)
    while slots[slot] != NOTHING:
        same = True
        for column in range(_STATE):
            same &= nodes[slots[slot], column] == node[column]
        if same:
            break
        slot = (slot + 1) % len(slots)
    return slot


@kernel
def _grown(nodes: Array, totals: Array, ahead: Array) -> tuple[Array, Array, Array, Array]:
    slots = np.full(8 * len(nodes), NOTHING, np.int32)
    for place in range(len(nodes)):
        slots[_slot(slots, nodes, nodes[place])] = place
    return np.vstack((nodes, nodes)), np.append(totals, totals), np.append(ahead, ahead), slots
