"""The options of the questions method."""

from dataclasses import dataclass

from motjuste.methods.options import option


@dataclass(frozen=True)
class QuestionOptions:
    senses: int = option(8, 2, 32)  # at most; 2 is the flip-flop paper
    depth: int = option(1, 1, 8)  # at most; more than 1 grows trees for source words
    least_count: int = option(2, 2)  # rarer values of an informant are answered as one
    form: bool = option(True)  # whether the word's own form is a site; the papers have none such
    target_words: int = option(1_000, 0)  # how many of the commonest get questions too
