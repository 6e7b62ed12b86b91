"""Build the tables of the combined method, and calibrate it on held-out parallel text."""

from collections.abc import Iterator

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, as_steps, nest, row_numbers, starts_of
from motjuste.core.blocks import blocks
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.combined.calibration import fit_weights
from motjuste.methods.combined.examples import NO_EXAMPLES, chosen_examples, linked_examples
from motjuste.methods.combined.guess import IMAGINED_LINKS
from motjuste.methods.combined.options import CombinedOptions
from motjuste.methods.combined.profiles import compare_profiles
from motjuste.methods.combined.resemblance import UNIT
from motjuste.methods.combined.scoring import Scorer
from motjuste.methods.combined.supervision import train_ranker
from motjuste.methods.combined.target_tables import ADJACENT, WITHIN_FIVE
from motjuste.methods.combined.weights import TARGET_TEXT_ONLY, WITH_SOURCE_TEXT
from motjuste.methods.material import Material
from motjuste.methods.passage import Passage
from motjuste.statistics.links import NOT_ALIGNED
from motjuste.statistics.matrices import added, relation_matrix, row_blocks, row_totals
from motjuste.statistics.neighbours import (
    neighbour_counts,
    role_vectors,
    topic_vectors,
)
from motjuste.statistics.pairs import Counted, PairCounts, pair_keys
from motjuste.statistics.vectors import unit_length
from motjuste.statistics.windows import BANDS, count_windows

HELD_OUT_SHARE = 0.1
HELD_OUT_SENTENCES = 4_000
_RUN = 40  # sentences held out together, at most
_FIRMNESS = 100.0  # of the usual weights, against the held-out words
_MORE_FIRMNESS, _MORE_IMAGINED_LINKS = 1_000.0, 10.0  # at full doubt
_GRAVE_DOUBT = 0.9
_SCORED_AT_ONCE = 2_000  # words
_SAMPLED_CONTEXTS = 2_000
_USAGE_ROWS, _USAGE_DIMENSIONS = 50_000, 64


def learn(material: Material, options: CombinedOptions) -> Arrays:
    knowledge = material.knowledge
    held_out = _held_out_sentences(material) if material.links else np.empty(0, int)
    doubt = _doubt(material, held_out)
    imagined_links = IMAGINED_LINKS + doubt * _MORE_IMAGINED_LINKS
    profiles = compare_profiles(material, imagined_links) if options.profiles else {}
    guess, context = WITH_SOURCE_TEXT if profiles else TARGET_TEXT_ONLY
    arrays = nest("profiles", profiles) | {"guess_weights": np.array(guess)}
    arrays["imagined_links"] = np.array([imagined_links])
    if doubt > _GRAVE_DOUBT and knowledge.dictionary:
        # The constant weights were fitted without such context, and so few pairs cannot refit them.
        arrays["mutes_stop_words"] = np.ones(1, bool)
    arrays["weights"] = weights = np.array([1, 1, *context, *np.multiply(doubt, context)], float)
    if options.target:
        arrays |= nest("target", _target_tables(material))
        if guess.kinship:
            arrays["target.usages"] = _usages(material)
    linked, chosen = linked_examples(material), NO_EXAMPLES
    if options.self_training and knowledge.dictionary and len(material.source.tokens):
        chosen = chosen_examples(material, Scorer(knowledge, arrays))
    if len(linked.tokens) or len(chosen.tokens):
        arrays |= nest("ranker", train_ranker(material, linked, chosen, held_out, options))
    if len(linked.tokens):
        with progress.task("Calibrating"):
            weights = _calibrate(
                material, arrays, options, held_out, _FIRMNESS + doubt * _MORE_FIRMNESS
            )
    return arrays | {"weights": weights}


def _doubt(material: Material, held_out: Array) -> float:
    """In the parallel text: up to 1 where there is little of it, beside much other target text.

    A few pairs have few topics and noisy links, and their held-out sentences share both.
    """
    if material.links is None:
        return 0
    mates = material.links.target
    unaligned = sum(np.count_nonzero(mates[b] == NOT_ALIGNED) for b in blocks(len(mates)))
    return float((1 - len(held_out) / HELD_OUT_SENTENCES) * unaligned / len(mates))


