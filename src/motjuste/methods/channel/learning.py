"""Learn the questions, the channel and the language model from a model's own links."""

from dataclasses import replace

import numpy as np

from motjuste.core import progress
from motjuste.core.arrays import Array, Arrays, narrow, nest, pack_strings, starts_of
from motjuste.core.corpus import Corpus
from motjuste.core.lexicon import MAX_FERTILITY
from motjuste.core.ngrams import MARKS, Trigrams, spelt
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.core.wordlist import WordList
from motjuste.methods.channel import tables
from motjuste.methods.channel.account import Side, cross_entropies
from motjuste.methods.channel.options import TranslationOptions
from motjuste.methods.channel.tables import Channel, as_forms, labels_of
from motjuste.methods.material import Material
from motjuste.methods.questions.growing import Task, grow, sample, target_task
from motjuste.methods.questions.options import QuestionOptions
from motjuste.methods.questions.sites import PAPER_SITES
from motjuste.methods.questions.store import Forest
from motjuste.statistics import kneser_ney
from motjuste.statistics.induction import LEAST_SHARE, usual_spellings
from motjuste.statistics.links import EMPTY_WORD, NOT_ALIGNED, Links
from motjuste.statistics.pairs import count_keys, pair_keys
from motjuste.statistics.words import count_words

HELD_OUT_PAIRS, HELD_OUT_SHARE = 3_000, 0.05  # at most
MOST_TRIGRAMS = 1_000_000  # that are all kept
_UNTAGGED_SITES = (
    "word-left",
    "word-right",
    "two-left",
    "content-left",
    "content-right",
    "content-two-right",
)
_SPARED = 0.01  # a smaller share of held-out pairs is not worth counting everything again for
_COMMON = 100  # for a word seen so often, a single link is noise


def learn_translation(material: Material, options: TranslationOptions) -> Arrays:
    assert material.links
    texts = as_forms(material.source), as_forms(material.target)
    words = [_word_list(text, material.min_count) for text in texts]
    held_out, share = _held_out(texts, material.links, material.seed)
    links = Links(
        np.where(held_out[0], np.int32(NOT_ALIGNED), material.links.source),
        np.where(held_out[1], np.int32(NOT_ALIGNED), material.links.target),
    )
    spellings = usual_spellings(texts[1])
    arrays = nest("source", words[0].to_arrays()) | nest("target", words[1].to_arrays())
    arrays["spellings"] = pack_strings(spellings.get(word, word) for word in words[1].lemmas)

    numbers = texts[0].lemma_numbers(words[0].lemmas), texts[1].lemma_numbers(words[1].lemmas)
    most = (
        min(options.source_words, len(words[0].lemmas)),
        min(options.target_words, len(words[1].lemmas)),
    )
    tasks = (
        _source_task(texts[0], words[0], numbers, links, most[0], material.seed),
        target_task(texts[1], words[1], numbers[0], links, most[1], material.seed)[0],
    )
    sides = []
    for n, name in enumerate(("source", "target")):
        forest = grow(tasks[n], material, QuestionOptions(options.senses), f"written {name}")
        arrays |= nest(f"{name}_questions", forest)
        labels = Forest(forest).first_answers(most[n])
        senses, _ = labels_of(texts[n], words[n], labels)
        is_labelled = np.array([site is not None for site in labels.sites], bool)
        sides.append(Side(texts[n], words[n], numbers[n], senses, is_labelled, held_out[n]))
    del tasks

    with progress.task("Estimating the channel and the language model"):
        arrays |= _counts(sides[0], sides[1], links, options.senses + 1)
        model = _language_model(sides[1], ~held_out[1])
        if share:
            account = cross_entropies(Channel(arrays), model, sides[0], sides[1], material.links)
            arrays |= nest("account", account)
        if share > _SPARED:
            arrays |= _counts(sides[0], sides[1], material.links, options.senses + 1)
            model = _language_model(sides[1], np.ones(len(numbers[1]), bool))
    return arrays | nest("trigrams", model.to_arrays())


def _word_list(text: Corpus, min_count: int) -> WordList:
    words = count_words(text, min_count)
    kept = slice(kneser_ney.MOST_WORDS - len(MARKS))
    lemmas = Vocabulary(words.lemmas.strings[kept])
    return replace(words, lemmas=lemmas, counts=words.counts[kept], is_stop=words.is_stop[kept])


def _held_out(texts: tuple[Corpus, Corpus], links: Links, seed: int) -> tuple[list[Array], float]:
    """For each side, whether each token is held out; and the share of the pairs that are."""
    lines = np.flatnonzero(texts[0].line_lengths)
    lines = lines[links.source[texts[0].line_starts[lines]] != NOT_ALIGNED]
    size = min(HELD_OUT_PAIRS, int(HELD_OUT_SHARE * len(lines)))
    chosen = np.random.default_rng(seed).choice(lines, size, replace=False)
    masks = [np.repeat(np.isin(np.arange(t.line_count), chosen), t.line_lengths) for t in texts]
    return masks, size / max(1, len(lines))


