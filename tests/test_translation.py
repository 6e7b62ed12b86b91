import math
import random
import re

import numpy as np
import pytest
from conftest import toy_pairs, write_lines
from test_hostile_input import forged
from test_language_model import WORDS, coded, sentences

import motjuste
from motjuste.core.spacing import joined
from motjuste.resources.ngrams import END, START
from motjuste.translation.channel.kneser_ney import estimate
from motjuste.translation.paths import best_paths
from motjuste.translation.search import MOST_INSERTED, NOTHING, LabelTable, Lattice, Steps, search
from motjuste.translation.steps import LANGUAGE_WEIGHT
from motjuste.translation.translator import weighted

OWN = {"ma": "propre", "my": "own"}
FAR = "Je vais prendre ma {}."


@pytest.mark.parametrize("seed", range(12))
def test_the_decoder_agrees_with_exhaustive_search(seed):
    rng, length, reordering = np.random.default_rng(seed), 3, seed % 3
    model = estimate(WORDS, *coded(sentences(60, seed)), 10**6)
    groups = [(), (0,), (0,), (0, 1), (0, 2), (1,), (1,), (2,)]
    words = rng.integers(3, 7, len(groups))
    words[[2, 6]] = NOTHING, rng.choice([NOTHING, 4])
    rows, scores = rng.integers(-1, 2, len(groups)), rng.normal(size=(len(groups), 3)) + 2
    rows[words == NOTHING] = NOTHING
    questions = LabelTable(rng.integers(3, size=(2, 7), dtype=np.uint8), np.array([False, True]), 0)
    jumps = rng.normal(size=5)

    logs = model.logs(*np.indices((8, 7, 7)).reshape(3, -1) - [[1], [0], [0]]).reshape(8, 7, 7)
    logs *= math.log(10) * LANGUAGE_WEIGHT
    best = {}

    def extend(left, written, last, inserted, score):
        a, b = (-1, START, *written)[-2:]
        if not left:
            best[written] = max(best.get(written, -math.inf), score + logs[a + 1, b, END])
        for group, word, row, own in zip(groups, words.tolist(), rows, scores, strict=True):
            if not set(group) <= left or (
                group[0] > min(left) + reordering if group else inserted == MOST_INSERTED
            ):
                continue
            if word == NOTHING:
                if group[0] == min(left) and not inserted:
                    extend(left - set(group), written, last, 0, score + own[0])
                continue
            gain = own[0 if row == NOTHING else questions.table[row, (0, 0, *written)[-1 - row]]]
            gain += logs[a + 1, b, word] + (
                jumps[2 + max(-2, min(2, group[0] - last))] if group else 0
            )
            extend(
                left - set(group),
                (*written, word),
                max(group, default=last),
                0 if group else inserted + 1,
                score + gain,
            )

    extend(set(range(length)), (), -1, 0, 0.0)
    expected = sorted(best.items(), key=lambda row: -row[1])
    columns = [[f(g) if g else NOTHING for g in groups] for f in (min, max)]
    columns += [[len(g) for g in groups], [sum(1 << n for n in g) for g in groups]]
    steps = Steps(*map(np.array, columns), words, words, rows, scores, np.zeros(len(groups)))
    for most in (1, 5):
        lattice = Lattice(
            *search(
                weighted(model), steps, questions, jumps, length, reordering, 2_000, 1e9, most > 1
            )
        )
        paths = best_paths(lattice, [None if word == NOTHING else word for word in words], most)
        assert [path.score for path in paths] == pytest.approx(
            [s for _, s in expected[:most]], abs=1e-3
        )
        assert paths[0].words == expected[0][0]


def test_senses_reach_beyond_the_trigrams(tmp_path):
    pairs = [" ||| ".join(pair) for pair in toy_pairs()]
    pairs += [re.sub(r"\b(ma|my) ", lambda m: f"{m[0]}{OWN[m[1]]} ", pair) for pair in pairs]
    # With stop words known, the first content word to the right of the verb is the noun.
    lines = (f"une ma cette propre anticonstitutionnel{n}" for n in range(900))
    texts = {
        "parallel": [write_lines(tmp_path / "p", pairs)],
        "source_text": write_lines(tmp_path / "t", lines),
    }
    model = motjuste.train("fr", "en", **texts, methods="combined")

    def verbs(**settings):
        texts = (FAR.format(f"propre {noun}") for noun in ("décision", "voiture"))
        return [model.translate(text, **settings).split()[2] for text in texts]

    assert model.translate(FAR.format("propre décision")) == "I will make my own decision."
    assert verbs() == verbs(senses=False, options={"translation.combined": 1}) == ["make", "take"]
    assert len(set(verbs(senses=False))) == 1


