"""Build the tables of the combined method, and calibrate it on held-out parallel text."""

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, narrow, nest, row_numbers
from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.combined.calibration import fit_weights
from motjuste.methods.combined.examples import NO_EXAMPLES, chosen_examples, linked_examples
from motjuste.methods.combined.options import CombinedOptions
from motjuste.methods.combined.profiles import compare_profiles, neighbour_counts
from motjuste.methods.combined.scoring import Scorer
from motjuste.methods.combined.supervision import train_ranker
from motjuste.methods.combined.weights import TARGET_TEXT_ONLY, WITH_SOURCE_TEXT
from motjuste.methods.material import Material
from motjuste.methods.passage import Passage
from motjuste.statistics.links import NOT_ALIGNED
from motjuste.statistics.pairs import pair_keys
from motjuste.statistics.vectors import unit_length
from motjuste.statistics.windows import count_windows

HELD_OUT_SHARE = 0.1
HELD_OUT_SENTENCES = 4_000
_RUN = 40  # sentences held out together, at most
_FIRMNESS = 100.0
_SAMPLED_CONTEXTS = 2_000


def learn(material: Material, options: CombinedOptions) -> Arrays:
    knowledge = material.knowledge
    profiles = compare_profiles(material) if options.profiles else {}
    guess, context = WITH_SOURCE_TEXT if profiles else TARGET_TEXT_ONLY
    arrays = nest("profiles", profiles) | {"guess_weights": np.array(guess)}
    weights = np.array([1, 1, *context, *np.zeros(len(context))], float)
    if options.target:
        arrays |= nest("target", _target_tables(material))
    linked, chosen = linked_examples(material), NO_EXAMPLES
    if options.self_training and knowledge.dictionary and len(material.source.tokens):
        chosen = chosen_examples(material, Scorer(knowledge, arrays), weights)
    held_out = _held_out_sentences(material) if material.links else np.empty(0, int)
    if len(linked.tokens) or len(chosen.tokens):
        arrays |= nest("ranker", train_ranker(material, linked, chosen, held_out, options))
    if len(linked.tokens):
        with progress.task("Calibrating"):
            weights = _calibrate(material, arrays, options, held_out, weights)
    return arrays | {"weights": weights}


def _target_tables(material: Material, without: Array | None = None) -> Arrays:
    """`without` are sentences to leave out of the counts."""
    counts = neighbour_counts(material.target_windows)
    if without is not None:
        counts -= neighbour_counts(count_windows(material.target_units.take(without), 1, 1))
        counts.data = counts.data.clip(0)
    counts.sort_indices()
    rows = row_numbers(counts.indptr)
    kept = (rows <= counts.indices) & (counts.data > 1)  # the table is symmetric
    vectors, lemmas = material.topic_vectors, material.target_units.lemmas
    firsts = np.random.default_rng(material.seed).integers(len(lemmas), size=_SAMPLED_CONTEXTS)
    sample = vectors.rows(lemmas.take(firsts[:, None] + np.arange(40), mode="clip"))
    contexts = unit_length(np.einsum("ct,ctd->cd", vectors.weights(sample), vectors.take(sample)))
    return {
        "neighbours.keys": pair_keys(0, rows[kept], counts.indices[kept], counts.shape[0]),
        "neighbours.counts": narrow(counts.data[kept].astype(np.int64)),
        **nest("vectors", vectors.to_arrays()),
        "totals": counts.sum(axis=1, dtype=np.float64).astype(np.float32),
        "centre": contexts.mean(axis=0),
    }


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
    material: Material, arrays: Arrays, options: CombinedOptions, sentences: Array, usual: Array
) -> Array:
    """Fit the weights to sentences that neither the ranker nor the target tables have seen."""
    knowledge, lexicon, text = material.knowledge, material.knowledge.lexicon, material.source
    assert lexicon
    assert material.links
    assert material.senses is not None
    tokens = text.tokens_of(sentences)
    passage = Passage(knowledge, text.take_sentences(sentences))
    words, right = [], []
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
                [*map(fold, word.candidates)],
                fold([*lexicon.translations(word.lemma)][sense]),
            )
            if truth in keys:
                words.append(word)
                right.append(keys.index(truth))
    if not words:
        return usual
    if options.target:
        mates = material.links.source[tokens]
        seen = np.unique(material.target.sentence_numbers[mates[mates >= 0]])
        arrays = {**arrays, **nest("target", _target_tables(material, seen))}
    scored = Scorer(knowledge, arrays).score(passage, words)
    slots, links = np.array(right, int) + scored.starts[:-1].astype(int), scored.links.copy()
    links[slots] = np.maximum(links[slots] - 1, 0)  # each word's own link is left out
    return fit_weights(scored.terms(links), scored.starts, slots, usual, _FIRMNESS)
