"""How a target word is written when it is given as a translation."""

from collections import Counter, defaultdict

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.folding import Folding
from motjuste.core.vocabulary import Vocabulary
from motjuste.resources.corpus import Corpus

# An inflected form stands for its lemma when an uninflected word is mostly linked to that form.
FIXED_FORM_LINKS = 5
FIXED_FORM_SHARE = 0.8
# An irregular form needs less, if the source word never inflects: *moins* is *less* or *least*.
IRREGULAR_FORM_SHARE = 0.2


def target_keys(
    rows: Array, readings: Array, sizes: Array, invariable: Array, target: Corpus
) -> tuple[Vocabulary, Array]:
    """The key under which each link is counted, which is mostly that of its target lemma.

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

    return keys, np.where(fixed, forms, lemmas)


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
