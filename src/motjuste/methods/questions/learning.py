"""Gather each word's events from the aligned corpus, and grow its tree."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motjuste.core.arrays import Arrays, narrow, nest
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.material import Material
from motjuste.methods.questions import sites as informant_sites
from motjuste.methods.questions.growing import Task, grow, sample, target_task
from motjuste.methods.questions.options import QuestionOptions


def learn(material: Material, options: QuestionOptions) -> Arrays:
    assert material.links
    knowledge, links = material.knowledge, material.links
    sources = material.source.lemma_numbers(knowledge.source.lemmas)
    target, mates, mate_counts = target_task(
        material.target, knowledge.target, sources, links, options.target_words, material.seed
    )
    return {
        **nest("source", grow(_source_task(material, options), material, options, "source")),
        **nest("target", grow(target, material, replace(options, depth=1), "target")),
        "target.mates": narrow(mates),
        "target.mate_counts": narrow(mate_counts),
    }


def _source_task(material: Material, options: QuestionOptions) -> Task:
    """The papers' target questions: one event for each link, whose outcome is the translation."""
    text, words, lexicon = material.source, material.knowledge.source, material.knowledge.lexicon
    assert lexicon
    assert material.senses is not None
    if not text.is_tagged:
        sites: Sequence[str] = informant_sites.UNTAGGED_SITES
    else:
        sites = informant_sites.TAGGED_SITES
    if not options.form:
        sites = [site for site in sites if site != "form"]
    lemmas = text.lemma_numbers(words.lemmas)
    tokens = np.flatnonzero(material.senses != UNKNOWN)
    tokens = sample(tokens[lexicon.sizes[lemmas[tokens]] > 1], lemmas, material.seed)
    return Task(text, words, sites, tokens, material.senses[tokens], lexicon.sizes, 0)