def test_fertility_the_empty_word_and_reordering(tmp_path):
    rng, pairs = random.Random(0), []
    nouns = [
        ("chat", "cat"),
        ("chien", "dog"),
        ("cheval", "horse"),
        ("oiseau", "bird"),
        ("loup", "wolf"),
    ]
    adjectives = [("", ""), (" noir", "black "), (" rouge", "red "), (" vert", "green ")]
    for _ in range(2_000):
        noun, adjective = rng.choice(nouns), rng.choice(adjectives)
        verb = rng.choice(
            [
                ("dort", "sleeps"),
                ("chante", "sings"),
                ("ne dort jamais", "never sleeps"),
                ("ne chante jamais", "never sings"),
            ]
        )
        pairs.append(
            f"le {noun[0]}{adjective[0]} {verb[0]} ||| the {adjective[1]}{noun[1]} {verb[1]}"
        )
    model = motjuste.train(
        "fr", "en", parallel=[write_lines(tmp_path / "p", pairs)], methods="prior"
    )
    assert model.translate("Le loup vert ne chante jamais") == "The green wolf never sings"
    assert "green wolf" not in model.translate(
        "Le loup vert dort", options={"translation.reordering": 0}
    )


def test_copies_empty_lines_and_long_sentences(cli, toy_folder):
    long = ", ".join(["je vais regarder ma voiture"] * 40)
    lines = cli(
        "translate", "-m", toy_folder, stdin=f"Nous allons oublier McCoy.\n\n  \n1984\n{long}\n"
    ).out.split("\n")
    assert lines[:4] == ["We will forget McCoy.", "", "", "1984"]
    assert lines[4].count("watch") == lines[4].count("car") == 40
    assert (
        cli("translate", "-m", toy_folder, "Elle va oublier. Elle va regarder.").out
        == "She will forget. She will watch.\n"
    )


@pytest.mark.parametrize(
    "literal",
    [
        "3/4/2020",
        "-5",
        "10 000,5",
        "B-52",
        "https://example.org/a?b=1",
        "a.b@example.org",
        "John Paul Smith",
    ],
)
def test_what_is_no_word_is_copied_whole(toy_model, literal):
    assert toy_model.translate(f"Elle va oublier {literal}.") == f"She will forget {literal}."


def test_n_best_lists_and_explanations(cli, toy_folder):
    command = ["translate", "-m", toy_folder, FAR.format("décision")]
    rows = [line.split(" ||| ") for line in cli(*command, "--n-best", 3).out.splitlines()]
    assert rows[0][:2] == ["0", "I will make my decision."]
    assert len({row[1] for row in rows}) == len(rows) > 1
    assert [float(row[2]) for row in rows] == sorted((float(row[2]) for row in rows), reverse=True)
    line = next(
        line for line in cli(*command, "--explain").out.splitlines() if line.startswith("  make")
    )
    assert line.split()[:3] == ["make", "←", "prendre"]
    assert "prendre in sense" in line
    (record,) = cli(*command, "--explain", "--no-senses", "--json").records
    assert not any(link["senses"] for link in record["translations"][0]["links"])


def test_the_language_model_goes_through_arpa(cli, toy_folder, tmp_path):
    assert cli("export", "-m", toy_folder, "-o", tmp_path / "m.arpa").status == 0
    command = ["translate", "-m", toy_folder, FAR.format("valise"), "--json"]
    own, read = (
        cli(*command, *more).records[0]["translations"][0]
        for more in ([], ["--language-model", tmp_path / "m.arpa"])
    )
    assert read == {"text": own["text"], "score": pytest.approx(own["score"], abs=0.01)}


def test_what_labels_save_is_the_sum_over_words(cli, toy_folder):
    (account,) = cli("entropy", "-m", toy_folder, "--json").records
    plain, labelled = account["without_labels"], account["with_labels"]
    saved = plain["target_given_source"] - labelled["target_given_source"]
    assert saved == pytest.approx(account["source_saving"] + account["target_saving"])
    # Two verbs are about equally likely, in 40% of the sentences.
    assert account["source_questions"][0]["word"] == "prendre"
    assert 0.15 < account["source_questions"][0]["bits"] < 0.7
    assert "H(target | source)" in cli("entropy", "-m", toy_folder).out


def test_what_translate_needs(cli, toy_files, toy_model, tmp_path):
    motjuste.train("fr", "en", target_text=toy_files[1], methods="frequency").save(tmp_path / "m")
    assert cli("translate", "-m", tmp_path / "m", "x").failed(2, "need parallel text")
    name = "translation.trigrams.bigram_starts"
    path = forged(
        toy_model, tmp_path / "f", **{name: toy_model._contents.arrays[name].astype(int) * 99}
    )
    assert cli("translate", "-m", path, "x").failed(1, "damaged")


@pytest.mark.parametrize(
    ("language", "words", "text"),
    [
        (
            "en",
            "he said \" it is n't Bob 's \" ( $ 5 , 10 % ) .",
            "he said \"it isn't Bob's\" ($5, 10%).",
        ),
        ("fr", "« l' homme » vient - il ?", "«\u00a0l'homme\u00a0» vient-il\u00a0?"),
        (
            "de",
            "er sagt „ ja “ und » nein « für 5 € 3 mal",
            "er sagt „ja“ und »nein« für 5 € 3 mal",
        ),
        ("en", "he said ' yes ' to the boys ' dog", "he said 'yes' to the boys' dog"),
        ("en", 'thanks " .', 'thanks".'),
        ("ja", "New York の 寺 。", "New Yorkの寺。"),
    ],
)
def test_spacing(language, words, text):
    assert joined(words.split(), language) == text
