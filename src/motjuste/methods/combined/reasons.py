"""A word's largest terms, in words. Each is the log odds that it adds against the runner-up."""

from collections.abc import Iterator

import numpy as np

from motjuste.core.arrays import Array
from motjuste.core.corpus import Reading
from motjuste.core.vocabulary import UNKNOWN
from motjuste.methods.base import Reason
from motjuste.methods.combined.features import DESCRIPTIONS, TEMPLATES, case_of
from motjuste.methods.combined.resemblance import PLACES
from motjuste.methods.combined.scoring import (
    ADJACENT,
    RANKER,
    STRONGEST,
    TARGET,
    TOPIC,
    USUAL,
    Scored,
    Scorer,
)
from motjuste.methods.passage import Passage, Word
from motjuste.methods.questions.figure import name_value

_SHOWN = 3

Term = tuple[float, str, list[int]]  # its size, its wording, and the tokens that it is about


class Explainer:
    def __init__(self, passage: Passage, scorer: Scorer, scored: Scored) -> None:
        weights, self._ranker = scorer.weights, scorer.ranker
        self._resemblance, self._context = scorer.resemblance, scored.context
        self._passage, self._scored, self._weights = passage, scored, weights
        self._terms = scored.terms() * weights
        known = scored.known(scored.context.links)[:, None]
        few, many = weights[TARGET:].reshape(2, -1)
        self._target_weights = few * (1 - known) + many * known

    def reasons(self, number: int, word: Word) -> list[Reason]:
        """Their `log_odds` add up to that of the best candidate against the next."""
        if len(word.candidates) == 1:
            return []
        start = int(self._context.starts[number])
        scores = self._terms[start : start + len(word.candidates)].sum(axis=1)
        best, rival = np.argsort(-scores, kind="stable")[:2].tolist()
        slots, names = (
            (start + best, start + rival),
            (word.candidates[best], word.candidates[rival]),
        )
        context = [
            *self._ranked(number, word, slots, names),
            *self._resembling(number, word, slots),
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
        guess, words = self._context.guesses[number], self._passage.knowledge.target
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
        ranked, text = self._scored.ranked, self._passage.text
        if ranked is None or self._ranker is None:
            return
        hits, featuriser, seen = ranked.hits, ranked.featuriser, self._ranker.arrays["seen"]
        rows = np.arange(*hits.words.searchsorted([number, number + 1]))
        rows = rows[np.isin(ranked.hit_slots[rows], slots)]
        sizes = hits.terms[rows] * np.where(ranked.hit_slots[rows] == slots[0], 1, -1)
        for column in np.unique(hits.columns[rows]).tolist():
            own = hits.columns[rows] == column
            tokens = featuriser.tokens(column, word.first, word.end)
            view = TEMPLATES[column].view if column < len(TEMPLATES) else "lemma"
            shown = " ".join(
                _shown(text.reading(t), view) if t != UNKNOWN else "(none)" for t in tokens
            )
            counts = (
                f"{names[slots.index(ranked.hit_slots[row])]} {seen[hits.weights[row]]:,}"
                for row in rows[own]
            )
            yield (
                float(sizes[own].sum() * self._weights[RANKER]),
                f"{DESCRIPTIONS[column]}: {shown} (seen with {', '.join(counts)})",
                [token for token in tokens if token != UNKNOWN],
            )

    def _resembling(self, number: int, word: Word, slots: tuple[int, int]) -> Iterator[Term]:
        ranked, resemblance, text = self._scored.ranked, self._resemblance, self._passage.text
        if ranked is None or resemblance is None:
            return
        direction = ranked.directions[slots[0]] - ranked.directions[slots[1]]
        terms, size = (
            direction * ranked.vectors[number] * self._weights[RANKER],
            resemblance.role_size,
        )
        edges = self._passage.edges([word])
        for n, (place, description) in enumerate(PLACES.items()):
            if own := float(terms[n * size : (n + 1) * size].sum()):
                token = int(ranked.featuriser.at(place, *edges)[0])
                yield own, f"{description}: words like “{text.reading(token).form}”", [token]
        if own := float(terms[len(PLACES) * size :].sum()):
            (tokens,) = ranked.featuriser.sentences(*edges)
            topics = resemblance.topics(ranked.featuriser.lemmas_at(tokens))
            pulls = topics @ direction[len(PLACES) * size :] * np.sign(own)
            yield self._above_all(own, "the kinds of words in the sentence", tokens, pulls)

    def _above_all(self, size: float, description: str, tokens: Array, pulls: Array) -> Term:
        strongest = [int(tokens[n]) for n in np.argsort(-pulls)[:_SHOWN] if pulls[n] > 0]
        listed = ", ".join(dict.fromkeys(self._passage.text.reading(t).lemma for t in strongest))
        return size, f"{description}{', above all ' + listed if listed else ''}", strongest

    def _associated(self, slots: tuple[int, int], names: tuple[str, str]) -> Iterator[Term]:
        found = self._scored.associations
        if found is None:
            return
        targets, text = self._passage.knowledge.target.lemmas, self._passage.text
        weights = self._target_weights[slots[0]]
        ours, theirs = (np.arange(*found.slots.searchsorted([slot, slot + 1])) for slot in slots)
        sizes = np.zeros(len(ours))
        for rows, sign in ((ours, 1), (theirs, -1)):
            sizes += sign * weights[found.kinds[rows]] * found.log_ratios[rows]
            sizes += sign * weights[ADJACENT] * found.adjacency[rows]
            own = found.log_ratios[rows] * (found.kinds[rows] < 2)
            if own.max(initial=0) > 0:
                sizes[own.argmax()] += sign * weights[STRONGEST] * own.max()
        for size, row, other_row in zip(sizes.tolist(), ours, theirs, strict=True):
            tokens = list(range(found.tokens[row], found.ends[found.tokens[row]]))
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
        topics = self._scored.topics
        if topics is None:
            return
        weights = self._target_weights[slots[0], TOPIC]
        if size := float(weights @ (topics.closeness[slots[0]] - topics.closeness[slots[1]])):
            kinds, direction = topics.kinds[number], topics.own[slots[0]] - topics.own[slots[1]]
            pulls = topics.parts[kinds] @ direction * np.sign(size) * (kinds != UNKNOWN)
            yield self._above_all(size, "the topic", topics.tokens[number], pulls)


def _shown(reading: Reading, view: str) -> str:
    if view == "tense":
        return name_value("tense", reading.tense)
    if view == "case":
        return f"{case_of(reading.form)} in “{reading.form}”"
    return reading.pos if view == "pos" else f"“{reading.form}”"
