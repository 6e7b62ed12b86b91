"""EDICT and EDICT2: `食べる [たべる] /(v1,vt) (1) to eat/(2) to live on (a salary)/(P)/`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from motjuste.core.dictionary import Entry
from motjuste.core.errors import InputError
from motjuste.core.vocabulary import tidy
from motjuste.formats.glosses import without_notes

_LINE = re.compile(r"\s*([^\s/\[]+) (?:\[([^\]]*)\] )?/(.*/)?\s*")
_LEADING_NOTE = re.compile(r"\s*\(([^()]*)\)")
_TAG = re.compile(
    r"(?P<PRON>pn)|(?P<DET>adj-pn)|(?P<NOUN>n(?:-\w+)?)|(?P<ADJ>adj(?:-\w+)?)|(?P<ADV>adv(?:-to)?)"
    r"|(?P<VERB>v[1-5knrz][\w-]*|vs-\w)|(?P<INTJ>int)|(?P<CCONJ>conj)|(?P<ADP>prt)|(?P<NUM>num)"
    r"|(?P<AUX>aux[\w-]*)|exp|vs|suf|pref|ctr|unc|cop"
)
_UNCOMMON = 0.25  # the weight of a word without the mark (P)


def looks_like_edict(lines: Sequence[str]) -> bool:
    first = next((line for line in lines if line.strip()), "")
    return "\t" not in first and bool(_LINE.fullmatch(first))


def read_edict(lines: Iterable[str], name: str) -> Iterator[Entry]:
    """Later glosses of a word weigh less, and so does a word that is not marked as common."""
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("？？？"):  # the file's own header
            continue
        if not (match := _LINE.fullmatch(line)):
            raise InputError(f"{name}, line {number}: not EDICT; write 'word [reading] /gloss/'")
        spellings, readings = (without_notes(part or "").split(";") for part in match.group(1, 2))
        glosses = [g for g in (match[3] or "").split("/") if g and not g.startswith("EntL")]
        weight = 1 if "(P)" in glosses else _UNCOMMON
        pos, sense, rank = "", "", 0
        for gloss in glosses:
            while note := _LEADING_NOTE.match(gloss):
                gloss = gloss[note.end() :]
                if tag := _TAG.fullmatch(note[1].split(",")[0]):
                    pos = tag.lastgroup or ""
                elif note[1].isdigit():
                    sense = note[1]
                elif note[1] == "uk":  # usually written in kana
                    spellings = list(dict.fromkeys(spellings + readings))
            target = without_notes(gloss)
            if target := target.removeprefix("to ") if pos in ("VERB", "") else target:
                rank += 1
                for source in filter(None, map(tidy, spellings)):
                    yield Entry(source, target, pos, sense, weight / rank)
