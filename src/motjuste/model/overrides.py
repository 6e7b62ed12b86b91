"""Find where a user's overrides apply in a passage."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motjuste.core.corpus import Corpus
from motjuste.core.vocabulary import fold
from motjuste.formats.files import StrPath, file_name
from motjuste.formats.overrides import Override, read_overrides
from motjuste.methods.base import Reason, Verdict, Verdicts
from motjuste.methods.passage import Passage, Word, Words
from motjuste.model.contents import Contents
from motjuste.model.dictionaries import word_splitter

Span = tuple[int, int]  # of tokens


class Applied(NamedTuple):
    override: Override
    near: Sequence[int]  # tokens


class Overrides:
    """A rule with a near word beats one without, a nearer one a farther, a later an earlier."""

    def __init__(self, contents: Contents, rules: Sequence[Override], name: str) -> None:
        self.rules, self._name = rules, name
        self._by_word: dict[str, list[Override]] = defaultdict(list)
        for rule in rules:
            self._by_word[fold(rule.word)].append(rule)
        terms = [*dict.fromkeys(fold(t) for rule in rules for t in (rule.word, rule.near) if t)]
        self._by_first: dict[str, set[tuple[str, tuple[str, ...]]]] = defaultdict(set)
        found = word_splitter(contents.source).tokenise(terms, spans=False)
        forms = [fold(found.readings[token].form) for token in found.tokens.tolist()]
        for term, (start, end) in zip(terms, pairwise(found.sentence_starts), strict=True):
            for parts in filter(None, (tuple(forms[start:end]), (term,), tuple(term.split()))):
                self._by_first[parts[0]].add((term, parts))

    @classmethod
    def read(
        cls, contents: Contents, path: StrPath | None, encoding: str | None = None
    ) -> "Overrides | None":
        if path is None:
            return None
        return cls(contents, read_overrides(path, contents.languages, encoding), file_name(path))

    def find(self, passage: Passage, marked: Sequence[Word]) -> dict[Span, Applied]:
        """`marked` words also count under the lemmas that they were given."""
        text = passage.text
        found = [*self._occurrences(text)]
        found += [
            (w.lemma, (w.first, w.end))
            for w in marked
            if w.lemma in self._by_word and w.first < w.end
        ]
        by_sentence: dict[tuple[int, str], list[Span]] = defaultdict(list)
        for term, span in found:
            by_sentence[text.sentence_numbers[span[0]], term].append(span)
        ranked: list[tuple[tuple[int, int], Span, Applied]] = []
        for term, (first, end) in found:
            for rule in self._by_word.get(term, ()):
                if not rule.near:
                    ranked.append(((-len(text.tokens), rule.line), (first, end), Applied(rule, ())))
                for start, stop in by_sentence.get(
                    (text.sentence_numbers[first], fold(rule.near)), ()
                ):
                    if (gap := max(start - end, first - stop)) >= 0:
                        ranked.append(
                            ((-gap, rule.line), (first, end), Applied(rule, range(start, stop)))
                        )
        return {span: applied for _, span, applied in sorted(ranked, key=lambda row: row[0])}

    def _occurrences(self, text: Corpus) -> Iterator[tuple[str, Span]]:
        """Each word of a term may match a token's form or its lemma."""
        keys = [{reading.lemma, fold(reading.form)} for reading in text.readings]
        may_begin = np.array([not own.isdisjoint(self._by_first) for own in keys], bool)
        for first in np.flatnonzero(may_begin[text.tokens]).tolist():
            limit = text.sentence_starts[text.sentence_numbers[first] + 1]
            for term, parts in sorted(
                t for k in keys[text.tokens[first]] for t in self._by_first.get(k, ())
            ):
                tokens = text.tokens[first : min(limit, first + len(parts))]
                if sum(part in keys[t] for part, t in zip(parts, tokens, strict=False)) == len(
                    parts
                ):
                    yield term, (first, first + len(parts))

    def overrule(self, words: Words, verdicts: Verdicts, applied: dict[Span, Applied]) -> Verdicts:
        return Verdicts.of(
            [
                self._overruled(word, verdict, applied[word[:2]])
                if word[:2] in applied and word.candidates
                else verdict
                for word, verdict in zip(words, verdicts, strict=True)
            ]
        )

    def _overruled(self, word: Word, verdict: Verdict, applied: Applied) -> Verdict:
        rule, keys = applied.override, [*map(fold, word.candidates)]
        where = f" near “{rule.near}”" if rule.near else ""
        said = f"override ({self._name}, line {rule.line}): "
        said += f"“{rule.word}”{where} is “{rule.translation}”"
        if fold(rule.translation) not in keys:
            note = Reason(f"{said}, but that is not among the candidates given")
            return verdict._replace(reasons=[note, *verdict.reasons])
        scores = [0.0] * len(keys)
        scores[keys.index(fold(rule.translation))] = 1.0
        details = {
            "override": {"word": rule.word, "translation": rule.translation, "near": rule.near}
        }
        return Verdict(scores, True, [Reason(said, applied.near, details)])


def with_overridden(
    passage: Passage, words: Sequence[Word], applied: dict[Span, Applied]
) -> list[Word]:
    """`words` and the overridden ones, in order. Where they overlap, the longer stays."""
    by_span = {(word.first, word.end): word for word in words}
    for (first, end), own in applied.items():
        if (first, end) not in by_span:
            lemma = (
                passage.text.reading(first).lemma if end - first == 1 else fold(own.override.word)
            )
            by_span[first, end] = passage.word(
                first, end, [lemma], passage.text.reading(first).pos, None
            )
    kept, taken = [], np.zeros(len(passage.text.tokens), bool)
    for first, end in sorted(by_span, key=lambda span: (span[0] - span[1], span not in applied)):
        if not taken[first:end].any():
            taken[first:end] = True
            kept.append(by_span[first, end])
    return sorted(kept)


def with_translation(word: Word, applied: Applied | None) -> Word:
    """A translation that the model lacks becomes a candidate."""
    if applied is None or fold(applied.override.translation) in map(fold, word.candidates):
        return word
    return word._replace(candidates=(applied.override.translation, *word.candidates))
