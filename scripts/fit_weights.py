"""Fit the weights that `combined` uses where there is no parallel text, and print them.

Usage: fit_weights.py DATA WORK, after benchmarks/combined.py and apertium.py have filled WORK.

The examples come from parallel corpora, never from the labelled sets: a word is an example if just
one of its candidates occurs in the other sentence. Four language pairs count equally. The profiles
themselves depend on the weights a little, so train again and repeat until the weights settle.
"""

import argparse
from functools import cache
from itertools import islice
from pathlib import Path

import numpy as np

from motjuste.analysis.analysers import analyse, load_analyser
from motjuste.core.arrays import Array, ranges, starts_of
from motjuste.core.record import Record
from motjuste.core.vocabulary import fold
from motjuste.formats.documents import conllu
from motjuste.formats.files.text import read_batches, read_lines
from motjuste.methods.combined.calibration import fit_weights
from motjuste.methods.combined.evidence.registry import EVIDENCE
from motjuste.methods.combined.guess.guesser import GUESS_WEIGHTS, PROFILE_FEATURES
from motjuste.methods.passage import Passage
from motjuste.model.contents import Contents
from motjuste.selection.selector import analyse_records

EXAMPLES = 6_000  # of each pair, at most
TOO_COMMON = 0.005  # a target word with this share of the text is in a sentence by chance
SCORES = [name for evidence in EVIDENCE if evidence.fades_with_links for name in evidence.weights]
NAMES = [*GUESS_WEIGHTS, *SCORES]


def sentence_pairs(data: Path, condition: str) -> list[list[str]]:
    source, target = condition[:2], condition[3:5]
    if source == "de":  # its only corpus is part of the condition's target text
        paths = (data / "conllu" / f"pud.{code}.conllu.xz" for code in (source, target))
        files = (conllu.read_sentences(read_batches(path), "") for path in paths)
        return [[sentence.text for batch in file for sentence in batch] for file in files]
    name = {"en": "hansard-a", "ja": "kyoto-a", "es": "commentary-a"}[target]
    files = (
        enumerate(read_lines(data / "corpora" / f"{name}.{code}.xz")) for code in (source, target)
    )
    return [list(islice((line for n, line in file if n % 800 < 25), 6_000)) for file in files]


def examples(data: Path, work: Path, condition: str) -> tuple[Array, Array, Array]:
    """The features of each slot, the candidates of each word, and which of them is right."""
    contents = Contents.open(work / condition)
    sources, targets = sentence_pairs(data, condition)
    text = analyse_records(contents, [Record(line, "") for line in sources])
    other = analyse(load_analyser(contents.target.analyser, contents.target.code), targets)
    passage, known = Passage(contents.knowledge, text), contents.knowledge.target
    words, right, stop_words = [], [], contents.knowledge.source.stop_words

    @cache
    def is_too_common(candidate: str) -> bool:
        return known.count(candidate) > TOO_COMMON * known.total

    for word in passage.words:
        line = text.line_starts.searchsorted(word.first, "right") - 1
        readings = [other.reading(token) for token in range(*other.line_starts[line : line + 2])]
        written = " ".join(["", *(r.spelling for r in readings), *(r.lemma for r in readings), ""])
        # Dropping a word only when such a candidate is right would teach that they are wrong.
        own = tuple(c for c in word.candidates if not is_too_common(c))
        found = [n for n, c in enumerate(own) if f" {fold(c)} " in written]
        if word.lemma not in stop_words and len(own) > 1 and len(found) == 1:
            words.append(word._replace(candidates=own))
            right.append(found[0])
    scores = contents.method("combined").scorer.score(passage, words)
    slots, columns = scores.slots, dict(scores.by_name)
    guesses = [*map(slots.guess, range(len(words)))]
    for name in guesses[0].features:
        columns[name] = np.concatenate([guess.features[name] for guess in guesses])
    features = np.column_stack([columns.get(name, np.zeros(slots.size)) for name in NAMES])
    kept = np.random.default_rng(0).permutation(len(words))[:EXAMPLES]
    sizes = np.diff(slots.starts)[kept]
    return features[ranges(slots.starts[kept], sizes)], sizes, np.array(right)[kept]


def fitted(sets: list[tuple[Array, Array, Array]], *, profiles: bool) -> Array:
    features, sizes, right = map(np.concatenate, zip(*sets, strict=True))
    # Profiles say all that kinship and the second frequency weight would.
    features[:, np.isin(NAMES, ("common", "kinship") if profiles else PROFILE_FEATURES)] = 0
    starts = starts_of(sizes)
    return fit_weights(features, starts, starts[:-1] + right, np.zeros(features.shape[1]), 0.01)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    arguments = parser.parse_args()
    pairs = ("fr-en", "en-ja", "en-es", "de-en")
    sets = [examples(arguments.data, arguments.work, f"{pair}-monolingual") for pair in pairs]
    columns = fitted(sets[:3], profiles=True), fitted(sets, profiles=False)
    for name, with_source_text, without in zip(NAMES, *columns, strict=True):
        print(f'"{name}": Weight({with_source_text:.2f}, {without:.2f}),')


if __name__ == "__main__":
    main()
