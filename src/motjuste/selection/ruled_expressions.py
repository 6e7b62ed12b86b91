"""Let a user's overrides say which words belong together, before they say what those mean."""

from collections.abc import Iterator

from motjuste.methods.passage import Passage
from motjuste.methods.words import Expression
from motjuste.selection.clauses import Clauses
from motjuste.selection.listed_expressions import find_matches, matched, with_particle
from motjuste.selection.overrides import Overrides, with_translation


def with_ruled_expressions(passage: Passage, overrides: Overrides) -> Passage:
    """An expression that a rule names wins, and one is taken apart if a rule names a part of it.

    A dictionary's term that stands in one piece is not taken apart, so a rule for *terre* leaves
    *pomme de terre* alone.
    """
    offered = [*_named(passage, overrides), *passage.expressions.values()]
    matches = overrides.matches(passage.text, [expression.word for expression in offered])
    kept, claimed = [], set[int]()
    for expression in sorted(offered, key=lambda expression: -len(expression.tokens)):
        match = matches.get((expression.word.lemma, expression.word[:2]))
        if match and claimed.isdisjoint(expression.tokens):
            kept.append(expression._replace(word=with_translation(expression.word, match[1])))
            claimed.update(expression.tokens)
    ruled = {token for _, span in matches for token in range(*span)}
    in_one_piece = passage.of(passage.text).expressions if ruled else {}
    for span, expression in passage.expressions.items():
        is_whole = span in in_one_piece and in_one_piece[span].word == expression.word
        is_spared = ruled.isdisjoint(expression.tokens) or (
            is_whole and len(expression.tokens) == span[1] - span[0]
        )
        if is_spared and claimed.isdisjoint(expression.tokens):
            kept.append(expression)
    return passage.with_expressions(kept)


def _named(passage: Passage, overrides: Overrides) -> Iterator[Expression]:
    """The verbs' expressions that the rules name, whether or not the model knows them."""
    knowledge = passage.knowledge
    clauses = Clauses(passage.text, knowledge.source.folding.language)
    joined, matches = find_matches(knowledge, clauses, overrides.phrases, overrides.names)
    yield from (matched(passage, match) for match in matches if match.has_verb)
    yield from (with_particle(passage, verb) for verb in joined)
