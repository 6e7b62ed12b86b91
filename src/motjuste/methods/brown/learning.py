"""Gather each word's events from the aligned corpus, and grow its tree."""

from dataclasses import replace

from motjuste.core.arrays import Arrays, narrow, nest
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.brown.events import Task, sample, target_task
from motjuste.methods.brown.growing import grow
from motjuste.methods.brown.options import QuestionOptions
from motjuste.methods.brown.sites import TAGGED_SITES, UNTAGGED_SITES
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
    usable = TAGGED_SITES if text.is_tagged else UNTAGGED_SITES
    sites = [site for site in usable if options.form or site != "form"]
    lemmas, linked = text.lemma_numbers(words.lemmas), material.linked_translations
    tokens = sample(
        lemmas,
        len(words.lemmas),
        lambda block: (linked[block] != UNKNOWN) & (lexicon.sizes[lemmas[block]] > 1),
        material.seed,
    )
    return Task(text, words, sites, tokens, taken(linked, tokens), lexicon.sizes, 0)
