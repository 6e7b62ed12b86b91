"""Gather each word's events from the aligned corpus, and grow its tree."""

from collections.abc import Sequence
from dataclasses import replace

from motjuste.core.arrays import Arrays, narrow, nest
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.brown import sites as informant_sites
from motjuste.methods.brown.events import Task, sample, target_task
from motjuste.methods.brown.growing import grow
from motjuste.methods.brown.options import QuestionOptions
from motjuste.methods.material import Material
from motjuste.runtime.blocks import taken


def learn(material: Material, options: QuestionOptions) -> Arrays:
    assert material.links
    knowledge, links = material.knowledge, material.links
    sources = material.source.lemma_numbers(knowledge.source.lemmas)
    target, mates = target_task(
        material.target, knowledge.target, sources, links, options.target_words, material.seed
    )
    return {
        **nest("source", grow(_source_task(material, options), material, options, "source")),
        **nest("target", grow(target, material, replace(options, depth=1), "target")),
        "target.mates": narrow(mates),
        "target.mate_counts": narrow(target.splits),
    }


def _source_task(material: Material, options: QuestionOptions) -> Task:
    """The papers' target questions: one event for each link, whose outcome is the translation."""
    text, words, lexicon = material.source, material.knowledge.source, material.knowledge.lexicon
    assert lexicon
    assert material.linked_translations is not None
    if not text.is_tagged:
        sites: Sequence[str] = informant_sites.UNTAGGED_SITES
    else:
        sites = informant_sites.TAGGED_SITES
    if not options.form:
        sites = [site for site in sites if site != "form"]
    lemmas, senses = text.lemma_numbers(words.lemmas), material.linked_translations
    tokens = sample(
        lemmas,
        len(words.lemmas),
        lambda block: (senses[block] != UNKNOWN) & (lexicon.sizes[lemmas[block]] > 1),
        material.seed,
    )
    return Task(text, words, sites, tokens, taken(senses, tokens), lexicon.sizes, 0)
