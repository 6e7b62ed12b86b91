"""The channel's counts, from links between labelled words."""

import numpy as np

from motjuste.core.arrays import Array, Arrays, narrow, nest
from motjuste.core.vocabulary import UNKNOWN
from motjuste.resources.corpus import Corpus
from motjuste.resources.lexicon import MAX_FERTILITY
from motjuste.runtime.blocks import blocks, tally, where
from motjuste.statistics.alignment.links import EMPTY_WORD, NOT_ALIGNED, Links
from motjuste.statistics.pairs import Counted, PairCounts, count_keys, pair_keys
from motjuste.translation.channel import tables
from motjuste.translation.channel.account import LabelledSide

_COMMON = 100  # for a word seen so often, a single link is noise
_ENOUGH_JUMPS = 1_000_000


def count_channel(source: LabelledSide, target: LabelledSide, links: Links, width: int) -> Arrays:
    """`width` is the number of labels."""
    empty, fertilities = len(target.words.lemmas), MAX_FERTILITY + 1
    size = max(len(source.words.lemmas), empty + 1)
    shapes = {
        "source_totals": (len(source.words.lemmas),),
        "target_totals": (empty + 1,),
        "label_totals": (len(target.is_labelled), width),
        "sense_totals": (len(source.is_labelled), width),
        "fertilities": (empty, fertilities),
        "label_fertilities": (len(target.is_labelled), width, fertilities),
    }
    totals = {name: np.zeros(shape, np.int64) for name, shape in shapes.items()}

    def add(name: str, *cells: Array) -> None:
        if len(cells[0]):
            flat = np.ravel_multi_index(cells, shapes[name])
            totals[name] += np.bincount(flat, minlength=totals[name].size).reshape(shapes[name])

    def count_links(block: slice) -> Counted:
        words, senses, mates = source.numbers[block], source.senses[block], links.source[block]
        generators = np.where(mates == EMPTY_WORD, empty, target.numbers[mates.clip(0)])
        kept = (mates != NOT_ALIGNED) & (words != UNKNOWN) & (generators != UNKNOWN)
        words, senses, generators = words[kept], senses[kept], generators[kept]
        labels = target.senses[mates[kept]]
        has_label, has_sense = target.has_question(generators), source.has_question(words)
        add("source_totals", words)
        add("target_totals", generators)
        add("label_totals", generators[has_label], labels[has_label])
        add("sense_totals", words[has_sense], senses[has_sense])
        keys = (
            pair_keys(tables.PLAIN, words, generators, size),
            pair_keys(tables.BY_TARGET_LABEL + labels, words, generators, size)[has_label],
            pair_keys(tables.BY_SOURCE_LABEL + senses, words, generators, size)[has_sense],
        )
        return count_keys(np.concatenate(keys))

    pairs = PairCounts.merged(map(count_links, blocks(len(source.numbers))), size).only(
        lambda keys, seen: (seen > 1) | (totals["source_totals"][keys // size % size] < _COMMON)
    )
    for block in blocks(len(target.numbers)):
        words, sizes = target.numbers[block], links.target_fertility[block]
        kept = (sizes != UNKNOWN) & (words != UNKNOWN)
        sizes, asked = np.minimum(sizes, MAX_FERTILITY), kept & target.has_question(words)
        add("fertilities", words[kept], sizes[kept])
        add("label_fertilities", words[asked], target.senses[block][asked], sizes[asked])
    counts = totals | _distortion(source.text, links)
    return nest("pairs", pairs.to_arrays()) | {name: narrow(n) for name, n in counts.items()}


def _distortion(source: Corpus, links: Links) -> dict[str, Array]:
    """Count how far each source word is from the one before it, as in IBM's Model 4."""
    tokens = where(len(links.source), lambda block: links.source[block] >= 0)[:_ENOUGH_JUMPS]
    tokens = tokens[np.argsort(links.source[tokens], kind="stable")]
    line_starts = source.line_starts[source.line_starts.searchsorted(tokens, "right") - 1]
    previous = np.where(np.diff(line_starts, prepend=-1), line_starts - 1, np.roll(tokens, 1))
    steps, is_first = tokens - previous, np.diff(links.source[tokens], prepend=-1) > 0
    jump, gap = tables.LONGEST_JUMP, tables.LONGEST_GAP
    return {
        "jumps": tally([steps[is_first].clip(-jump, jump) + jump], 2 * jump + 1),
        "gaps": tally([steps[~is_first].clip(0, gap)], gap + 1),
    }
