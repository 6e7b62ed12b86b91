"""The decision rule, against the counts and results that Dagan and Itai print."""

import numpy as np
import pytest

from motjuste.evaluation.scores import Judgements, two_by_two
from motjuste.methods.dagan_itai.decision import Constraint, Propagation, bound


@pytest.mark.parametrize(
    ("counts", "in_1994", "in_1991"),
    [((29, 5), 1.137, 0.96), ((20, 0), 1.879, 1.36), ((7, 0), 0.836, 0.3)],
)
def test_the_published_bounds(counts, in_1994, in_1991):
    assert bound(*counts, 0.1) == pytest.approx(in_1994, abs=5e-4)
    assert bound(*counts, 0.05) == pytest.approx(in_1991, abs=6e-3)


def propagate(*constraints, theta=0.2, partial=False):
    state = Propagation(0.1, theta, partial=partial)
    state.add(Constraint("", words, np.array(counts)) for words, counts in constraints)
    return state


def test_ten_against_five_is_no_decision():
    assert bound(10, 5, 0.1) == pytest.approx(-0.009, abs=5e-4)
    assert propagate(((0, 1), [[10, 5]])).chosen == {}
    assert propagate(((0, 1), [[10, 5]]), theta=-0.1).chosen == {1: 0}
    assert propagate(((0, 1), [[0, 0]]), theta=-9).chosen == {}


def test_one_word_may_be_clear_when_the_other_is_not():
    counts = ((0, 1), [[40, 38], [1, 0]])
    assert propagate(counts).chosen == {}
    assert propagate(counts, partial=True).chosen == {0: 0}


def as_in_the_paper(constraints):
    """Section 3.3, step by step, over lists of alternatives."""
    chosen = {}
    while True:
        best = None
        for (a, b), counts in constraints:
            left = [
                (count, {a: i, b: j})
                for (i, j), count in np.ndenumerate(counts)
                if chosen.get(a, i) == i and chosen.get(b, j) == j
            ]
            left.sort(key=lambda alternative: -alternative[0])
            if len(left) > 1 and (found := bound(left[0][0], left[1][0], 0.1)) > 0.2:
                best = max(best or (found, left[0][1]), (found, left[0][1]), key=lambda x: x[0])
        if best is None:
            return chosen
        chosen |= best[1]


@pytest.mark.parametrize("seed", range(20))
def test_propagation_equals_the_paper_s_procedure(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 4, size=8)
    pairs = [tuple(rng.choice(8, 2, replace=False).tolist()) for _ in range(9)]
    constraints = [
        (pair, (rng.exponential(2, sizes[list(pair)]) ** 3).astype(int)) for pair in pairs
    ]
    expected = {word: n for word, n in as_in_the_paper(constraints).items() if sizes[word] > 1}
    assert propagate(*constraints).chosen == expected


@pytest.mark.parametrize("length", [50, 1_000])
def test_work_grows_with_the_tuples_and_not_with_the_combinations(monkeypatch, length):
    looks, assess = [], Propagation.assess
    monkeypatch.setattr(Propagation, "assess", lambda *a, **k: looks.append(1) or assess(*a, **k))
    counts = np.diag([100, *[1] * 19])
    state = propagate(*(((word, word + 1), counts) for word in range(length)))
    assert state.chosen == dict.fromkeys(range(length + 1), 0)
    assert len(looks) <= 3 * length


def test_table_2():
    cells = [("a", "a")] * 42 + [("a", "b")] * 22 + [("b", "a")] * 2 + [("b", "b")] * 4
    cells += [(None, "a")] * 33
    tws, frequency = (
        Judgements.of(c, [{"a": 1}] * 103, range(103)) for c in zip(*cells, strict=True)
    )
    found = two_by_two(tws, frequency)
    assert found["table"] == [[42, 22], [2, 4]]
    assert (round(found["precision_at_least"], 2), round(found["gain_at_least"], 2)) == (0.86, 0.18)
