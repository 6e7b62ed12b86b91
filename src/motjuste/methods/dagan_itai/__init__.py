"""Target word selection (Dagan and Itai 1994; Dagan, Itai and Schwall 1991).

Each syntactic tuple of the source sentence, such as (verb-obj: *signer traité*), has an alternative
target tuple for every combination of its words' translations. Those are counted in target text. If
the commonest, with count n1, is significantly commoner than the next, with n2, its words are
chosen; if no tuple says so, the method makes no decision.

`tuples` counts in a parsed target corpus. `window`, the paper's TWS′, needs no target parser and
counts words that stand near each other in the order of the relation.
"""
