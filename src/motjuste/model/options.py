"""Every option that a model stores: those of its methods, its word vectors and its translator."""

from dataclasses import dataclass

from motjuste.methods.material import VectorOptions
from motjuste.methods.options import option
from motjuste.methods.registry import METHODS

TRANSLATION = "translation"  # no method, but it has options and arrays as they do
MOST_SENSES = 32


@dataclass(frozen=True)
class TranslationOptions:
    build: bool = option(True)
    source_words: int = option(200, 0, 5_000)  # how many of the commonest are labelled
    target_words: int = option(500, 0, 5_000)
    senses: int = option(8, 2, MOST_SENSES)  # at most
    reordering: int = option(4, 0, 20, selection=True)  # words past the first untranslated one
    beam: int = option(50, 1, 10_000, selection=True)  # hypotheses in a stack
    combined: float = option(0.0, 0, 10, selection=True)  # the weight of that method's score


VECTORS = "vectors"
OPTION_TYPES: dict[str, type] = {name: method.options_type for name, method in METHODS.items()}
OPTION_TYPES |= {VECTORS: VectorOptions, TRANSLATION: TranslationOptions}
