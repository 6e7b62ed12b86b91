"""Build every method that the inputs allow."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from motjuste._version import __version__
from motjuste.analysis.analysers import PLAIN, analyser_name
from motjuste.analysis.tagger import Tagger, learn_tagger, load_teacher
from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, nest
from motjuste.core.corpus import Corpus
from motjuste.core.dictionary import Dictionary, Entry
from motjuste.core.errors import UsageError
from motjuste.core.language import language_code
from motjuste.core.vocabulary import Vocabulary
from motjuste.core.workers import core_count
from motjuste.formats.dictionaries import read_dictionary
from motjuste.formats.text import StrPath, file_name
from motjuste.methods.base import Method
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.material import Material, VectorOptions
from motjuste.methods.options import parse_options
from motjuste.methods.registry import METHODS, OPTION_TYPES, VECTORS
from motjuste.model import inputs
from motjuste.model.alignment import check_settings, usable_pairs
from motjuste.model.contents import Contents, Language
from motjuste.model.dictionaries import check_match, term_finder
from motjuste.statistics.alignment.aligner import align
from motjuste.statistics.alignment.shards import Side
from motjuste.statistics.induction import induce
from motjuste.statistics.units import find_units
from motjuste.statistics.words import count_words

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SidePlan:
    language: str
    texts: Sequence[StrPath]
    analyser: str | None
    tagger: str | None


@dataclass(frozen=True)
class Plan:
    source: SidePlan
    target: SidePlan
    parallel: Sequence[Sequence[StrPath]]
    dictionaries: Sequence[StrPath]
    invert_dictionary: bool
    methods: Sequence[str]  # none: all that the inputs allow
    options: Mapping[str, object]
    encoding: str | None
    max_length: int
    min_count: int
    seed: int
    threads: int | None


def train(plan: Plan) -> Contents:
    check_settings(plan.max_length, plan.seed)
    if plan.min_count < 1:
        raise UsageError(f"the minimum count cannot be {plan.min_count}; give 1 or more")
    threads = core_count(plan.threads)
    changes = parse_options(plan.options, OPTION_TYPES, training=True)
    if unknown := [name for name in plan.methods if name not in METHODS]:
        raise UsageError(f"unknown method {unknown[0]!r}; use one of {', '.join(METHODS)}")
    codes = language_code(plan.source.language), language_code(plan.target.language)
    dictionaries = {
        file_name(path): read_dictionary(path, codes, plan.encoding, invert=plan.invert_dictionary)
        for path in plan.dictionaries
    }
    languages, corpora, aligned = _read(plan, codes, threads)

    source, tagger = _tagged(corpora[0], languages[0], plan, threads)
    target, _ = _tagged(corpora[1], languages[1], plan, threads)
    vectors = VectorOptions(**changes[VECTORS])
    material = _gather(source, target, aligned, dictionaries, languages, plan, vectors, threads)
    arrays = material.knowledge.to_arrays() | nest("tagger", tagger)
    built = {}
    for name, method in _methods_to_build(material, plan.methods).items():
        options = method.options_type(**changes[name])
        arrays |= method.learn(material, options)
        built[name] = asdict(options)
    log.info("Built %s; the default is %s", ", ".join(built), list(built)[-1])

    settings = {
        "motjuste": __version__,
        "source": asdict(languages[0]),
        "target": asdict(languages[1]),
        "methods": built,
        "training": {
            "seed": plan.seed,
            "vectors": asdict(vectors),
            "max_length": plan.max_length,
            "min_count": plan.min_count,
            "aligned_pairs": len(aligned),
            "source_tokens": len(source.tokens),
            "target_tokens": len(target.tokens),
        },
    }
    return Contents(settings, arrays)


def _read(
    plan: Plan, codes: tuple[str, str], threads: int
) -> tuple[list[Language], list[Corpus], Array]:
    """Each language's settings and corpus, parallel text first, and the lines to align."""
    if not (plan.parallel or plan.target.texts):
        raise UsageError("there is nothing to learn from; give --parallel or --target-text")
    pairs = [inputs.open_parallel(paths, codes, plan.encoding) for paths in plan.parallel]
    languages, texts = [], []
    for number, (side, code) in enumerate(zip((plan.source, plan.target), codes, strict=True)):
        own = [pair[number] for pair in pairs]
        own += [inputs.open_text(path, code, plan.encoding) for path in side.texts]
        analyser = inputs.choose_analyser(side.analyser, own, code)
        languages.append(Language(code, analyser, _tagger_name(side.tagger, analyser, code, own)))
        texts.append(own)

    sources, targets = (
        [inputs.analysed(text, language.analyser, language.code, threads) for text in own]
        for own, language in zip(texts, languages, strict=True)
    )
    usable = [np.zeros(0, bool)]
    for number, (text, _) in enumerate(pairs):
        sources[number], targets[number] = pair = inputs.pair_up(sources[number], targets[number])
        lengths = (side.line_lengths for side in pair)
        usable.append(usable_pairs(next(lengths), next(lengths), text.name, plan.max_length))
    aligned = np.flatnonzero(np.concatenate(usable))
    return languages, [Corpus.join(sources), Corpus.join(targets)], aligned


