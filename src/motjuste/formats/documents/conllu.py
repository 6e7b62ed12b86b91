"""CoNLL-U, as specified by Universal Dependencies.

The reader is our own, and not a library's, because errors must name their line.

Empty nodes and the enhanced graph are passed over. The words of a multiword token all have that
token's offsets.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter

import numpy as np

from motjuste.core.arrays import Array, starts_of
from motjuste.core.choice import Choice
from motjuste.core.errors import InputError
from motjuste.core.inert import inert
from motjuste.core.vocabulary import fold, tidy
from motjuste.resources.corpus import CAPITALISED, Corpus, Reading

_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_OURS = re.compile(r"_?|Choice(?:Prob|Words|Parts)?=.*")
_WORD_LINE = re.compile(r"1(?:-[0-9]+)?(?:\t[^\t]*){9}")


@dataclass
class ParsedSentence:
    document: int  # from 1; 0 if it was not read from CoNLL-U
    text: str = ""
    readings: list[Reading] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)  # relative, as in Corpus
    spans: list[tuple[int, int]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # as read, with its comments


def looks_like_conllu(name: str, lines: Iterable[str]) -> bool:
    first = next((line for line in lines if line.strip() and line[0] != "#"), "")
    return bool(re.search(r"\.conllu(\.\w+)?$", name, re.I) or _WORD_LINE.fullmatch(first))


def read_sentences(batches: Iterable[Sequence[str]], name: str) -> Iterator[list[ParsedSentence]]:
    """Batches of lines as batches of whole sentences."""
    rows: list[tuple[int, str]] = []
    written: list[str] = []
    number, document, is_new = 0, 1, True
    for lines in batches:
        sentences = []
        for line in lines:
            number += 1
            written += [line] * bool(line.strip())
            if line.startswith("#"):
                if re.match(r"#\s*newdoc\b", line) and not is_new:
                    document, is_new = document + 1, True
            elif line.strip():
                rows.append((number, line))
            elif rows:
                sentences.append(_sentence(rows, written, name, document))
                rows, written, is_new = [], [], False
        yield sentences
    if rows:
        yield [_sentence(rows, written, name, document)]


def _sentence(
    rows: Sequence[tuple[int, str]], written: list[str], name: str, document: int
) -> ParsedSentence:
    sentence = ParsedSentence(document, lines=written)
    covered, span, lines = 0, (0, 0), []

    def malformed(number: int, cause: str) -> InputError:
        return InputError(f"{name}, line {number}: {cause}; correct the CoNLL-U")

    for number, line in rows:
        cells = line.split("\t")
        if len(cells) != 10:
            raise malformed(number, f"{len(cells)} tab-separated fields, not 10")
        label, form, lemma, pos, _, features, head, relation, _, misc = map(str.strip, cells)
        if not (parts := _ID.fullmatch(label)):
            raise malformed(number, f"{label!r} is no word number")
        if parts[2] == ".":
            continue
        word = len(sentence.readings) + 1
        if int(parts[1]) != word:
            raise malformed(
                number, f"word {label} stands where {word} should (no empty line above?)"
            )
        if not form:
            raise malformed(number, "the form is empty")
        if word > covered:
            span = len(sentence.text), len(sentence.text) + len(form)
            sentence.text += form if "SpaceAfter=No" in misc.split("|") else f"{form} "
        if parts[2] == "-":
            covered = int(parts[3])
            continue
        if head != "_" and not (head.isascii() and head.isdigit() and len(head) < 10):
            raise malformed(number, f"the head {head!r} is no word number")
        lemma, pos, features, relation = (c * (c != "_") for c in (lemma, pos, features, relation))
        sentence.readings.append(Reading(tidy(form), fold(lemma or form), pos, features, relation))
        sentence.heads.append(0 if head == "_" or not int(head) else int(head) - word)
        sentence.spans.append(span)
        lines.append(number)
    for place, (number, offset) in enumerate(zip(lines, sentence.heads, strict=True)):
        if place + offset >= len(lines):
            raise malformed(number, f"the head {place + offset + 1} lies outside the sentence")
    if covered > len(lines) or not lines:
        raise malformed(rows[-1][0], "the sentence ends before its words do")
    sentence.text = sentence.text.rstrip()
    return sentence


def to_corpus(sentences: Sequence[ParsedSentence]) -> Corpus:
    """A line for each sentence. With no syntax in any of them, the corpus has no heads."""
    numbers: dict[Reading, int] = {}
    tokens = [numbers.setdefault(r, len(numbers)) for s in sentences for r in s.readings]
    starts = starts_of([len(sentence.readings) for sentence in sentences])
    heads = np.array([head for sentence in sentences for head in sentence.heads], np.int32)
    return Corpus(
        readings=list(numbers),
        tokens=np.array(tokens, np.int32),
        sentence_starts=starts,
        line_starts=starts,
        document_starts=_changes([sentence.document for sentence in sentences]),
        heads=heads if any(reading.relation for reading in numbers) else None,
        spans=np.array([span for s in sentences for span in s.spans], np.int64).reshape(-1, 2),
    )


def from_corpus(text: Corpus, line: int, written: str) -> ParsedSentence:
    """One line of an analysed text."""
    assert text.spans is not None
    first, end = text.line_starts[line : line + 2].tolist()
    readings = [*map(text.reading, range(first, end))]
    spans = [(start, stop) for start, stop in text.spans[first:end].tolist()]
    syntax = [("", "")] * len(readings)
    if text.heads is not None:
        syntax = _tree(readings, text.heads[first:end].tolist())
    rows, shown = [], []
    for place, reading in enumerate(readings):
        is_last = place + 1 == len(spans)
        gap = " " if is_last else written[spans[place][1] : spans[place + 1][0]]
        has_space = any(map(str.isspace, gap))
        form, lemma = (tidy(inert(word)) or "_" for word in reading[:2])
        pos = "X" if reading.pos == "SPACE" else reading.pos
        features = "|".join(sorted({*reading.features.split("|")} - {CAPITALISED}, key=str.lower))
        misc = "" if has_space else "SpaceAfter=No"
        cells = str(place + 1), form, lemma, pos, "", features, *syntax[place], "", misc
        rows.append("\t".join(cell or "_" for cell in cells))
        shown.append(form + " " * has_space)
    # The format demands that the text be exactly what the forms spell.
    lines = [f"# text = {''.join(shown).rstrip()}", *rows]
    return ParsedSentence(0, written, spans=spans, lines=lines)


def _tree(readings: Sequence[Reading], offsets: Sequence[int]) -> list[tuple[str, str]]:
    """Each word's head and relation. A parser may find several roots, but the format allows one."""
    roots = [place for place, offset in enumerate(offsets) if not offset]
    root = min(roots, key=lambda place: readings[place].pos == "PUNCT", default=0)
    tree = []
    for place, (reading, offset) in enumerate(zip(readings, offsets, strict=True)):
        if offset:
            tree.append((str(place + offset + 1), reading.relation or "dep"))
        elif place == root:
            tree.append(("0", "root"))
        else:
            tree.append((str(root + 1), "punct" if reading.pos == "PUNCT" else "parataxis"))
    return tree


