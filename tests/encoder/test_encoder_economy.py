"""The encoder does no work twice, and the short cuts that it takes change no choice."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

import motjuste
from motjuste.core.record import Record
from motjuste.encoder import kept
from motjuste.encoder.head import LEMMA, WORD, cosines, cosines_with_one
from motjuste.encoder.kept import KeptVectors
from motjuste.encoder.matcher import FREQUENCY_WEIGHT, LEMMA_WEIGHT, WORD_WEIGHT
from motjuste.encoder.nearest import largest
from motjuste.encoder.network import Encoder
from motjuste.selection import encoding_ahead
from motjuste.selection.batches import Batch
from motjuste.selection.selector import Selector

STORY = [
    "Le vieux gardien grimpa l'escalier du phare.",
    "Il est là.",
    "La tempête arrachait les volets de la remise.",
    "",
    "Marthe ravaudait un filet près de l'âtre.",
    "Au matin, une barque gisait sur la grève.",
]


class Lengths:
    """It stands for the network, and remembers what it was asked."""

    def __init__(self):
        self.asked = []

    def __call__(self, words):
        self.asked += words
        return np.array([[len(word), 0.5] for word in words])


@pytest.fixture(scope="module")
def contents(encoder):
    return motjuste.load(encoder=True)._contents


def test_a_word_is_encoded_once_even_across_runs(tmp_path):
    encode, path = Lengths(), tmp_path / "new" / "vectors.sqlite"
    first = KeptVectors(encode, (2,), path)
    assert first(["phare", "âtre", "phare"]).tolist() == [[5, 0.5], [4, 0.5], [5, 0.5]]
    assert KeptVectors(encode, (2,), path)(["ré\udce9", "âtre"]).tolist() == [[3, 0.5], [4, 0.5]]
    assert encode.asked == ["phare", "âtre", "ré\udce9"]
    assert b"phare" not in path.read_bytes()
    assert first([]).shape == (0, 2)


def test_a_damaged_store_is_made_anew(tmp_path):
    encode, path = Lengths(), tmp_path / "vectors.sqlite"
    path.write_bytes(b"no database" * 100)
    for _ in range(2):
        assert KeptVectors(encode, (2,), path)(["phare"]).tolist() == [[5, 0.5]]
    assert encode.asked == ["phare"]


def test_a_store_that_cannot_be_written_costs_only_time(tmp_path):
    (tmp_path / "file").touch()
    vectors = KeptVectors(Lengths(), (2,), tmp_path / "file" / "vectors.sqlite")
    assert vectors(["phare"]).tolist() == [[5, 0.5]]


def test_the_store_forgets_its_oldest_words(tmp_path, monkeypatch):
    monkeypatch.setattr(kept, "_MOST_STORED", 2)
    encode, path = Lengths(), tmp_path / "vectors.sqlite"
    for word in "a", "b", "c", "b", "a":
        KeptVectors(encode, (2,), path)([word])
    assert encode.asked == ["a", "b", "c", "a"]
    with closing(sqlite3.connect(path)) as store:
        assert store.execute("SELECT count(*) FROM vectors").fetchone() == (2,)


@pytest.mark.parametrize(
    ("size", "count"), [(5, 5), (512, 12), (1_023, 12), (9_000, 600), (9_000, 1)]
)
def test_the_largest_scores_are_those_of_a_full_sort(size, count):
    scores = np.random.default_rng(0).normal(size=(40, size))
    scores[0, -1] = scores[1, 0] = 9
    assert (np.sort(largest(scores, count)) == np.sort(scores.argsort()[:, -count:])).all()


def test_the_nearest_words_in_8_bits_are_those_in_floats(contents):
    matcher, words = contents.knowledge.matcher, STORY[0].split()
    queries = np.stack([matcher.queries([words])[0], matcher.lemma_queries(words)], axis=1)
    joint = WORD_WEIGHT * queries[:, WORD] + LEMMA_WEIGHT * queries[:, LEMMA]
    scores = joint @ matcher.first_keys.T + FREQUENCY_WEIGHT * matcher.log_frequencies
    for found, best in zip(matcher.nearest(queries, 12), scores.argsort()[:, -8:], strict=True):
        assert set(best) <= set(found)


def test_one_word_s_cosines_are_those_of_many():
    random = np.random.default_rng(0)
    queries, keys = random.normal(size=(3, 7)), random.normal(size=(5, 2, 7))
    plain = [[queries[0] @ k[0], queries[1] @ k[0], queries[2] @ k[1]] for k in keys]
    assert cosines(queries, keys) == pytest.approx(np.array(plain))
    assert cosines_with_one(queries, keys) == pytest.approx(np.array(plain))


@pytest.mark.parametrize("history", [0, 1])
def test_small_batches_get_the_choices_of_the_whole(contents, monkeypatch, history):
    selector = Selector(contents, words="content")
    records = [Record(text, "story") for text in STORY] + [Record(STORY[0], "another")]
    batch = Batch(records, history=history)
    whole = [choice for row in selector.select(batch) for choice in row]
    monkeypatch.setattr(encoding_ahead, "_RECORDS", 2)
    small = list(selector.select_all([batch]))
    assert len(small) == 4 - history
    assert [record for one in small for record, _ in one.with_records()] == records[history:]
    found = [choice for one in small for row in one for choice in row]
    assert len(whole) > 10
    assert [c.translation for c in found] == [c.translation for c in whole]
    assert [c.probability for c in found] == pytest.approx([c.probability for c in whole], abs=0.01)


def test_a_sentence_with_nothing_to_gloss_is_not_encoded(contents, monkeypatch):
    selector, seen, encode = Selector(contents, skip_common=2_000), [], Encoder.encode_in_groups

    def watched(self, sentences, *arguments):
        seen.extend(" ".join(sentence) for sentence in sentences if len(sentence) > 1)
        encode(self, sentences, *arguments)

    monkeypatch.setattr(Encoder, "encode_in_groups", watched)
    selector.select(Batch([Record("Il aime la ville."), Record("Elle ravaude un filet.")]))
    assert seen == ["Elle ravaude un filet ."]
