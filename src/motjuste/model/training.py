"""Build every method that the inputs allow."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from motjuste._version import __version__
from motjuste.analysis.analysers import PLAIN, analyser_name
from motjuste.analysis.tagger import Tagger, learn_tagger, load_teacher
from motjuste.core import progress
from motjuste.core.arrays import Arrays, nest
from motjuste.core.corpus import Corpus
from motjuste.core.dictionary import Dictionary, Entry
from motjuste.core.errors import UsageError
from motjuste.core.language import language_code
from motjuste.core.workers import core_count
from motjuste.formats.dictionaries import read_dictionary
from motjuste.formats.files import StrPath, file_name
from motjuste.formats.prepared import Prepared
from motjuste.methods.base import Method
from motjuste.methods.channel.learning import learn_translation
from motjuste.methods.channel.options import TRANSLATION, TranslationOptions
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.material import Material, VectorOptions
from motjuste.methods.options import parse_options
from motjuste.methods.registry import METHODS, OPTION_TYPES, VECTORS
from motjuste.model import inputs
from motjuste.model.alignment import Aligned, check_settings, lines_to_align, link_words
from motjuste.model.contents import Contents, Language
from motjuste.model.dictionaries import check_match, term_finder
from motjuste.model.examples import pick_examples
from motjuste.model.parallel import open_parallel, pair_up, with_links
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
    links: Sequence[StrPath]
    intake: inputs.Intake
    examples: bool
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
        file_name(path): read_dictionary(
            path,
            codes,
            plan.intake.encoding,
            invert=plan.invert_dictionary,
            columns=plan.intake.columns,
        )
        for path in plan.dictionaries
    }
    languages, corpora, aligned, shown = _read(plan, codes, threads)
    dictionaries |= shown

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
    if plan.examples:
        arrays |= nest("examples", pick_examples(material))
    translation = TranslationOptions(**changes[TRANSLATION])
    can_translate = material.links is not None and translation.build
    if can_translate:
        arrays |= nest(TRANSLATION, learn_translation(material, translation))
    log.info("Built %s; the default is %s", ", ".join(built), list(built)[-1])

    settings = {
        "motjuste": __version__,
        "source": asdict(languages[0]),
        "target": asdict(languages[1]),
        "methods": built,
        TRANSLATION: asdict(translation) if can_translate else None,
        "training": {
            "seed": plan.seed,
            "vectors": asdict(vectors),
            "max_length": plan.max_length,
            "min_count": plan.min_count,
            "aligned_pairs": len(aligned.lines) + len(aligned.linked_lines),
            "source_tokens": len(source.tokens),
            "target_tokens": len(target.tokens),
        },
    }
    return Contents(settings, arrays)


def _read(
    plan: Plan, codes: tuple[str, str], threads: int
) -> tuple[list[Language], list[Corpus], Aligned, dict[str, list[Entry]]]:
    """Each language's settings and corpus, parallel text first, and the lines to align.

    Last come the dictionaries of the source texts that are bilingual streams.
    """
    if not (plan.parallel or plan.target.texts):
        raise UsageError("there is nothing to learn from; give --parallel or --target-text")
    pairs = [own for paths in plan.parallel for own in open_parallel(paths, codes, plan.intake)]
    pairs = with_links(pairs, plan.links, plan.intake.encoding)
    languages, texts = [], []
    for number, (side, code) in enumerate(zip((plan.source, plan.target), codes, strict=True)):
        own = [pair.target if number else pair.source for pair in pairs]
        own += [text for path in side.texts for text in inputs.open_texts(path, code, plan.intake)]
        analyser = inputs.choose_analyser(side.analyser, own, code)
        languages.append(Language(code, analyser, _tagger_name(side.tagger, analyser, code, own)))
        texts.append(own)

    sources, targets = (
        [inputs.analysed(text, language.analyser, language.code, threads) for text in own]
        for own, language in zip(texts, languages, strict=True)
    )
    for number in range(len(pairs)):
        sources[number], targets[number] = pair_up(sources[number], targets[number])
    aligned = lines_to_align(pairs, sources, targets, plan.max_length)
    shown = {
        text.name: list(text.content.entries)
        for text in texts[0]
        if isinstance(text.content, Prepared) and text.content.entries
    }
    return languages, [Corpus.join(sources), Corpus.join(targets)], aligned, shown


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
    aligned: Aligned,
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
    if len(aligned.lines) or len(aligned.linked_lines):
        links = link_words(source, target, aligned, plan.seed, threads)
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