def _source_task(
    text: Corpus, words: WordList, numbers: tuple[Array, Array], links: Links, most: int, seed: int
) -> Task:
    """An event for each token, whose outcome is the word that generated it, or the empty word."""
    sources, targets = numbers
    asked = (sources != UNKNOWN) & (sources < most) & (links.source != NOT_ALIGNED)
    tokens = sample(np.flatnonzero(asked), sources, seed)
    mates, width = links.source[tokens], int(targets.max()) + 3
    keys = sources[tokens].astype(np.int64) * width + np.where(mates >= 0, targets[mates] + 2, 0)
    cells, cell_of, counts = np.unique(keys, return_inverse=True, return_counts=True)
    rows = cells // width
    kept = counts >= LEAST_SHARE / 2 * np.bincount(rows, counts)[rows]
    splits = np.bincount(rows[kept], minlength=most)
    places = np.cumsum(kept) - 1 - starts_of(splits)[rows]
    chosen = (kept & (splits[rows] > 1))[cell_of]
    sites = PAPER_SITES if text.is_tagged else _UNTAGGED_SITES
    return Task(text, words, sites, tokens[chosen], places[cell_of][chosen], splits, 0)


def _counts(source: Side, target: Side, links: Links, width: int) -> Arrays:
    """`width` is the number of labels."""
    empty = len(target.words.lemmas)
    size = max(len(source.words.lemmas), empty + 1)
    tokens = np.flatnonzero((links.source != NOT_ALIGNED) & (source.numbers != UNKNOWN))
    mates = links.source[tokens]
    generators = np.where(mates == EMPTY_WORD, empty, target.numbers[mates])
    tokens, mates, generators = (a[generators != UNKNOWN] for a in (tokens, mates, generators))
    words, labels, senses = source.numbers[tokens], target.senses[mates], source.senses[tokens]
    has_label, has_sense = target.has_question(generators), source.has_question(words)
    totals = np.bincount(words, minlength=len(source.words.lemmas))

    keys, counts = [], []
    for relations, chosen in (
        (np.full(len(words), tables.PLAIN, np.uint8), slice(None)),
        (tables.BY_TARGET_LABEL + labels, has_label),
        (tables.BY_SOURCE_LABEL + senses, has_sense),
    ):
        own, seen = count_keys(
            pair_keys(relations[chosen], words[chosen], generators[chosen], size)
        )
        kept = (seen > 1) | (totals[own // size % size] < _COMMON)
        keys.append(own[kept])
        counts.append(seen[kept])

    aligned = np.flatnonzero((links.target_fertility != UNKNOWN) & (target.numbers != UNKNOWN))
    own, sizes = target.numbers[aligned], np.minimum(links.target_fertility[aligned], MAX_FERTILITY)
    asked, kinds = target.has_question(own), MAX_FERTILITY + 1
    labelled = len(target.is_labelled), width
    return {
        "pairs.keys": np.concatenate(keys),
        "pairs.counts": narrow(np.concatenate(counts)),
        "source_totals": narrow(totals),
        "target_totals": _table((empty + 1,), generators),
        "label_totals": _table(labelled, generators[has_label], labels[has_label]),
        "sense_totals": _table(
            (len(source.is_labelled), width), words[has_sense], senses[has_sense]
        ),
        "fertilities": _table((empty, kinds), own, sizes),
        "label_fertilities": _table(
            (*labelled, kinds), own[asked], target.senses[aligned][asked], sizes[asked]
        ),
        **_distortion(source.text, links),
    }


def _table(shape: tuple[int, ...], *cells: Array) -> Array:
    flat = np.ravel_multi_index(cells, shape) if len(cells[0]) else np.empty(0, int)
    return narrow(np.bincount(flat, minlength=np.prod(shape)).reshape(shape))


def _distortion(source: Corpus, links: Links) -> Arrays:
    """Relative, as in IBM's Model 4. A million links are plenty."""
    tokens = np.flatnonzero(links.source >= 0)[:1_000_000]
    tokens = tokens[np.argsort(links.source[tokens], kind="stable")]
    line_starts = source.line_starts[source.line_starts.searchsorted(tokens, "right") - 1]
    previous = np.where(np.diff(line_starts, prepend=-1), line_starts - 1, np.roll(tokens, 1))
    steps, is_first = tokens - previous, np.diff(links.source[tokens], prepend=-1) > 0
    jump, gap = tables.LONGEST_JUMP, tables.LONGEST_GAP
    return {
        "jumps": _table((2 * jump + 1,), steps[is_first].clip(-jump, jump) + jump),
        "gaps": _table((gap + 1,), steps[~is_first].clip(0, gap)),
    }


def _language_model(target: Side, used: Array) -> Trigrams:
    words, numbers = Vocabulary.encode([*MARKS, *map(spelt, target.words.lemmas)])
    tokens = np.append(numbers[len(MARKS) :], np.int32(0))[target.numbers[used]]
    starts = target.text.sentence_starts
    return kneser_ney.estimate(
        words, tokens, starts_of(np.diff(starts)[used[starts[:-1]]]), MOST_TRIGRAMS
    )
