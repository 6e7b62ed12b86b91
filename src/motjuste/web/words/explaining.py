"""One word in its sentence: its choice, its entry, and what each method says of it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motjuste.core.choice import Choice
from motjuste.core.errors import UsageError
from motjuste.core.glosses import is_doubtful, shown_translation
from motjuste.core.record import MarkedWord, Record
from motjuste.core.vocabulary import is_word
from motjuste.formats.documents.jsonl import answered
from motjuste.lookup import LookUp
from motjuste.model.contents import Contents
from motjuste.plain_reasons import PlainReasons
from motjuste.resources.corpus import Corpus
from motjuste.resources.dictionary import same_class
from motjuste.selection import output
from motjuste.selection.batches import Batch
from motjuste.selection.content import is_content
from motjuste.selection.overrides import Overrides
from motjuste.selection.selector import Selector, analyse_records
from motjuste.web.words.entries import bare_entry, entries_of

Json = dict[str, Any]

_BRIEF = 4  # So many translations are offered for a reading that no dictionary describes.


def explain(
    contents: Contents,
    look_up: LookUp,
    overrides: Overrides | None,
    sentences: Sequence[str],
    span: tuple[int, int],
    translation: str | None = None,
) -> Json:
    """The word stands in the last of the sentences."""
    (start, end), sentence = span, sentences[-1]
    if not 0 <= start < end <= len(sentence):
        raise UsageError(
            "start and end mark nothing in the last sentence; count code points from 0"
        )
    records = [Record(line, "1", ()) for line in sentences[:-1]]
    records.append(Record(sentence, "1", translation=translation))
    text = analyse_records(contents, records)

    def choice_by(mark: MarkedWord, **settings: Any) -> Choice:
        selector = Selector(contents, explain=True, words="all", **settings)
        return _choice(selector, Batch(records, text), mark)

    def as_json(choice: Choice) -> Json:
        word: Json = answered(records[-1], [choice], explain=True)["words"][0]
        return word

    chosen = choice_by(MarkedWord(start, end), overrides=overrides)
    # Every method is asked about the same word, even one that would not read it as a whole.
    same = MarkedWord(chosen.start, chosen.end, chosen.lemma, parts=chosen.parts)
    usable = [
        m for m in contents.methods if text.heads is not None or not contents.method(m).needs_parse
    ]
    entry, others = _entries(contents, look_up, chosen)
    if not entry["senses"]:
        entry["headword"] = output.entries_of(contents).headword(sentence, chosen)
    reasons = PlainReasons(contents)
    why = reasons.of(chosen, Batch(records, text), len(records) - 1)
    return {
        "word": as_json(chosen),
        "gloss": shown_translation(chosen),
        "is_doubtful": is_doubtful(chosen),
        "entry": entry,
        "other_entries": others,
        "methods": {m: as_json(choice_by(same, method=m)) for m in reversed(usable)},
        "near": _near(contents, text, chosen.parts or [span], end),
        "usual": reasons.usual(chosen.lemma),
        "why": [piece._asdict() for piece in why],
    }


def _choice(selector: Selector, batch: Batch, mark: MarkedWord) -> Choice:
    """Look among the words of the page first, since marks would hide their context."""
    passage, found = selector.read(batch)
    runs_of = (parts or [tuple(span)] for span, parts in zip(found.spans, found.parts, strict=True))
    is_it = np.array([(mark.start, mark.end) in runs for runs in runs_of], bool)
    for choice in selector.select_found(batch, passage, found.take(is_it))[-1]:
        if mark.lemma in (None, choice.lemma, *(lemma for lemma, _ in choice.other_readings)):
            return choice
    marked = [*batch.records[:-1], replace(batch.records[-1], words=[mark])]
    return selector.select(Batch(marked, batch.analysis))[-1][0]


def _entries(contents: Contents, look_up: LookUp, choice: Choice) -> tuple[Json, list[Json]]:
    """Give the entry of the word as it is read here, and those of its other readings."""
    pos, key = choice.pos or "", contents.knowledge.source.key(choice.word)
    own, inflected = (entries_of(contents, choice.lemma, form) for form in ("", key))
    tags = {tag for lemma, tag in choice.other_readings if lemma == choice.lemma}
    suited = [entry for entry in own if same_class(entry["pos"], pos)]
    rivals = [e for e in own if e not in suited and (e in inflected or e["pos"] in tags)]
    entries = [*suited, *rivals, *_other_lemmas(contents, look_up, choice)]
    # The reader may have picked a sense of a reading that the model had ruled out.
    giving = (e for e in entries if any(choice.translation in s["glosses"] for s in e["senses"]))
    chosen = next(giving, (suited or own or [bare_entry(choice.lemma, pos)])[0])
    return chosen, [entry for entry in entries if entry != chosen]


def _other_lemmas(contents: Contents, look_up: LookUp, choice: Choice) -> Iterator[Json]:
    tags, key = dict(reversed(choice.other_readings)), contents.knowledge.source.key(choice.word)
    forms = [] if choice.parts else look_up.lemmas(choice.word, as_written=True)
    for lemma in dict.fromkeys([*(lemma for lemma, _ in choice.other_readings), *forms]):
        if lemma == choice.lemma:
            continue
        if entries := entries_of(contents, lemma, key) or entries_of(contents, lemma):
            yield from entries
        elif look_up.has(lemma) and (lemma != key or lemma in forms):
            shares = look_up.translations(lemma)[:_BRIEF]
            yield bare_entry(lemma, tags.get(lemma, "")) | {"translations": shares}


def _near(
    contents: Contents, text: Corpus, runs: Sequence[tuple[int, int]], end: int
) -> list[Json]:
    """List the other words of the last sentence, with the nearest first."""
    assert text.spans is not None
    near: dict[str, Json] = {}
    tokens = np.arange(*text.line_starts[-2:])
    for token in tokens[np.argsort(abs(text.spans[tokens, 0] - end), kind="stable")].tolist():
        reading, (low, high) = text.reading(token), text.spans[token].tolist()
        if is_word(reading.lemma) and all(high <= first or last <= low for first, last in runs):
            place = {"lemma": reading.lemma, "start": low, "end": high}
            near.setdefault(
                reading.lemma, place | {"is_content": is_content(contents.knowledge, reading)}
            )
    return [*near.values()]