def format_sentence(sentence: ParsedSentence, choices: Sequence[Choice]) -> str:
    """Its lines, with each choice in the MISC of its first word, in place of any earlier one."""
    notes: dict[int, list[str]] = {}
    readings = sentence.readings
    for choice in choices:
        words = _word_ids(sentence, choice.start, choice.end)
        # The words of a multiword token share its offsets.
        meant = [n for n in words if readings and readings[n - 1].lemma == choice.lemma]
        if choice.translation is not None and (words := meant[:1] or words):
            value = inert(tidy(choice.translation)).replace("\\", "\\\\").replace("|", "\\p")
            notes[words[0]] = note = [f"Choice={value}"]
            note += [f"ChoiceProb={choice.probability:.4f}"] if choice.probability else []
            note += [f"ChoiceWords={len(words)}"] * (len(words) > 1)
            if ids := [n for part in choice.parts for n in _word_ids(sentence, *part)]:
                note.append(f"ChoiceParts={','.join(map(str, ids))}")
    lines = []
    for line in sentence.lines:
        label, rest, misc = line.partition("\t")[0].strip(), *line.rpartition("\t")[::2]
        if label.isdigit():
            kept = [part for part in misc.strip().split("|") if not _OURS.fullmatch(part)]
            line = f"{rest}\t{'|'.join(kept + notes.get(int(label), [])) or '_'}"
        lines.append(line)
    return "\n".join(lines) + "\n\n"


def _word_ids(sentence: ParsedSentence, start: int, end: int) -> list[int]:
    first = bisect_right(sentence.spans, start, key=itemgetter(1))
    return [*range(first + 1, bisect_left(sentence.spans, end, key=itemgetter(0)) + 1)]


def read_corpus(batches: Iterable[Sequence[str]], name: str) -> Corpus:
    documents: list[int] = []

    def parts() -> Iterator[Corpus]:
        for sentences in read_sentences(batches, name):
            documents.extend(sentence.document for sentence in sentences)
            yield to_corpus(sentences)

    corpus = Corpus.join(parts())
    return replace(corpus, document_starts=_changes(documents))


def _changes(documents: Sequence[int]) -> Array:
    return np.flatnonzero(np.diff([0, *documents, -1]))
