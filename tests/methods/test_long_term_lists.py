import tracemalloc

import numpy as np
import pytest

import motjuste
from motjuste.methods.kikui import coherence
from motjuste.statistics.vectors import unit_length


def terms(count):
    return list(unit_length(np.random.default_rng(0).normal(size=(count, 8, 30))))


def test_climbing_in_batches_changes_no_choice(monkeypatch):
    together = coherence.most_coherent(terms(20))
    monkeypatch.setattr(coherence, "_CLIMBS_AT_ONCE", 7)
    assert coherence.most_coherent(terms(20)).choices == together.choices


def test_memory_grows_no_faster_than_the_list():
    peaks = []
    for listed in (terms(64), terms(256)):
        tracemalloc.start()
        coherence.most_coherent(listed)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 4 * peaks[0]


def test_too_long_a_list_is_refused(cli, toy_folder):
    assert cli("terms", "-m", toy_folder, *["avocat"] * 1_001).failed(2, "at most 1,000")


def test_terms_needs_a_model_that_has_its_methods(cli):
    assert "Default" not in cli("terms", "--help").out
    assert cli("terms", "avocat").failed(2, "--model")
    with pytest.raises(motjuste.MotjusteError, match="needs target text; train a model"):
        motjuste.load().select_terms(["avocat"])
