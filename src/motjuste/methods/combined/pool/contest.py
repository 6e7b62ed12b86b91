"""The options of some words in a passage, with all their features."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from motjuste.core.arrays import Array, row_numbers, starts_of
from motjuste.languages.facts import facts_of
from motjuste.methods.base import Ranking
from motjuste.methods.combined.pool.cognates import Cognates
from motjuste.methods.combined.pool.listed import GENERAL, NAMES, Lister
from motjuste.methods.passage import Passage
from motjuste.methods.words import Word

if TYPE_CHECKING:
    from motjuste.encoder.matcher import Matcher

NEAREST = 12  # words that the encoder proposes
VIEWS = "word", "lemma", "sentence"  # in the order of the head's
OF_WORD = "word: "  # This begins the name of a feature that all of a word's options share.
_HALF_LINKED = 10  # A word with this many links is half way to one whose links say all.
_REACH = 4  # tokens on each side
_LEAST_PROBABILITY = 1e-4


class Contest:
    """A word's options are its listed candidates, then any proposals, and last any other word."""

    def __init__(
        self, passage: Passage, words: Sequence[Word], rankings: Sequence[Ranking], pronouns: Array
    ) -> None:
        """`pronouns` says how near each token is to a reflexive pronoun."""
        self._passage, self._words, self._tokens = passage, words, passage.tokens_of(words)
        self._knowledge = knowledge = passage.knowledge
        self._readings, lister = (
            [passage.text.reading(w.first) for w in words],
            knowledge.kept(Lister),
        )
        self.listed = [
            lister.listed(word, reading.key, reading.form.islower())
            for word, reading in zip(words, self._readings, strict=True)
        ]
        self._cognates = [*map(self._cognates_of, range(len(words)))]
        offered = [[*row] for row in self._cognates]
        if knowledge.has_encoder:
            matcher, lemmas = knowledge.matcher, [word.lemma for word in words]
            self._queries = passage.queries(matcher).of(self._tokens, lemmas)
            nearest = np.sort(matcher.nearest(self._queries, NEAREST)).tolist()
            for word, tokens, row, places in zip(
                words, self._tokens, offered, nearest, strict=True
            ):
                # The encoder reads an idiom word by word: *hausser les épaules* as *shoulder*.
                if not (len(tokens) > 1 and word.entries and knowledge.added):
                    row += map(matcher.common.__getitem__, places)
        self.proposed = [*map(self._news, words, offered)]
        self._lay_out()
        self.columns = self._plain_columns(rankings)
        of_words = self._word_features(pronouns)
        if knowledge.has_encoder:
            self.columns |= self._encoder_columns(knowledge.matcher)
            of_words |= self._encoder_word_features(knowledge.matcher)
        self.columns |= {OF_WORD + name: values[self.owners] for name, values in of_words.items()}

    def names(self, number: int) -> list[str]:
        return [*self._words[number].candidates, *self.proposed[number]]

    def _cognates_of(self, number: int) -> dict[str, float]:
        """They are looked for only where the dictionaries lack the word itself."""
        word, reading = self._words[number], self._readings[number]
        is_guess = bool(word.headwords) and word.headwords[0].is_guess
        if not self._knowledge.added or len(self._tokens[number]) > 1 or reading.form[:1].isupper():
            return {}
        if word.entries and not is_guess:
            return {}
        return self._knowledge.kept(Cognates).of(reading.key if is_guess else word.lemma)

    def _news(self, word: Word, offered: Sequence[str]) -> list[str]:
        """*Tire* is no news beside *tired*, nor *give* beside a lone model's *give up*."""
        target = self._knowledge.target
        keys = {target.folding.key(candidate) for candidate in word.candidates}
        if not self._knowledge.added:
            keys = {part for key in keys for part in key.split()}
        keys |= set(map(target.lemma_of, keys))
        by_key = {target.folding.key(name): name for name in offered}
        return [name for key, name in by_key.items() if key not in keys]

    def _lay_out(self) -> None:
        sizes = np.array([len(word.candidates) for word in self._words])
        self.starts = starts_of(sizes + np.array([len(row) + 1 for row in self.proposed]))
        self.owners = row_numbers(self.starts)
        places = np.arange(self.starts[-1]) - self.starts[self.owners]
        self.is_listed = places < sizes[self.owners]
        self.is_other = np.append(places[1:] == 0, True)
        self.is_proposed = ~(self.is_listed | self.is_other)
        places[self.is_listed] = np.concatenate([found.senses for found in self.listed])
        self.senses = self.starts[self.owners] + places  # Options of one sense share a number.

    def _plain_columns(self, rankings: Sequence[Ranking]) -> dict[str, Array]:
        general, size = self._knowledge.kept(Lister).general, len(self.owners)
        table = np.zeros((size, len(NAMES) + 2), np.float32)
        table[self.is_listed, :-2] = np.concatenate([found.features for found in self.listed])
        proposed = [
            (*general(found.source, name), name in found.defining_words, alike.get(name.lower(), 0))
            for found, names, alike in zip(self.listed, self.proposed, self._cognates, strict=True)
            for name in names
        ]
        places = np.ix_(self.is_proposed, np.r_[: len(GENERAL), -2, -1])
        table[places] = np.array(proposed, np.float32).reshape(-1, len(GENERAL) + 2)
        shares = np.zeros(size)
        shares[self.is_listed] = [score for ranking in rankings for score in ranking.scores]
        ranked = np.log(shares + _LEAST_PROBABILITY) * self.is_listed
        links = np.array([found.links for found in self.listed])[self.owners]
        linkedness = links / (links + _HALF_LINKED)
        # Without a dictionary of its own, a model knows little of a word that has no links.
        basis = "dictionary" if self._knowledge.dictionary else "frequencies"
        return dict(zip((*NAMES, "in a definition", "cognate"), table.T, strict=True)) | {
            "definition names a neighbour": self._neighbours_named(),
            "proposal": self.is_proposed,
            "any other": self.is_other,
            "ranked by links": ranked * linkedness,
            f"ranked by {basis}": ranked * (1 - linkedness),
            "probability by links": shares * linkedness,
            f"probability by {basis}": shares * (1 - linkedness),
        }

    def _neighbours_named(self) -> Array:
        """*Serrer* is "to shake (hands)", and a word nearby means *hand*.

        The encoder is not asked how well a whole definition fits, which gains nothing and is slow.
        """
        passage, text, named = self._passage, self._passage.text, np.zeros(len(self.owners))
        for start, tokens, found in zip(
            self.starts.tolist(), self._tokens, self.listed, strict=False
        ):
            if not any(found.collocates):
                continue
            sentence = text.sentence_numbers.item(tokens[0])
            first, end = text.sentence_starts[sentence : sentence + 2].tolist()
            near = range(max(first, tokens[0] - _REACH), min(end, tokens[-1] + _REACH + 1))
            words = (passage.single(token) for token in near if token not in tokens)
            meant = {translation for word in words for translation in word.candidates[:3]}
            row = [not meant.isdisjoint(words) for words in found.collocates]
            named[start : start + len(row)] = row
        return named

    def _word_features(self, pronouns: Array) -> dict[str, Array]:
        passage, text, words = self._passage, self._passage.text, self._words
        firsts, sizes = np.array([(word.first, len(word.candidates)) for word in words]).T
        is_inner = firsts != text.sentence_starts[text.sentence_numbers[firsts]]
        tells = not facts_of(self._knowledge.source.folding.language).nouns_have_capitals
        links = np.array([found.links for found in self.listed])
        self.columns["reflexive with pronoun"] = pronouns[firsts][self.owners] * (
            2 * self.columns["reflexive"] - self.columns["has reflexive senses"]
        )
        return {
            "has candidates": sizes > 0,
            "candidates": np.log1p(sizes),
            "has entries": self.most("listed"),
            "has own entries": self.most("in own dictionary"),
            "has derived entries": self.most("inverted") + self.most("crossed"),
            "is guessed": self.most("guessed headword"),
            "best cognate": self.most("cognate"),
            "best spelling": self.most("spelling"),
            "has links": links > 0,
            "links": np.log1p(links),
            "frequency": np.array([found.source.frequency for found in self.listed]),
            "expression": np.array([word.span in passage.expressions for word in words]),
            "capital": is_inner
            & np.array([tells and r.form[:1].isupper() for r in self._readings]),
            "verb": np.array([dict(found.source.tags).get("VERB", 0) for found in self.listed]),
        }

    def most(self, name: str, among: Array | int = 1) -> Array:
        most: Array = np.maximum.reduceat(self.columns[name] * among, self.starts[:-1])
        return most

    def _encoder_columns(self, matcher: "Matcher") -> dict[str, Array]:
        from motjuste.encoder.head import WORD, cosines_with_one

        is_candidate, owners = ~self.is_other, self.owners
        names = [name for number in range(len(self._words)) for name in self.names(number)]
        keys, queries = matcher.keys(names), self._passage.queries(matcher)
        table = np.zeros((len(owners), len(VIEWS) + 2))
        rows = np.split(keys, (self.starts - np.arange(len(self.starts)))[1:-1])
        table[is_candidate, : len(VIEWS)] = np.concatenate(
            [*map(cosines_with_one, self._queries, rows)]
        )
        table[is_candidate, -2] = matcher.log_frequencies_of(names)
        table[is_candidate, -1] = np.concatenate(
            [*map(queries.neighbours_fits, self._tokens, (row[:, 0] for row in rows))]
        )
        fits, by_sense = table[:, WORD], np.full(len(owners), -1.0)
        np.maximum.at(by_sense, self.senses, fits)
        best = np.maximum.reduceat(fits, self.starts[:-1])[owners]
        return dict(
            zip((*VIEWS, "everyday frequency", "neighbour's fit"), table.T, strict=True)
        ) | {
            "its sense's best fit": by_sense[self.senses],
            "behind the best fit": (best - fits) * is_candidate,
        }

    def _encoder_word_features(self, matcher: "Matcher") -> dict[str, Array]:
        pieces = [len(matcher.encoder.splitter.split(reading.form)) for reading in self._readings]
        return {
            "best fit": self.most("word"),
            "best listed fit": self.most("word", self.is_listed),
            "pieces": np.log(np.maximum(pieces, 1)),
        }
