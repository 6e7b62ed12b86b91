"""Which words of some records get a choice: those marked, or else the ambiguous ones."""

from collections.abc import Sequence
from typing import NamedTuple

from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import fold, is_word
from motjuste.methods.passage import Passage, Word
from motjuste.model.overrides import Applied, Overrides, Span, with_overridden, with_translation


class Found(NamedTuple):
    rows: list[list[tuple[Word, Span]]]  # for each record, its words and their offsets
    applied: dict[Span, Applied]  # by tokens


def find_words(
    passage: Passage,
    records: Sequence[Record],
    overrides: Overrides | None = None,
    *,
    every_word: bool = False,
) -> Found:
    """`every_word` also finds those with one candidate or none."""
    marked = [
        [(_marked(passage, n, r, w), w) for w in r.words or ()] for n, r in enumerate(records)
    ]
    applied = overrides.find(passage, [w for row in marked for w, _ in row]) if overrides else {}
    rows = [
        [
            (
                with_translation(word, applied.get(word[:2]) if own.candidates is None else None),
                (own.start, own.end),
            )
            for word, own in row
        ]
        for row in marked
    ]
    if any(record.words is None for record in records):
        text = passage.text
        assert text.spans is not None
        words = _all_words(passage) if every_word else [*filter(_is_ambiguous, passage.words)]
        if applied:
            words = with_overridden(passage, words, applied)
            words = [with_translation(word, applied.get(word[:2])) for word in words]
        spans = text.spans.tolist()
        lines = text.line_starts.searchsorted([word.first for word in words], "right") - 1
        for word, line in zip(words, lines.tolist(), strict=True):
            if records[line].words is None:
                rows[line].append((word, (spans[word.first][0], spans[word.end - 1][1])))
    return Found(rows, applied)


def _all_words(passage: Passage) -> list[Word]:
    covered = {token for word in passage.words for token in range(word.first, word.end)}
    others = (passage.single(t) for t in range(len(passage.text.tokens)) if t not in covered)
    kept = (word for word in others if is_word(word.lemma) or word.lemma[:1].isdigit())
    return sorted([*passage.words, *kept])


def _is_ambiguous(word: Word) -> bool:
    """Or it would have been, but for a frame or for being part of a term."""
    settled = bool(word.ruled_out) or word.end - word.first > 1
    return len(word.candidates) > 1 or settled or len(word.senses()) > 1


def _marked(passage: Passage, line: int, record: Record, marked: MarkedWord) -> Word:
    text = passage.text
    assert text.spans is not None
    low, high = text.line_starts[line : line + 2].tolist()
    first = low + int(text.spans[low:high, 1].searchsorted(marked.start, side="right"))
    end = low + int(text.spans[low:high, 0].searchsorted(marked.end))
    if first >= end:  # only white space is marked
        return Word(first, first, marked.lemma or "", marked.pos or "", ())
    # The caller's lemma may follow other conventions than the one that the model learnt under.
    lemmas = [fold(marked.lemma)] if marked.lemma else []
    lemmas.append(" ".join(text.reading(token).lemma for token in range(first, end)))
    lemmas.append(fold(record.text[marked.start : marked.end]))
    pos = marked.pos or text.reading(first).pos
    return passage.word(first, end, lemmas, pos, marked.candidates)
