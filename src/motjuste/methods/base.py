"""What a method is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from motjuste.core.arrays import Array, Arrays
from motjuste.core.corpus import Corpus
from motjuste.core.lexicon import Lexicon
from motjuste.core.report import Report
from motjuste.core.wordlist import WordList

if TYPE_CHECKING:
    from motjuste.statistics.links import Links

Options = TypeVar("Options")


@dataclass(frozen=True, eq=False)
class Knowledge:
    """What the methods of a model share."""

    source: WordList
    target: WordList
    lexicon: Lexicon | None  # from parallel text


@dataclass(frozen=True, eq=False)
class Material:
    """What methods learn from. In both corpora, any parallel text comes first."""

    knowledge: Knowledge
    source: Corpus
    target: Corpus
    links: "Links | None"
    senses: Array | None  # each source token's translation, by its place in the lexicon's row
    min_count: int
    seed: int
    threads: int


class Word(NamedTuple):
    """A word to translate: the tokens from `first` up to `end` of the text that comes with it."""

    first: int
    end: int
    lemma: str
    pos: str
    candidates: tuple[str, ...]


class Reason(NamedTuple):
    """`Evidence`, with tokens in place of offsets."""

    text: str
    tokens: Sequence[int] = ()
    details: dict[str, Any] | None = None


class Verdict(NamedTuple):
    """`scores` follow the word's candidates. The highest wins, if the method has decided."""

    scores: Sequence[float]
    decided: bool
    reasons: Sequence[Reason] = ()


@dataclass(frozen=True)
class NoOptions:
    pass


class Method(ABC, Generic[Options]):
    """Learning gives arrays and a method is made from them, so saving changes nothing."""

    name: ClassVar[str]
    needs: ClassVar[str]  # as in "it needs ..."
    options_type: ClassVar[type] = NoOptions
    gives_probabilities: ClassVar[bool] = True  # whether its scores are probabilities

    def __init__(self, knowledge: Knowledge, arrays: Arrays, options: Options) -> None:
        self.knowledge = knowledge
        self.arrays = arrays
        self.options = options

    @classmethod
    @abstractmethod
    def can_learn(cls, material: Material) -> bool:
        """Whether the material holds what the method `needs`."""

    @classmethod
    def learn(cls, material: Material, options: Options) -> Arrays:
        return {}

    @abstractmethod
    def rank(self, text: Corpus, words: Sequence[Word], *, explain: bool) -> list[Verdict]:
        """A verdict for each word. Reasons may be left out unless `explain` is set."""

    def describe(self, lemma: str, *, target: bool) -> Report:
        """What was learnt about a word of the source language or, with `target`, the other one."""
        return []
