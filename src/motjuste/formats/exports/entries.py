"""The short entry of a word in its place, as a pop-up note or a card shows it."""

from collections.abc import Callable, Container, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from motjuste.core.choice import Choice
from motjuste.core.glosses import headword
from motjuste.core.vocabulary import fold
from motjuste.resources.articles import ELLIPSIS, Article, Sense
from motjuste.resources.dictionary import same_class

_MOST_SENSES = 4
_LONGEST_SENSE = 160  # characters
_WORTH_NAMING = 0.03  # A translation with less probability is mostly noise of the alignment.
_CHOSEN = "►"  # Some e-readers show a note as plain text, where bold type would be lost.
_WORD_CLASSES = {
    "ADJ": "adjective",
    "ADP": "preposition",
    "ADV": "adverb",
    "AUX": "verb",
    "CCONJ": "conjunction",
    "DET": "determiner",
    "INTJ": "interjection",
    "NOUN": "noun",
    "NUM": "numeral",
    "PART": "particle",
    "PRON": "pronoun",
    "PROPN": "name",
    "SCONJ": "conjunction",
    "VERB": "verb",
}


class ShortEntry(NamedTuple):
    headword: str
    grammar: str  # the part of speech, gender and pronunciation, as far as they are known
    chosen: str  # This is the sense that the gloss belongs to.
    others: tuple[str, ...]  # A dictionary's senses begin with their numbers.

    @property
    def senses(self) -> tuple[str, ...]:
        """The chosen sense comes first, since a dictionary may begin with obscure ones."""
        return tuple(dict.fromkeys([self.chosen, *self.others]))[:_MOST_SENSES]

    @property
    def key(self) -> tuple[str, str, str]:
        """All places at which a word has the same sense share this."""
        return self.headword, self.grammar, self.chosen


def sense_lines(
    senses: Iterable[str], chosen: Container[str], escaped: Callable[[str], str]
) -> list[str]:
    """Write the senses as HTML, with the chosen ones marked."""
    return [f"<b>{_CHOSEN} {escaped(s)}</b>" if s in chosen else escaped(s) for s in senses]


class Entries:
    def __init__(self, language: str, articles: Callable[[str], Sequence[Article]]) -> None:
        """`articles` gives the dictionaries' articles for a lemma of that language."""
        self.language, self._articles = language, cache(articles)

    def headword(self, text: str, choice: Choice) -> str:
        """Spell the lemma of a choice that was made in `text`."""
        article = self._article(choice)
        return article.headword if article else headword(text, choice, self.language)

    def of(self, text: str, choice: Choice) -> ShortEntry:
        """Without an article, the likeliest translations stand in for the senses."""
        word, gloss = self.headword(text, choice), choice.translation or ""
        if (article := self._article(choice)) is None:
            likely = (
                _marked(choice, translation)
                for translation, share in choice.ranking[:_MOST_SENSES]
                if translation == gloss or share is None or share >= _WORTH_NAMING
            )
            return ShortEntry(word, "", _marked(choice, gloss), tuple(likely))
        senses = [_worded(n, sense) for n, sense in enumerate(article.senses[:_MOST_SENSES], 1)]
        if (place := _place_of(gloss, article)) is None:
            chosen = _marked(choice, gloss)
        else:
            chosen = _worded(place + 1, article.senses[place])
        sound = article.pronunciation and f"[{article.pronunciation}]"
        facts = _WORD_CLASSES.get(article.pos), article.gender, sound
        return ShortEntry(word, ", ".join(filter(None, facts)), chosen, tuple(senses))

    def _article(self, choice: Choice) -> Article | None:
        """Of equally good articles, the first counts."""

        def fitness(article: Article) -> tuple[bool, ...]:
            return (
                _place_of(choice.translation or "", article) is not None,
                same_class(article.pos, choice.pos or ""),
                article.headword[:1].islower() or not choice.word[:1].islower(),
                article.pos != "PROPN",
            )

        return max((a for a in self._articles(choice.lemma) if a.senses), key=fitness, default=None)


def _place_of(gloss: str, article: Article) -> int | None:
    places = (n for n, s in enumerate(article.senses) if fold(gloss) in map(fold, s.glosses))
    return next(places, None)


def _marked(choice: Choice, translation: str) -> str:
    return "~" * (translation in choice.proposals) + translation


def _worded(number: int, sense: Sense) -> str:
    labels = f"({', '.join(sense.labels)}) " if sense.labels else ""
    text = labels + (sense.definition or ", ".join(sense.glosses))
    if len(text) > _LONGEST_SENSE:
        text = text[:_LONGEST_SENSE].rsplit(" ", 1)[0] + ELLIPSIS
    return f"{number}. {text}"
