"""Whether a hyphen at a line end belongs to its word, or only marks the break."""

from collections.abc import Callable

from motjuste.analysis.lemmas import Lemmatiser
from motjuste.core.folding import Folding


def hyphen_test(language: str) -> Callable[[str, str], bool]:
    """The test takes the two halves of a word, and says whether the hyphen between them stays."""
    lemmatiser = Lemmatiser(Folding(language))

    def stays(left: str, right: str) -> bool:
        if lemmatiser.is_known(f"{left}-{right}"):
            return True
        if lemmatiser.is_known(left + right):
            return False
        is_compound = lemmatiser.is_known(left) and lemmatiser.is_known(right)
        return is_compound or (right[0].isupper() and not left.isupper())

    return stays
