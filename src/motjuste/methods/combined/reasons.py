"""A word's largest terms, in words. Each is the log odds that it adds against the runner-up."""

from collections.abc import Iterator

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.corpus import Reading
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.base import Reason
from motjuste.methods.combined.features import DESCRIPTIONS, TEMPLATES
from motjuste.methods.combined.scoring import RANKER, STRONGEST, TARGET, TOPIC, USUAL, Scored
from motjuste.methods.passage import Passage, Word
from motjuste.methods.questions.figure import name_value

_SHOWN = 3

Term = tuple[float, str, list[int]]  # its size, its wording, and the tokens that it is about


class Explainer:
    def __init__(self, passage: Passage, scored: Scored, weights: Array) -> None:
        self._passage, self._scored, self._weights = passage, scored, weights
        self._terms = scored.terms(scored.links) * weights
        known = scored.known(scored.links)[:, None]
        few, many = weights[TARGET:].reshape(2, -1)
        self._target_weights = few * (1 - known) + many * known

    def reasons(self, number: int, word: Word) -> list[Reason]:
        """Their `log_odds` add up to that of the best candidate against the next."""
        if len(word.candidates) == 1:
            return []
        start = int(self._scored.starts[number])
        scores = self._terms[start : start + len(word.candidates)].sum(axis=1)
        best, rival = np.argsort(-scores, kind="stable")[:2].tolist()
        slots, names = (
            (start + best, start + rival),
            (word.candidates[best], word.candidates[rival]),
        )
        context = [
            *self._ranked(number, word, slots, names),
            *self._associated(slots, names),
            *self._topical(number, slots),
        ]
        context.sort(key=lambda term: -abs(term[0]))
        terms = [*context[:_SHOWN], self._usual(number, (best, rival), names, slots)]
        if rest := context[_SHOWN:]:
            terms.append((sum(term[0] for term in rest), f"from {len(rest)} smaller terms", []))
        return [
            Reason(
                f"{size:+.2f} {text}",
                tokens,
                {"log_odds": round(size, 4), "for": names[0], "against": names[1]},
            )
            for size, text, tokens in terms
        ]

    def _usual(
        self, number: int, places: tuple[int, int], names: tuple[str, str], slots: tuple[int, int]
    ) -> Term:
        guess, words = self._scored.guesses[number], self._passage.knowledge.target
        size = float(self._terms[slots[0], USUAL] - self._terms[slots[1], USUAL])
        if guess.links.any():
            counts = (
                f"{name} {guess.links[place]:,.0f}"
                for name, place in zip(names, places, strict=True)
            )
            return size, f"links in any context: {', '.join(counts)}", []
        shares = (
            f"{name} {guess.guessed[place]:.0%} (in the target text {words.count(name):,} times)"
            for name, place in zip(names, places, strict=True)
        )
        return size, f"estimated out of context: {', '.join(shares)}", []

    def _ranked(
        self, number: int, word: Word, slots: tuple[int, int], names: tuple[str, str]
    ) -> Iterator[Term]:
        hits, featuriser, text = self._scored.hits, self._scored.featuriser, self._passage.text
        if hits is None or featuriser is None:
            return
        rows = np.arange(*hits.words.searchsorted([number, number + 1]))
        rows = rows[np.isin(self._scored.hit_slots[rows], slots)]
        sizes = hits.terms[rows] * np.where(self._scored.hit_slots[rows] == slots[0], 1, -1)
        for column in np.unique(hits.columns[rows]).tolist():
            own = hits.columns[rows] == column
            tokens = featuriser.tokens(column, word.first, word.end)
            view = TEMPLATES[column].view if column < len(TEMPLATES) else "lemma"
            shown = " ".join(
                _shown(text.reading(t), view) if t != UNKNOWN else "(none)" for t in tokens
            )
            counts = (
                f"{names[slots.index(self._scored.hit_slots[row])]} {hits.seen[row]:,}"
                for row in rows[own]
            )
            yield (
                float(sizes[own].sum() * self._weights[RANKER]),
                f"{DESCRIPTIONS[column]}: {shown} (seen with {', '.join(counts)})",
                [token for token in tokens if token != UNKNOWN],
            )

    def _associated(self, slots: tuple[int, int], names: tuple[str, str]) -> Iterator[Term]:
        found, context = self._scored.associations, self._scored.context
        if found is None or context is None:
            return
        targets, text = self._passage.knowledge.target.lemmas, self._passage.text
        weights = self._target_weights[slots[0]]
        ours, theirs = (np.arange(*found.slots.searchsorted([slot, slot + 1])) for slot in slots)
        sizes = np.zeros(len(ours))
        for rows, sign in ((ours, 1), (theirs, -1)):
            sizes += sign * weights[found.kinds[rows]] * found.log_ratios[rows]
            own = found.log_ratios[rows] * (found.kinds[rows] < 2)
            if own.max(initial=0) > 0:
                sizes[own.argmax()] += sign * weights[STRONGEST] * own.max()
        for size, row, other_row in zip(sizes.tolist(), ours, theirs, strict=True):
            other = context.words[found.words[row]]
            tokens = list(range(other.first, other.end))
            written = " ".join(text.reading(token).form for token in tokens)
            where = ", by an earlier mention" if found.kinds[row] == 2 else ""
            counts = (
                f"{name} near {targets[found.partners[n]]} {found.counts[n]:,}"
                for name, n in zip(names, (row, other_row), strict=True)
                if found.partners[n] != UNKNOWN
            )
            if size:
                yield size, f"“{written}”{where}: in the target text, {', '.join(counts)}", tokens

    def _topical(self, number: int, slots: tuple[int, int]) -> Iterator[Term]:
        topics, context = self._scored.topics, self._scored.context
        if topics is None or context is None:
            return
        weights = self._target_weights[slots[0], TOPIC:]
        if size := float(weights @ (topics.closeness[slots[0]] - topics.closeness[slots[1]])):
            words = topics.words[number]
            pulls = (
                topics.parts[words] @ (topics.own[slots[0]] - topics.own[slots[1]]) * np.sign(size)
            )
            strongest = [
                context.words[words[n]] for n in np.argsort(-pulls)[:_SHOWN] if pulls[n] > 0
            ]
            listed = ", ".join(dict.fromkeys(word.lemma for word in strongest))
            yield (
                size,
                f"the topic{', above all of ' + listed if listed else ''}",
                [word.first for word in strongest],
            )


def _shown(reading: Reading, view: str) -> str:
    if view == "tense":
        return name_value("tense", reading.tense)
    return reading.pos if view == "pos" else f"“{reading.form}”"
