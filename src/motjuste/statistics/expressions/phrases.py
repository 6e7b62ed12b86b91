"""The target words that some source tokens became, and how such a phrase is cited."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.vocabulary import UNKNOWN
from motjuste.runtime.blocks import blocks, tally, where
from motjuste.statistics.expressions.renderings import Lemmas, Renderings, mixed

LONGEST_PHRASE = 6  # tokens
_SAMPLE = 100  # occurrences that settle how a phrase is written
_LEAST_USED = 0.04  # A wording with a smaller share of the occurrences is not cited.
_FIXED, _LEAST_FIXED = 0.55, 3  # A phrase replaces a word if it has this share and count of links.
_LEAST_FIXED_SHARE = 0.05  # of the source word's occurrences
_LEAD, _LEAST_FOR_LEAD = 0.85, 8  # A word before the phrase must have this share and count.
_STEADY = 0.7  # A grammatical word at a phrase's edge must be there this often.


def phrases_of(tokens: Array, renderings: Renderings) -> Array:
    """[row, LONGEST_PHRASE]: the target tokens for each row of source tokens, or UNKNOWN."""
    source, target, is_there = renderings.source, renderings.target, tokens != UNKNOWN
    tables = renderings.mates, renderings.before, renderings.after
    owned = np.hstack([np.where(is_there, table[tokens], UNKNOWN) for table in tables])
    is_core = (owned >= 0) & np.tile(source.is_telling[source.at(tokens)], len(tables))
    is_core |= target.is_telling[target.at(owned)] & ~target.is_closed_class[target.at(owned)]
    # The link of a grammatical word is unreliable, so it counts only right beside the others.
    for _ in range(2):
        low = np.where(is_core, owned, len(target.of_token)).min(axis=1, keepdims=True)
        high = np.where(is_core, owned, UNKNOWN).max(axis=1, keepdims=True)
        is_core |= (owned >= 0) & (low - 1 <= owned) & (owned <= high + 1)
    places = low + np.arange(LONGEST_PHRASE)
    places = np.where((places <= high) & (high - low < LONGEST_PHRASE), places, UNKNOWN)
    is_owned = (places[:, :, None] == owned[:, None, :]).any(axis=2)
    lemmas = target.at(places)
    is_glue = target.is_word[lemmas] & ~target.is_telling[lemmas]
    is_glue &= renderings.is_free(places) | (tokens[:, 1:2] == UNKNOWN)
    is_hyphen = lemmas == target.words.lemmas.number("-")
    is_kept = (is_owned & target.is_word[lemmas]) | is_glue | (is_hyphen & (lemmas != UNKNOWN))
    return packed(np.where(is_kept, places, UNKNOWN))


def fixed_phrases(
    renderings: Renderings, is_absorbed: Array, spellings: Mapping[str, str]
) -> dict[tuple[int, int], str]:
    """The phrase that mostly surrounds the mate, for some pairs of a source and a target lemma."""
    source, target, numbers = renderings.source, renderings.target, renderings.numbers
    parts = (numbers[block][~is_absorbed[block]] for block in blocks(len(numbers)))
    counts, mates = tally(parts, len(renderings.counts)), renderings.target_lemmas[:, 0]
    link_of = np.unique(mixed(renderings.lemmas, mates), return_inverse=True)[1]
    least = np.maximum(_LEAST_FIXED, _FIXED * np.bincount(link_of, counts)[link_of])
    totals = np.bincount(renderings.lemmas + 1, counts)[renderings.lemmas + 1]
    is_fixed = (renderings.target_lemmas[:, 1:] != UNKNOWN).any(axis=1) & (mates != UNKNOWN)
    is_fixed &= counts >= np.maximum(least, _LEAST_FIXED_SHARE * totals)
    tokens = where(len(numbers), lambda block: is_fixed[numbers[block]] & ~is_absorbed[block])
    found = {}
    for rows in groups(np.arange(len(tokens)), numbers[tokens]):
        sample, first = tokens[rows[:: 1 + len(rows) // _SAMPLE]], tokens[rows[0]]
        phrases = phrases_of(
            np.pad(sample[:, None], ((0, 0), (0, 1)), constant_values=-1), renderings
        )
        if len(phrases := phrases[phrases[:, 1] != UNKNOWN]):
            phrase = cite_phrase(phrases, renderings, spellings)
            for mate in np.unique(target.at(renderings.mates[sample])).tolist():
                found[int(source.of_token[first]), mate] = phrase
    return found


def groups(rows: Array, keys: Array) -> Iterator[Array]:
    """The rows that have each key."""
    rows = rows[np.argsort(keys[rows], kind="stable")]
    starts = starts_of(np.unique(keys[rows], return_counts=True)[1])
    return (rows[start:end] for start, end in pairwise(starts))


def skeletons(phrases: Array, words: Lemmas) -> Array:
    """A key that phrases share if they differ only in inflection and grammatical words."""
    lemmas = words.at(phrases)
    is_telling = words.telling_in(lemmas)
    is_telling |= ~is_telling.any(axis=1, keepdims=True)
    keys = mixed(*packed(np.where(is_telling, lemmas, UNKNOWN)).T)
    return np.where(phrases[:, 0] == UNKNOWN, UNKNOWN, keys)


def packed(rows: Array) -> Array:
    """With every UNKNOWN moved to the end of its row."""
    return np.take_along_axis(rows, np.argsort(rows == UNKNOWN, axis=1, kind="stable"), axis=1)


def cite_phrase(phrases: Array, renderings: Renderings, spellings: Mapping[str, str]) -> str:
    """The usual wording of phrases that share a skeleton."""
    words = renderings.target
    rows = [row[row != UNKNOWN] for row in phrases[:: 1 + len(phrases) // _SAMPLE]]
    for edge, rest in ((0, slice(1, None)), (-1, slice(None, -1))) * 2:
        lemmas = [int(words.of_token[row[edge]]) for row in rows]
        shares = Counter(lemmas)
        rows = [
            row[rest]
            if len(row) > 1
            and (not words.is_telling[lemma] or words.is_closed_class[lemma])
            and (shares[lemma] < _STEADY * len(rows) or not words.is_word[lemma])
            else row
            for row, lemma in zip(rows, lemmas, strict=True)
        ]
    keys = [tuple(words.of_token[row].tolist()) for row in rows]
    ((usual, _),) = Counter(keys).most_common(1)
    chosen = np.array([row for row, key in zip(rows, keys, strict=True) if key == usual])
    chosen = _with_lead(_with_lead(chosen, renderings), renderings)
    if chosen.shape[1] > 1 and words.of_token[chosen[0, 0]] == words.commonest:
        chosen = chosen[:, 1:]  # It is most likely an article.
    columns = zip(citation(chosen, words), chosen.T, strict=True)
    return written([_spelling(key, tokens, words, spellings) for key, tokens in columns])


def _with_lead(rows: Array, renderings: Renderings) -> Array:
    """Add a grammatical word that nearly always comes first, though unlinked: *of course*."""
    words, before = renderings.target, rows[:, 0] - 1
    lemmas = np.where(renderings.is_free(before), words.at(before), UNKNOWN)
    lemma = int(np.bincount(lemmas + 1).argmax()) - 1
    is_steady = np.count_nonzero(lemmas == lemma) >= max(_LEAST_FOR_LEAD, _LEAD * len(rows))
    if is_steady and words.is_word[lemma] and not words.is_telling[lemma]:
        rows = np.column_stack([before, rows])[lemmas == lemma]
    return rows


def citation(rows: Array, words: Lemmas) -> tuple[str, ...]:
    """The least inflected wording that is really used: *take place*, but *washing machine*."""
    readings = words.text.tokens[rows[:: 1 + len(rows) // _SAMPLE]]
    wordings = Counter(map(tuple, words.keys[readings].tolist()))
    lemmas = [words.text.readings[reading].lemma for reading in readings[0].tolist()]
    usual = [keys for keys, n in wordings.most_common() if n >= _LEAST_USED * len(readings)]
    return max(usual or wordings, key=lambda keys: sum(map(str.__eq__, keys, lemmas)))


def _spelling(key: str, tokens: Array, words: Lemmas, spellings: Mapping[str, str]) -> str:
    """It has capitals only if it always does here, other than at the start of a sentence."""
    text = words.text
    is_inner = tokens != text.sentence_starts[text.sentence_numbers[tokens]]
    readings = text.tokens[tokens[is_inner & (words.keys[text.tokens[tokens]] == key)]]
    forms = Counter(text.readings[reading].form for reading in readings.tolist())
    if not forms:
        return spellings.get(key, key)
    return key if forms[key] >= _LEAST_USED * len(readings) else forms.most_common(1)[0][0]


def written(words: Sequence[str]) -> str:
    return (
        " ".join(words)
        .replace(" - ", "-")
        .replace("' ", "'")
        .replace(" '", "'")
        .replace(" n't", "n't")
    )
