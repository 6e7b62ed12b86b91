"""Tidy text for an outside analyser, and map its offsets back."""

import re

from motjuste.core.folding import Folding

# C libraries stop at a NUL, and cannot be given half a surrogate pair.
_UNPASSABLE = re.compile("[\0\ud800-\udfff]")


class Tidied:
    """Pipelines were trained on composed accents, and make tokens of doubled spaces."""

    def __init__(self, sentence: str, folding: Folding) -> None:
        self.text = _UNPASSABLE.sub("\ufffd", sentence)
        self._places: list[tuple[int, int]] = []
        if folding.plain(self.text) == self.text:
            return
        import regex

        pieces: list[str] = []
        for match in regex.finditer(r"\X", self.text):
            if match[0][0].isspace() and pieces and pieces[-1] != " ":
                pieces.append(" ")
                self._places.append(match.span())
            if piece := folding.plain(match[0]):
                pieces.append(piece)
                self._places.extend([match.span()] * len(piece))
        self.text = "".join(pieces)

    def original(self, start: int, end: int) -> tuple[int, int]:
        return (self._places[start][0], self._places[end - 1][1]) if self._places else (start, end)
