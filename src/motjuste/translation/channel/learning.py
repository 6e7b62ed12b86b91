"""Learn the questions, the channel and the language model from a model's own links."""

from dataclasses import replace

import numpy as np

from motjuste.core.arrays import Array, Arrays, nest, pack_strings, starts_of
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.methods.brown.events import Task, common_outcomes, sample, target_task
from motjuste.methods.brown.growing import grow
from motjuste.methods.brown.options import QuestionOptions
from motjuste.methods.brown.sites import PAPER_SITES
from motjuste.methods.brown.store import Forest
from motjuste.methods.material import Material
from motjuste.model.options import TranslationOptions
from motjuste.resources.corpus import Corpus
from motjuste.resources.ngrams import MARKS, Trigrams, spelt
from motjuste.resources.wordlist import WordList
from motjuste.runtime import progress
from motjuste.runtime.blocks import blocks, filled, joined, rows_of, taken, where
from motjuste.statistics.alignment.induction import LEAST_SHARE
from motjuste.statistics.alignment.links import NOT_ALIGNED, Links
from motjuste.statistics.alignment.spellings import usual_spellings
from motjuste.statistics.words import count_words
from motjuste.translation.channel import kneser_ney
from motjuste.translation.channel.account import LabelledSide, cross_entropies
from motjuste.translation.channel.counting import count_channel
from motjuste.translation.channel.tables import Channel, as_forms, labels_of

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


def learn_translation(material: Material, options: TranslationOptions) -> Arrays:
    assert material.links
    texts = as_forms(material.source), as_forms(material.target)
    foldings = material.knowledge.source.folding, material.knowledge.target.folding
    words = [_word_list(*side, material.min_count) for side in zip(texts, foldings, strict=True)]
    held_out, share = _held_out(texts, material.links, material.seed)
    links = Links(*map(_without, (material.links.source, material.links.target), held_out))
    spellings = usual_spellings(texts[1], foldings[1])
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
        sides.append(LabelledSide(texts[n], words[n], numbers[n], senses, is_labelled, held_out[n]))
    del tasks

    with progress.task("Estimating the channel and the language model"):
        arrays |= count_channel(sides[0], sides[1], links, options.senses + 1)
        model = _language_model(sides[1], with_held_out=False)
        if share:
            account = cross_entropies(
                Channel(arrays, material.knowledge), model, sides[0], sides[1], material.links
            )
            arrays |= nest("account", account)
        if share > _SPARED:
            arrays |= count_channel(sides[0], sides[1], material.links, options.senses + 1)
            model = _language_model(sides[1], with_held_out=True)
    return arrays | nest("trigrams", model.to_arrays())


def _word_list(text: Corpus, folding: Folding, min_count: int) -> WordList:
    words = count_words(text, folding, min_count)
    kept = slice(kneser_ney.MOST_WORDS - len(MARKS))
    lemmas = Vocabulary(words.lemmas.strings[kept])
    return replace(words, lemmas=lemmas, counts=words.counts[kept], is_stop=words.is_stop[kept])


def _held_out(texts: tuple[Corpus, Corpus], links: Links, seed: int) -> tuple[list[Array], float]:
    """For each side, whether each token is held out; and the share of the pairs that are."""
    lines = np.flatnonzero(texts[0].line_lengths)
    lines = lines[links.source[texts[0].line_starts[lines]] != NOT_ALIGNED]
    size = min(HELD_OUT_PAIRS, int(HELD_OUT_SHARE * len(lines)))
    chosen = np.random.default_rng(seed).choice(lines, size, replace=False)
    masks = [taken(np.isin(np.arange(t.line_count), chosen), rows_of(t.line_starts)) for t in texts]
    return masks, size / max(1, len(lines))


def _without(mates: Array, held_out: Array) -> Array:
    return filled(len(mates), np.int32, lambda b: np.where(held_out[b], NOT_ALIGNED, mates[b]))


def _source_task(
    text: Corpus, words: WordList, numbers: tuple[Array, Array], links: Links, most: int, seed: int
) -> Task:
    """An event for each token, whose outcome is the word that generated it, or the empty word."""
    (sources, targets), mates = numbers, links.source
    tokens = sample(
        sources,
        most,
        lambda b: (sources[b] != UNKNOWN) & (sources[b] < most) & (mates[b] != NOT_ALIGNED),
        seed,
    )

    def generators(block: slice) -> Array:
        """0 is the empty word, and 1 any unknown one."""
        linked = mates[tokens[block]]
        return np.where(linked >= 0, targets[linked] + 2, 0)

    asked = taken(sources, tokens)
    places, splits, _ = common_outcomes(
        asked, filled(len(tokens), np.int32, generators), most, LEAST_SHARE / 2
    )
    chosen = where(len(tokens), lambda b: (places[b] != UNKNOWN) & (splits[asked[b]] > 1))
    sites = PAPER_SITES if text.is_tagged else _UNTAGGED_SITES
    return Task(text, words, sites, taken(tokens, chosen), taken(places, chosen), splits, 0)


def _language_model(target: LabelledSide, *, with_held_out: bool) -> Trigrams:
    words, numbers = Vocabulary.encode([*MARKS, *map(spelt, target.words.lemmas)])
    spoken, starts = np.append(numbers[len(MARKS) :], np.int32(0)), target.text.sentence_starts
    parts = (
        spoken[target.numbers[block][~target.held_out[block] | with_held_out]]
        for block in blocks(len(target.numbers))
    )
    lengths = np.diff(starts)[~target.held_out[starts[:-1]] | with_held_out]
    return kneser_ney.estimate(words, joined(parts, np.int32), starts_of(lengths), MOST_TRIGRAMS)
