"""How many separated verbs are found in raw text, against the trees of Universal Dependencies PUD.

A pair is right if the treebank joins the same two words by `compound:prt`. The peer is a short
script that joins a particle at the end of a clause to an earlier verb, if the dictionary has both.

Our rules were revised after reading their errors on these sentences, so this is a development set.
Most wrong English pairs are like *come back*, where the treebank has an adverb. The output does not
tell *take on* from *depend on*, so neither counts as found.
"""

import argparse
import re
from collections.abc import Callable, Iterator
from pathlib import Path

import simplemma
from common import print_table

from motjuste.core.record import Record
from motjuste.formats.files.text import read_lines
from motjuste.languages.facts import facts_of
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch
from motjuste.selection.selector import Selector

Pair = tuple[int, int, int]  # a sentence, and where its verb and its particle start


def treebank(path: Path) -> tuple[list[str], set[Pair]]:
    texts, pairs = [], set()
    for number, block in enumerate("\n".join(read_lines(path)).strip().split("\n\n")):
        text = re.findall(r"(?m)^# text = (.*)", block)[0]
        rows = [line.split("\t") for line in block.split("\n") if line[0] != "#"]
        starts, place = {}, 0
        for row in rows:
            first, _, last = row[0].partition("-")
            if first not in starts and "." not in first:
                place = text.index(row[1], place)
                starts |= {str(word): place for word in range(int(first), int(last or first) + 1)}
                place += len(row[1])
        texts.append(text)
        pairs |= {(number, starts[r[6]], starts[r[0]]) for r in rows if r[7] == "compound:prt"}
    return texts, pairs


def selected(contents: Contents, texts: list[str]) -> Iterator[Pair]:
    """Read the pairs off the choices: a word that holds a particle, and a verb before it."""
    language, records = contents.source.code, [Record(text, None, None, {}) for text in texts]
    facts = facts_of(language)
    for number, choices in enumerate(Selector(contents).select(Batch(records))):
        for choice in choices:
            words = [
                word
                for start, end in choice.parts or [(choice.start, choice.end)]
                for word in re.compile(r"\w+").finditer(texts[number], start, end)
            ]
            cited = choice.lemma.split()
            if language == "en":  # A verb with a preposition, such as "depend on", is no such pair.
                adverbs = facts.particles - facts.prepositions
                particles = facts.particles if choice.parts else adverbs
                if choice.pos == "VERB" and len(words) > 1 and words[1][0] in particles:
                    yield number, words[0].start(), words[1].start()
            elif len(words) > 1 and words[-1][0] not in cited:
                verbs = [word for word in words[:-1] if word[0].lower() not in cited]
                heads = [word for word in verbs if choice.start <= word.start() < choice.end]
                if (
                    heads
                    and cited[-1].startswith(words[-1][0])
                    and not _is_verb_itself(words[-1][0], cited[-1])
                ):
                    yield number, heads[0].start(), words[-1].start()


def _is_verb_itself(word: str, infinitive: str) -> bool:
    return len(infinitive) - len(word) < len("tun")


def scripted(language: str, is_listed: Callable[[str], bool], texts: list[str]) -> Iterator[Pair]:
    particles = facts_of(language).particles
    for number, text in enumerate(texts):
        for clause in re.finditer(r"(?:(?! und | oder )[^,;:.!?])+", text):
            words = [*re.compile(r"\w+").finditer(text, *clause.span())]
            for particle in words:
                if particle[0] not in particles or (language == "de" and particle is not words[-1]):
                    continue
                # In English, the script takes only a particle that stands next to its verb.
                earlier = [*re.compile(r"\w+").finditer(text, 0, particle.start())][::-1]
                for verb in earlier if language == "de" else earlier[:1]:
                    lemma = simplemma.lemmatize(verb[0], language).lower()
                    name = particle[0] + lemma if language == "de" else f"{lemma} {particle[0]}"
                    if is_listed(name):
                        yield number, verb.start(), particle.start()
                        break


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder; docs/benchmarks.md describes it")
    parser.add_argument("models", type=Path, nargs="+", help="models from German or English")
    arguments = parser.parse_args()
    rows: list[list[object]] = [["Treebank", "Pairs", "System", "Found", "Precision"]]
    for path in arguments.models:
        contents = Contents.open(path)
        language, look_up = contents.source.code, contents.knowledge.translations
        texts, gold = treebank(arguments.data / "conllu" / f"pud.{language}.conllu.xz")
        peer = scripted(language, lambda lemma, f=look_up: bool(f(lemma, "").candidates), texts)
        for system, found in (("motjuste", {*selected(contents, texts)}), ("script", {*peer})):
            shares = (len(found & gold) / max(1, len(whole)) for whole in (gold, found))
            rows.append([f"pud.{language}", len(gold), system, *(f"{s:.1%}" for s in shares)])
    print_table(rows)


if __name__ == "__main__":
    main()
