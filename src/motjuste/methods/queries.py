"""The encoder's queries for the words of a text. A sentence is encoded once, if it is needed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from motjuste.core.arrays import Array, ranges, starts_of
from motjuste.core.vocabulary import is_word
from motjuste.languages.facts import facts_of
from motjuste.resources.corpus import Corpus
from motjuste.statistics.vectors import unit_length

if TYPE_CHECKING:
    from motjuste.encoder.matcher import Matcher

_SENTENCES_AT_ONCE = 1_000  # The more there are, the more have one length and are run together.
_NEIGHBOURS = 4  # tokens on each side
_STRETCH, _MARGIN = 40, 15  # tokens; a longer sentence is explained by stretches with margins


class TextQueries:
    def __init__(self, matcher: "Matcher", text: Corpus, language: str) -> None:
        self.matcher, self._text, self._language = matcher, text, language
        sentences, width = len(text.sentence_starts) - 1, matcher.encoder.width
        self._of_tokens = np.zeros((len(text.tokens), width), np.float16)
        self._of_sentences = np.zeros((sentences, width), np.float32)
        self._is_encoded = np.zeros(sentences, bool)
        self._removals = lru_cache(maxsize=2)(self._find_removals)

    def of(self, words: Sequence[Sequence[int]], lemmas: Sequence[str]) -> Array:
        """Give [word, view, dimension] for words that are lists of tokens."""
        if not words:
            return np.empty((0, 3, self.matcher.encoder.width), np.float32)
        tokens = np.array([token for word in words for token in word], np.int64)
        starts, sentences = starts_of([*map(len, words)])[:-1], self._text.sentence_numbers[tokens]
        self._encode(np.unique(sentences))
        in_context = unit_length(np.add.reduceat(self._of_tokens[tokens].astype("f4"), starts))
        alone = self.matcher.lemma_queries([*map(self._spelt, tokens[starts].tolist(), lemmas)])
        return np.stack([in_context, alone, self._of_sentences[sentences[starts]]], axis=1)

    def of_tokens(self, tokens: Array) -> Array:
        """Give each token's query as a word in its sentence."""
        self._encode(np.unique(self._text.sentence_numbers[tokens]))
        return self._of_tokens[tokens].astype(np.float32)

    def neighbours_fits(self, word: Sequence[int], keys: Array) -> Array:
        """Say how well each translation fits the best of the word's neighbours."""
        text = self._text
        sentence = text.sentence_numbers.item(word[0])
        first = max(text.sentence_starts.item(sentence), word[0] - _NEIGHBOURS)
        end = min(text.sentence_starts.item(sentence + 1), word[0] + _NEIGHBOURS + 1)
        others = self._of_tokens[[token for token in range(first, end) if token not in word]]
        fits: Array = (keys @ others.astype(np.float32).T).max(axis=1, initial=0)
        return fits

    def pulls(self, word: Sequence[int], directions: Array) -> tuple[Array, Array]:
        """List the other words nearby, and how much of a score the word loses without each.

        The score is the sum of the products of its queries with `directions`, a row for each view.
        """
        sentence = self._text.sentence_numbers[word[0]]
        first, end = self._text.sentence_starts[sentence : sentence + 2].tolist()
        start = word[0] - (word[0] - first) % _STRETCH
        first, end = max(first, start - _MARGIN), min(end, start + _STRETCH + _MARGIN)
        removed, of_tokens, of_sentences = self._removals(first, end)
        places, (word_direction, _, sentence_direction) = np.array(word) - first, directions
        scores = (
            unit_length(of_tokens[:, places[places < end - first]].sum(axis=1)) @ word_direction
        )
        scores += of_sentences[:, places[0]] @ sentence_direction
        is_other = ~np.isin(removed, word)
        return removed[is_other], (scores[0] - scores[1:])[is_other]

    def _spelt(self, token: int, lemma: str) -> str:
        """Give a lemma back its capital, unless the word has it only for opening a sentence."""
        text = self._text
        is_inner = token != text.sentence_starts[text.sentence_numbers[token]]
        keeps_capital = is_inner or facts_of(self._language).nouns_have_capitals
        return lemma.capitalize() if keeps_capital and text.reading(token).form.istitle() else lemma

    def _encode(self, sentences: Array) -> None:
        text, new = self._text, sentences[~self._is_encoded[sentences]]
        for start in range(0, len(new), _SENTENCES_AT_ONCE):
            part = new[start : start + _SENTENCES_AT_ONCE]
            firsts, sizes = text.sentence_starts[part], text.lengths_of(part)
            forms = [*map(self._forms, firsts.tolist(), (firsts + sizes).tolist())]
            self._of_tokens[ranges(firsts, sizes)], windows = self.matcher.queries(forms)
            self._of_sentences[part] = unit_length(np.add.reduceat(windows, starts_of(sizes)[:-1]))
        self._is_encoded[new] = True

    def _find_removals(self, first: int, end: int) -> tuple[Array, Array, Array]:
        """The queries are by [version, token]: with all present, and then without each word."""
        forms = self._forms(first, end)
        places = [place for place, form in enumerate(forms) if is_word(form)]
        versions = [forms, *([*forms[:place], *forms[place + 1 :]] for place in places)]
        is_present = np.arange(len(forms)) != np.array([-1, *places])[:, None]
        shape = 2, *is_present.shape, self.matcher.encoder.width
        of_tokens, of_sentences = np.zeros(shape, np.float32)
        of_tokens[is_present], of_sentences[is_present] = self.matcher.queries(versions)
        return first + np.array(places, np.int64), of_tokens, of_sentences

    def _forms(self, first: int, end: int) -> list[str]:
        readings = self._text.readings
        return [readings[number].form for number in self._text.tokens[first:end].tolist()]
