import math
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from test_hostile_input import EDITS, edited

from motjuste import MotjusteError
from motjuste.core.arrays import starts_of
from motjuste.core.vocabulary import UNKNOWN, Vocabulary
from motjuste.formats.exports.arpa import format_arpa, read_arpa
from motjuste.resources.ngrams import END, MARKS, START
from motjuste.translation.channel.kneser_ney import discounts, estimate, histories
from motjuste.translation.search import NOTHING, next_word
from motjuste.translation.steps import LANGUAGE_WEIGHT
from motjuste.translation.translator import weighted

WORDS = Vocabulary([*MARKS, *(f"é{n}" for n in range(150))])


def sentences(size, seed):
    rng, shares = random.Random(seed), [1 / (n + 1) ** 1.5 for n in range(150)]
    return [rng.choices(range(3, 153), shares, k=rng.randint(1, 8)) for _ in range(size)]


def coded(text):
    return np.concatenate(text), starts_of([*map(len, text)])


TEXT, HELD_OUT = sentences(500, 0), [*sentences(50, 1), [0, 3, 0]]
ARPA = "".join(format_arpa(estimate(WORDS, *coded(TEXT[:3]), 10**6)))


def test_smoothing_follows_the_definition():
    padded = [[START, *sentence, END] for sentence in TEXT]
    orders = {3: Counter(tuple(s[n : n + 3]) for s in padded for n in range(len(s) - 2))}
    orders[2] = Counter(gram[1:] for gram in orders[3]) + Counter(tuple(s[:2]) for s in padded)
    orders[1] = Counter(gram[1:] for gram in orders[2])

    def probability(gram):
        if not gram:
            return 1 / (len(WORDS) - 1)
        counts = orders[len(gram)]
        n = Counter(counts.values())
        taken = [0, *(k - (k + 1) * n[1] / (n[1] + 2 * n[2]) * n[k + 1] / n[k] for k in (1, 2, 3))]
        assert taken == pytest.approx(discounts(np.array([*counts.values()])))
        row = [count for other, count in counts.items() if other[:-1] == gram[:-1]]
        spare, own = sum(taken[min(c, 3)] for c in row), counts[gram] - taken[min(counts[gram], 3)]
        return (own + spare * probability(gram[1:])) / sum(row) if row else probability(gram[1:])

    grams = histories(*coded(HELD_OUT[-12:]))
    expected = [
        probability(tuple(w for w in gram if w != UNKNOWN)) for gram in zip(*grams, strict=True)
    ]
    assert 10 ** estimate(WORDS, *coded(TEXT), 10**6).logs(*grams) == pytest.approx(expected)


@pytest.mark.parametrize("most", [0, 10**6])
def test_probabilities_sum_to_one_even_when_pruned(most):
    model, size = estimate(WORDS, *coded(TEXT), most), len(WORDS)
    for first, second in ((UNKNOWN, START), (START, 3), (3, 4), (140, 3), (0, 0)):
        logs = model.logs(np.full(size, first), np.full(size, second), np.arange(size))
        assert (10**logs).sum() == pytest.approx(1)


@pytest.mark.parametrize("most", [0, 10**6])
def test_scores_agree_with_kenlm_on_the_same_file(tmp_path, most):
    kenlm = pytest.importorskip("kenlm", reason="kenlm is not installed")
    model, path = estimate(WORDS, *coded(TEXT), most), tmp_path / "m.arpa"
    path.write_text("".join(format_arpa(model)), "utf-8")
    peer, again = kenlm.Model(str(path)), read_arpa(path.read_text("utf-8").split("\n"), "m")
    for sentence in HELD_OUT:
        expected = [row[0] for row in peer.full_scores(" ".join(WORDS[word] for word in sentence))]
        for own in (model, again):
            assert own.logs(*histories(*coded([sentence]))) == pytest.approx(expected, abs=1e-4)
        previous, context, tables = START, NOTHING, weighted(again)
        for word, log in zip([*sentence, END], expected, strict=True):
            (found, context), previous = next_word(tables, previous, context, word), word
            assert found == pytest.approx(log * math.log(10) * LANGUAGE_WEIGHT, abs=1e-3)


def test_a_file_from_another_tool():
    text = "\\data\\\nngram 1=3\n\n\\1-grams:\n-1 a -0.5\n-0.3 </s>\n-99 <s> -0.2\n"
    text += "\\3-grams:\n-0.1 <s> a a\n\\end\\"
    model = read_arpa(text.split("\n"), "m")
    logs = model.logs(*histories(*coded([[model.number(word) for word in "aab"]])))
    assert logs == pytest.approx([-1.2, -0.1, -1.5, -0.3])
    with pytest.raises(MotjusteError, match="m, line 9"):
        read_arpa(text.replace("<s> a a", "<s> a b").split("\n"), "m")


@settings(max_examples=100, deadline=None, derandomize=True)
@given(EDITS)
def test_any_file_gives_a_model_or_our_error(edits):
    try:
        model = read_arpa(edited(ARPA.encode(), edits).decode(errors="replace").split("\n"), "m")
    except MotjusteError:
        return
    assert len(model.unigram_logs) == len(model.words) == len(model.bigram_starts) - 1