def _target_tables(material: Material) -> Arrays:
    vectors, lemmas, seed = material.topic_vectors, material.target_units.lemmas, material.seed
    firsts = np.random.default_rng(seed).integers(len(lemmas), size=_SAMPLED_CONTEXTS)
    sample = vectors.rows(lemmas.take(firsts[:, None] + np.arange(40), mode="clip"))
    contexts = unit_length(np.einsum("ct,ctd->cd", vectors.weights(sample), vectors.take(sample)))
    vector_arrays = nest("vectors", vectors.to_arrays())
    return {**_pair_tables(material), **vector_arrays, "centre": contexts.mean(axis=0)}


def _usages(material: Material) -> Array:
    windows, seed = material.target_windows, material.seed
    with progress.task("Comparing the uses of target words"):
        roles = role_vectors(windows, _USAGE_ROWS, _USAGE_DIMENSIONS, seed)
        topics = topic_vectors(windows, _USAGE_ROWS, _USAGE_DIMENSIONS, seed)
    return as_steps(np.hstack([roles, topics]) * UNIT)


def _pair_tables(material: Material, without: Array | None = None) -> Arrays:
    """`without` are sentences to leave out of the counts."""
    windows = material.target_windows
    near, adjacent = neighbour_counts(windows), relation_matrix(windows, BANDS[1])
    if without is not None:
        windows = count_windows(material.target_units.take(without), 1, 1)
        near = added(near, -neighbour_counts(windows))
        adjacent = added(adjacent, -relation_matrix(windows, BANDS[1]))

    def repeated() -> Iterator[Counted]:
        for relation, table in ((WITHIN_FIVE, near), (ADJACENT, adjacent)):
            for block, part in row_blocks(table):
                part.sort_indices()
                rows = block.start + row_numbers(part.indptr)
                kept = (part.data > 1) & ((rows <= part.indices) | (relation == ADJACENT))
                keys = pair_keys(relation, rows[kept], part.indices[kept], windows.size)
                yield keys, part.data[kept]

    pairs = PairCounts.in_order(repeated(), windows.size).to_arrays()
    return nest("neighbours", pairs) | {"totals": row_totals(near).clip(0).astype(np.float32)}


def _held_out_sentences(material: Material) -> Array:
    """Runs of aligned sentences, since a speaker repeats a phrase."""
    assert material.links
    text = material.source
    aligned = np.flatnonzero(material.links.source[text.sentence_starts[:-1]] != NOT_ALIGNED)
    count = min(HELD_OUT_SENTENCES, int(HELD_OUT_SHARE * len(aligned)))
    run = int(np.clip(count // 50, 1, _RUN))
    chosen = np.random.default_rng(material.seed).permutation(len(aligned) // run)[: count // run]
    return aligned.take((np.sort(chosen)[:, None] * run + np.arange(run)).ravel())


def _calibrate(
    material: Material, arrays: Arrays, options: CombinedOptions, sentences: Array, firmness: float
) -> Array:
    """Fit the weights to sentences that neither the ranker nor the target tables have seen."""
    knowledge, lexicon, text = material.knowledge, material.knowledge.lexicon, material.source
    assert lexicon
    assert material.links
    assert material.senses is not None
    tokens, usual = text.tokens_of(sentences), arrays["weights"]
    passage = Passage(knowledge, text.take_sentences(sentences).compact())
    words, right, key = [], [], knowledge.target.folding.key
    for word in passage.words:
        sense = material.senses[tokens[word.first]]
        is_content = word.lemma not in knowledge.source.stop_words
        if (
            is_content
            and sense != UNKNOWN
            and word.end - word.first == 1
            and len(word.candidates) > 1
        ):
            keys, truth = (
                [*map(key, word.candidates)],
                key([*lexicon.translations(word.lemma)][sense]),
            )
            if truth in keys:
                words.append(word)
                right.append(keys.index(truth))
    if not words:
        return usual
    if options.target:
        mates = material.links.source[tokens]
        seen = np.unique(material.target.sentence_numbers[mates[mates >= 0]])
        arrays = {**arrays, **nest("target", _pair_tables(material, seen))}
    scorer, terms, places = Scorer(knowledge, arrays), [], np.array(right, np.int64)
    for first in range(0, len(words), _SCORED_AT_ONCE):
        batch = slice(first, first + _SCORED_AT_ONCE)
        scored = scorer.score(passage, words[batch])
        links, slots = scored.context.links.copy(), scored.context.starts[:-1] + places[batch]
        links[slots] = np.maximum(links[slots] - 1, 0)  # each word's own link is left out
        terms.append(scored.terms(links))
    starts = starts_of([len(word.candidates) for word in words])
    return fit_weights(np.vstack(terms), starts, starts[:-1] + places, usual, firmness)
