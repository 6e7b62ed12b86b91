"""The expressions of a dictionary that a passage may hold, each with its odds against its parts."""

from collections.abc import Iterator
from typing import Any

from motjuste.methods.base import Method
from motjuste.methods.passage import Passage
from motjuste.methods.words import Bid


def listed_bids(passage: Passage, method: Method[Any]) -> Iterator[Bid]:
    return (Bid(expression, 1) for expression in passage.expressions.values())