def _tagger_name(
    name: str | None, analyser: str, language: str, texts: Sequence[inputs.Text]
) -> str | None:
    if name is None:
        return None
    if analyser != PLAIN:
        raise UsageError(
            f"{analyser} tags its own text; give a tagger only with the plain analyser"
        )
    if not texts:
        raise UsageError(
            f"a tagger is learnt from {language!r} text; give some, or drop the tagger"
        )
    load_teacher(name, language)
    return analyser_name(name, language)


def _tagged(text: Corpus, language: Language, plan: Plan, threads: int) -> tuple[Corpus, Arrays]:
    if not language.tagger:
        return text, {}
    table = learn_tagger(
        text, language.tagger, language.code,
        min_count=plan.min_count, seed=plan.seed, processes=threads,
    )  # fmt: skip
    return Tagger(table).apply(text), table


def _gather(
    source: Corpus,
    target: Corpus,
    aligned: Array,
    dictionaries: Mapping[str, Sequence[Entry]],
    languages: Sequence[Language],
    plan: Plan,
    vector_options: VectorOptions,
    threads: int,
) -> Material:
    """Count the words and terms and, if there is parallel text, induce a lexicon from it."""
    source_words, target_words = (count_words(text, plan.min_count) for text in (source, target))
    if not len(target_words.lemmas):
        raise UsageError(f"no target word occurs {plan.min_count} times; lower --min-count")
    dictionary = source_terms = target_terms = None
    if dictionaries:
        for name, entries in dictionaries.items():
            check_match(name, entries, source_words, target_words)
        with progress.task("Indexing the dictionary"):
            dictionary = Dictionary.of(e for entries in dictionaries.values() for e in entries)
            source_terms = term_finder(dictionary.sources, languages[0])
            target_terms = term_finder(dictionary.targets, languages[1], target_words)
    source_units = find_units(source, source_words, source_terms)
    target_units = find_units(target, target_words, target_terms)
    words = source_units.words, target_units.words

    links = lexicon = senses = None
    if len(aligned):
        sides = _lemma_side(source), _lemma_side(target)
        links = align(*sides, aligned, seed=plan.seed, threads=threads)
        with progress.task("Inducing the lexicon"):
            lexicon, senses = induce(source, target, links, *words, plan.min_count)
    knowledge = Knowledge(*words, lexicon, dictionary, source_terms)
    return Material(
        knowledge, source_units, target_units, languages[1].code, links, senses,
        vector_options, plan.min_count, plan.seed, threads,
    )  # fmt: skip


def _methods_to_build(material: Material, asked: Sequence[str]) -> dict[str, type[Method[Any]]]:
    chosen = {}
    for name, method in METHODS.items():
        if asked and name not in asked:
            continue
        if method.can_learn(material):
            chosen[name] = method
        elif asked:
            raise UsageError(f"{name} needs {method.needs}; give that, or drop the method")
        else:
            log.info("Did not build %s: it needs %s", name, method.needs)
    return chosen


def _lemma_side(text: Corpus) -> Side:
    _, lemmas = Vocabulary.encode(reading.lemma for reading in text.readings)
    return Side(lemmas[text.tokens], text.line_starts)
