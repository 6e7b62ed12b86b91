"""Decide which runs of words are expressions here. Each must beat the words that it is made of."""

from typing import Any

from motjuste.methods.base import Method
from motjuste.methods.passage import Passage
from motjuste.methods.words import Bid
from motjuste.selection.learnt_expressions import learnt_bids
from motjuste.selection.listed_expressions import listed_bids


def with_expressions(passage: Passage, method: Method[Any]) -> Passage:
    """Where two winners share a token, the longer stays.

    Of equals, a verb with its particle comes first, and then the closer-knit and the surer.
    """
    bids: list[Bid] = [*learnt_bids(passage, method), *listed_bids(passage, method)]
    winners, claimed = [], set[int]()
    for bid in sorted(bids, key=_precedence):
        if bid.log_odds > 0 and claimed.isdisjoint(bid.expression.tokens):
            winners.append(bid.expression)
            claimed.update(bid.expression.tokens)
    return passage.with_expressions(winners)


def _precedence(bid: Bid) -> tuple[int, bool, int, float]:
    tokens = bid.expression.tokens
    return -len(tokens), not bid.is_joined, tokens[-1] - tokens[0], -bid.log_odds
