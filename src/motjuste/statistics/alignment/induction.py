"""From Viterbi links to connection counts, fertilities and a lexicon of lemmas."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import UNKNOWN, Vocabulary, is_word
from motjuste.resources.corpus import Corpus
from motjuste.resources.lexicon import MAX_FERTILITY, Lexicon
from motjuste.resources.wordlist import WordList
from motjuste.runtime.blocks import blocks, full, tally
from motjuste.statistics.alignment.links import Links
from motjuste.statistics.pairs import count_keys, merge_counts

# A connection is a translation if it is the word's commonest, or has enough links, enough of the
# word's links, and either lift or enough of the target word's tokens. That drops "the" and "to".
LEAST_LINKS = 2
LEAST_SHARE = 0.01
LEAST_LIFT = 5  # times the target word's share of the text
LEAST_REVERSE_SHARE = 0.05

# An inflected form stands for its lemma when an uninflected word is mostly linked to that form.
FIXED_FORM_LINKS = 5
FIXED_FORM_SHARE = 0.8
# An irregular form needs less, if the source word never inflects: *moins* is *less* or *least*.
IRREGULAR_FORM_SHARE = 0.2
_INVARIABLE = 0.99  # of its links are from one form


class Induced(NamedTuple):
    lexicon: Lexicon
    translations: Array  # [source token]: its translation's place in the word's row, or UNKNOWN


def induce(
    source: Corpus,
    target: Corpus,
    links: Links,
    source_words: WordList,
    target_words: WordList,
    min_count: int,
) -> Induced:
    source_lemmas = source_words.lemmas.numbers(reading.lemma for reading in source.readings)
    target_lemmas = target_words.lemmas.numbers(reading.lemma for reading in target.readings)
    is_uninflected = np.array([r.key == r.lemma for r in source.readings], bool)

    def linked() -> Iterator[tuple[Array, Array]]:
        """Source tokens, and a key for each one's lemma, target reading and lack of inflection."""
        for tokens, mates in map(links.agreed, blocks(len(source.tokens))):
            ours, theirs = source.tokens[tokens], target.tokens[mates]
            usable = (source_lemmas[ours] != UNKNOWN) & (target_lemmas[theirs] != UNKNOWN)
            pairs = source_lemmas[ours].astype(np.int64) * len(target.readings) + theirs
            yield tokens[usable], (2 * pairs + is_uninflected[ours])[usable]

    # All that follows is done once for each pair of a source lemma and a target reading.
    keys, seen = merge_counts(count_keys(token_keys) for _, token_keys in linked())
    pairs, pair_of_key = np.unique(keys // 2, return_inverse=True)
    sizes, plain_sizes = (np.bincount(pair_of_key, n) for n in (seen, seen * (keys % 2)))
    rows, readings = np.divmod(pairs, len(target.readings))
    invariable = (np.bincount(rows, plain_sizes) >= _INVARIABLE * np.bincount(rows, sizes))[rows]
    targets, columns = _target_words(
        rows, readings, plain_sizes, invariable, target, target_words.folding
    )
    cells, cell_of_pair = np.unique(rows * len(targets) + columns, return_inverse=True)
    counts = np.bincount(cell_of_pair, sizes).astype(np.int64)
    rows, columns = np.divmod(cells, max(1, len(targets)))
    kept = _is_translation(rows, columns, counts, source_words.lemmas, targets, target_words)

    order = np.lexsort((columns, -counts, ~kept, rows))
    order = order[(kept | (counts >= min_count))[order]]
    starts = starts_of(np.bincount(rows[order], minlength=len(source_words.lemmas)))
    places = np.zeros(len(cells), np.int32)
    places[order] = np.arange(len(order)) - starts[row_numbers(starts)]
    translations = full(len(source.tokens), UNKNOWN)
    place_of_key = np.where(kept, places, UNKNOWN)[cell_of_pair][pair_of_key]
    for tokens, token_keys in linked():
        translations[tokens] = place_of_key[keys.searchsorted(token_keys)]
    lexicon = Lexicon(
        sources=source_words.lemmas,
        targets=targets,
        starts=starts,
        columns=columns[order],
        counts=counts[order],
        sizes=np.bincount(rows[kept], minlength=len(source_words.lemmas)),
        source_fertilities=_count_fertilities(source, links.source_fertility, source_words),
        target_fertilities=_count_fertilities(target, links.target_fertility, target_words),
    )
    return Induced(lexicon, translations)


def _target_words(
    rows: Array, readings: Array, sizes: Array, invariable: Array, target: Corpus, folding: Folding
) -> tuple[Vocabulary, Array]:
    """The word under which each link is counted: its target lemma, as that is usually written.

    A lemmatiser without tags takes *training* for *train*. The links show better: *formation* is
    seldom linked to another form of that verb, so for that word the form is the lemma. `sizes`
    count only links from uninflected words, or a plural would pass for a lemma too.
    """
    keys, numbers = Vocabulary.encode(
        key for reading in target.readings for key in (reading.lemma, reading.key)
    )
    lemmas, forms = numbers[0::2][readings], numbers[1::2][readings]
    # A link counts for its lemma and, if that differs, for its form: *meeting* backs both the verb
    # and the lemma of *meetings*.
    cells = np.concatenate([rows * len(keys) + lemmas, rows * len(keys) + forms])
    groups = np.unique(cells, return_inverse=True)[1]
    totals = np.bincount(groups, np.concatenate([sizes, sizes * (forms != lemmas)]))[groups]
    by_lemma, by_form = totals[: len(rows)], totals[len(rows) :]
    irregular = np.array([not r.key.startswith(r.lemma[:-1]) for r in target.readings], bool)
    needed = np.where(invariable & irregular[readings], IRREGULAR_FORM_SHARE, FIXED_FORM_SHARE)
    fixed = (by_form >= FIXED_FORM_LINKS) & (by_form >= needed * by_lemma)

    spellings = usual_spellings(target, folding)
    used, columns = np.unique(np.where(fixed, forms, lemmas), return_inverse=True)
    return Vocabulary([spellings.get(keys[key], keys[key]) for key in used]), columns


def usual_spellings(corpus: Corpus, folding: Folding) -> dict[str, str]:
    """Folded words with the capitals that they mostly have inside a sentence."""
    initial = np.bincount(
        corpus.tokens[corpus.sentence_starts[:-1]], minlength=len(corpus.readings)
    )
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for reading, count in zip(corpus.readings, corpus.reading_counts - initial, strict=True):
        if count:
            key = reading.key
            votes[key][reading.form] += count
            if key != reading.lemma and folding.key(reading.lemma.capitalize()) == reading.lemma:
                lemma = reading.lemma.capitalize() if reading.form[0].isupper() else reading.lemma
                votes[reading.lemma][lemma] += count
    return {key: spellings.most_common(1)[0][0] for key, spellings in votes.items()}


def _is_translation(
    rows: Array,
    columns: Array,
    counts: Array,
    sources: Vocabulary,
    targets: Vocabulary,
    words: WordList,
) -> Array:
    source_is_word = np.array([is_word(word) for word in sources], bool)[rows]
    target_is_word = np.array([is_word(word) for word in targets], bool)[columns]
    share = counts / np.bincount(rows, counts)[rows]
    frequency = np.array([words.count(word) for word in targets], np.int64)[columns]
    attracted = share >= LEAST_LIFT * frequency / words.total
    attracted |= counts >= LEAST_REVERSE_SHARE * frequency
    most = np.zeros(len(sources), np.int64)
    np.maximum.at(most, rows, counts)
    significant = (counts >= LEAST_LINKS) & (share >= LEAST_SHARE) & attracted
    kept: Array = (significant | (counts == most[rows])) & source_is_word & target_is_word
    return kept


def _count_fertilities(text: Corpus, fertilities: Array, words: WordList) -> Array:
    lemmas, width = text.lemma_numbers(words.lemmas), MAX_FERTILITY + 1
    parts = ((lemmas[block], fertilities[block]) for block in blocks(len(lemmas)))
    cells = ((rows * width + sizes.clip(0, width - 1))[sizes != UNKNOWN] for rows, sizes in parts)
    return tally(cells, len(words.lemmas) * width).reshape(-1, width)
