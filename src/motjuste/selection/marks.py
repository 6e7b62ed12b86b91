"""Turn the words that a caller has marked into words of a passage."""

from collections.abc import Sequence

from motjuste.core.record import MarkedWord, Record
from motjuste.methods.passage import Passage
from motjuste.methods.words import Expression, Word


def needs_expressions(record: Record) -> bool:
    """A marked expression with gaps may be known by another lemma than its words spell."""
    return record.words is None or any(mark.parts for mark in record.words)


def with_marked_expressions(passage: Passage, records: Sequence[Record]) -> Passage:
    """A word that is marked with gaps takes the place of any expression that shares a token."""
    marked = [
        Expression(marked_word(passage, line, record, mark), tokens)
        for line, record in enumerate(records)
        for mark in record.words or ()
        if mark.parts and (tokens := _tokens(passage, line, mark.parts))
    ]
    if not marked:
        return passage
    kept, claimed = [], set[int]()
    for expression in (*marked, *passage.expressions.values()):
        if expression.word.first < expression.word.end and claimed.isdisjoint(expression.tokens):
            kept.append(expression)
            claimed.update(expression.tokens)
    return passage.with_expressions(kept)


def marked_word(passage: Passage, line: int, record: Record, mark: MarkedWord) -> Word:
    text, runs = passage.text, mark.parts or [(mark.start, mark.end)]
    head = _run(passage, line, mark.start, mark.end)
    if not head:  # only white space is marked
        return Word(head.start, head.start, mark.lemma or "", mark.pos or "", ())
    # The caller's lemma may follow other conventions than the one that the model learnt under.
    key = passage.knowledge.source.folding.key
    lemmas = [key(mark.lemma)] if mark.lemma else []
    tokens = _tokens(passage, line, mark.parts) if mark.parts else head
    pos = mark.pos or text.reading(head.start).pos
    if mark.parts and (found := passage.expressions.get((head.start, head.stop))):
        lemmas += [found.word.lemma] * (found.tokens == tokens)
    lemmas.append(" ".join(text.reading(token).lemma for token in tokens))
    lemmas.append(key(" ".join(record.text[start:end] for start, end in runs)))
    return passage.word(head.start, head.stop, lemmas, pos, mark.candidates)


def _tokens(passage: Passage, line: int, runs: Sequence[tuple[int, int]]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(token for run in runs for token in _run(passage, line, *run)))


def _run(passage: Passage, line: int, start: int, end: int) -> range:
    """Find the tokens that some characters of a line touch."""
    spans = passage.text.spans
    assert spans is not None
    low, high = passage.text.line_starts[line : line + 2].tolist()
    first = low + int(spans[low:high, 1].searchsorted(start, side="right"))
    return range(first, low + int(spans[low:high, 0].searchsorted(end)))
