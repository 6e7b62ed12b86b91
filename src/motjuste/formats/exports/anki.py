"""Cards for Anki: each word once, with the senses met, their sentences and its entry on the back.

There are two fields, since the note type that every collection has holds no more.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from motjuste.core.choice import Choice
from motjuste.core.glosses import is_left_as_written, short_gloss
from motjuste.core.inert import inert
from motjuste.core.record import Record
from motjuste.formats.exports.entries import Entries, ShortEntry, sense_lines

log = logging.getLogger(__name__)

# By default, Anki would overwrite any note of the reader's that has the same front.
_HEAD = "#separator:tab\n#html:true\n#if matches:keep current\n#columns:Front\tBack\n"
# Anki would take these for sounds, formulas, clozes or comments, and a spreadsheet for a formula.
_SPECIAL = re.compile(r'[\[\\{"]|\A[#=+@-]')


class _Use(NamedTuple):
    text: str
    choice: Choice
    entry: ShortEntry

    @property
    def sureness(self) -> float:
        return self.choice.confidence or self.choice.probability or 0


def format_cards(
    rows: Iterable[tuple[Record, Sequence[Choice]]], entries: Entries
) -> Iterator[str]:
    """Words and senses come in the text's order. A sense has the sentence in which it is surest."""
    cards, unglossed = defaultdict[str, dict[object, _Use]](dict), set[str]()
    for record, choices in rows:
        for choice in choices:
            if short_gloss(choice):
                use = _Use(record.text, choice, entry := entries.of(record.text, choice))
                senses = cards[entry.headword]
                if use.sureness > senses.setdefault(entry.key, use).sureness:
                    senses[entry.key] = use
            elif not is_left_as_written(record.text, choice, entries.language):
                unglossed.add(entries.headword(record.text, choice))
    yield _HEAD
    for front, senses in cards.items():
        yield f"{_text(front)}\t{_back([*senses.values()])}\n"
    if missing := sorted(unglossed - cards.keys()):
        log.info("%s words have no gloss and so no card, such as “%s”", len(missing), missing[0])


def _back(uses: Sequence[_Use]) -> str:
    parts = [f"{_text(short_gloss(u.choice))}<br><br>{_sentence(u.text, u.choice)}" for u in uses]
    # A word that was met as a noun and as a verb has an entry for each.
    by_grammar = defaultdict[str, list[ShortEntry]](list)
    for use in uses:
        by_grammar[use.entry.grammar].append(use.entry)
    glosses = {use.choice.translation for use in uses}
    for grammar, met in by_grammar.items():
        senses = dict.fromkeys([*(entry.chosen for entry in met), *met[0].senses])
        if grammar or not glosses.issuperset(sense.lstrip("~") for sense in senses):
            lines = sense_lines(senses, {entry.chosen for entry in met}, _text)
            parts.append("<br>".join([*[f"<i>{_text(grammar)}</i>"] * bool(grammar), *lines]))
    return "<hr>".join(parts)


def _sentence(text: str, choice: Choice) -> str:
    pieces, done = list[str](), 0
    for start, end in choice.parts or [(choice.start, choice.end)]:
        pieces += _text(text[done:start]), f"<b>{_text(text[start:end])}</b>"
        done = end
    return "".join([*pieces, _text(text[done:])])


def _text(text: str) -> str:
    return _SPECIAL.sub(lambda sign: f"&#{ord(sign[0])};", escape(inert(text), quote=False))
