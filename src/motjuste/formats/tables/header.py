"""Whether a row is a header, and which of its columns are the source, the target and the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from motjuste.core.language import LanguageFilter, base_language
from motjuste.formats.tables.headings import (
    ASIDE,
    SIDES,
    SOURCE,
    TARGET,
    USUAL_CODES,
    Heading,
    heading_key,
    read_heading,
)

_TERM_ROLES = ("", "term", "gloss", "synonym", *SIDES)
# An entry's third cell may well be a word such as "number" or "frame", but hardly one of these.
_TELLING_ROLES = ("pos", "sense", "weight", "status", ASIDE)


@dataclass
class Header:
    cells: Sequence[str]
    headings: Sequence[Heading]
    # The columns of each side. Those after the first hold synonyms.
    sides: dict[str, list[int]] = field(default_factory=lambda: {side: [] for side in SIDES})
    in_language: dict[int, str] = field(default_factory=dict)  # The side of a column's language.
    doubt: str = ""  # Why the columns cannot be told.
    is_foreign: bool = False  # It is a table of other languages.
    is_guess: bool = False  # A side is known only by its place.

    @property
    def names_languages(self) -> bool:
        return all(places and places[0] in self.in_language for places in self.sides.values())

    @property
    def lists_terms(self) -> bool:
        """Each row holds one term, its language and the ID of its concept, as in IATE."""
        has_sides = all(self.sides.values()) or not self.sides[SOURCE]
        return not has_sides and bool(self.having("id") and self.having("language"))

    def having(self, *roles: str) -> list[int]:
        return [n for n, heading in enumerate(self.headings) if heading.role in roles]

    def language_terms(self) -> list[int]:
        """Find the columns of terms whose headings name a language."""
        return [n for n in self.having(*_TERM_ROLES) if self.headings[n].tag]

    def unknown(self) -> list[int]:
        """The columns that have a heading which says nothing to us."""
        taken = {n for places in self.sides.values() for n in places}
        return [
            n
            for n, (cell, heading) in enumerate(zip(self.cells, self.headings, strict=True))
            if cell and n not in taken and not (heading.is_known or heading.role == "id")
        ]

    def side_of(self, place: int) -> str | None:
        """Whose status or part of speech a column gives: a side's, nobody's, or None for all."""
        if self.headings[place].tag:
            return self.in_language.get(place, "")
        term = self.term_before(place)
        return None if term is None else self.in_language.get(term, "")

    def term_before(self, place: int) -> int | None:
        """Termbases repeat the same columns after each term, and mean that term by them."""
        terms = [n for n in self.language_terms() if n < place]
        return terms[-1] if terms and self.headings.count(self.headings[place]) > 1 else None

    def quoted(self, places: Sequence[int]) -> str:
        return ", ".join(dict.fromkeys(repr(self.cells[n]) for n in places))


def read_header(cells: Sequence[str], languages: tuple[str, str]) -> Header | None:
    """A row that looks like an entry gives None."""
    header = Header(cells, [read_heading(cell, languages) for cell in cells])
    if not any(heading.is_known for heading in header.headings):
        return None
    _take_languages(header, languages)
    _take_words(header)
    if not all(header.sides.values()) and not header.lists_terms:
        if _is_foreign(header):
            header.is_foreign = True
            header.doubt = f"its header names other languages than {' and '.join(languages)}"
            header.doubt += f" ({header.quoted(header.language_terms())})"
            return header
        if not _take_unknown(header):
            return None
    _take_synonyms(header)
    return header


def _take_languages(header: Header, languages: tuple[str, str]) -> None:
    headings = header.headings
    for side, language in zip(SIDES, languages, strict=True):
        tags = LanguageFilter(language).pick(heading.tag for heading in headings if heading.tag)
        places = [
            n for n, h in enumerate(headings) if h.tag in tags and n not in header.in_language
        ]
        if side == SOURCE and languages[0] == languages[1]:
            places = places[:1]
        header.in_language |= dict.fromkeys(places, side)
        terms = [n for n in places if headings[n].role in _TERM_ROLES]
        ranks = {
            n: (headings[n].role not in ("gloss", "synonym"), headings[n].is_plain) for n in terms
        }
        header.sides[side] = best = [n for n in terms if ranks[n] == max(ranks.values())]
        if best and not headings[best[0]].is_plain:
            _doubt_rivals(header, side)
    order = sorted((n, side) for side, places in header.sides.items() for n in places)
    if len([*groupby(side for _, side in order)]) > 2:
        header.doubt = "its languages take turns, as if it were several tables side by side"


def _take_words(header: Header) -> None:
    """Sides that no language names are told by words such as "term" and "translation"."""
    headings, missing = header.headings, [side for side in SIDES if not header.sides[side]]
    worded = [n for n in header.having("term", "gloss", *SIDES) if not headings[n].tag]
    worded = [n for n in worded if headings[n].is_plain]
    # After a term and its translation, "Source" says where they were found.
    late = worded[len(missing) :]
    worded = [n for n in worded if n not in late or heading_key(header.cells[n]) != SOURCE]
    ranks = {n: (not headings[n].says_language, headings[n].role != "gloss") for n in worded}
    for side in missing:
        roles = ("term", SOURCE) if side == SOURCE else ("gloss", TARGET)
        # Beside a language, "term" and "translation" both mean the other side.
        places = [n for n in worded if headings[n].role in roles] or worded * (len(missing) == 1)
        header.sides[side] = [n for n in places if ranks[n] == max(ranks[k] for k in places)]
        _doubt_rivals(header, side)
    if len(missing) == 2 and min(map(len, header.sides.values())) > 1:
        header.doubt = "it repeats both sides, as if it were several tables side by side"


def _doubt_rivals(header: Header, side: str) -> None:
    """Columns such as "Translation 1" and "Translation 2" are no rivals."""
    places = header.sides[side]
    if len({heading_key(header.cells[n]) for n in places}) > 1:
        header.doubt = f"any of the columns {header.quoted(places)} could be the {side}"


def _is_foreign(header: Header) -> bool:
    """An entry may name a language too, but then both of its sides name the same."""
    places = [n for n in header.language_terms() if header.headings[n].is_plain]
    if all(n in header.in_language for n in places):
        return False
    codes = {base_language(header.headings[n].tag) for n in places}
    if len(codes) < 2:
        is_worded = any(header.headings[n].role in SIDES for n in places) or (
            any(header.sides.values()) and all(_is_spelled(header.cells[n]) for n in places)
        )
        return is_worded or (len({header.headings[n].tag for n in places}) > 1 and codes == {"zh"})
    # With neither of ours, "TI, IT" is more likely an entry than Tigrinya and Italian.
    is_spelled = all(_is_spelled(header.cells[n]) for n in places)
    is_capital = not any(header.cells[n].islower() for n in places)
    return bool(header.in_language) or (is_capital and (is_spelled or codes <= {*USUAL_CODES}))


def _is_spelled(language: str) -> bool:
    return len(language) > 3 and not language.islower()


def _take_unknown(header: Header) -> bool:
    """Whether the other headings show this to be a header, so that those left are the sides."""
    missing, unknown = [side for side in SIDES if not header.sides[side]], header.unknown()
    known = [n for n, heading in enumerate(header.headings) if heading.is_known]
    filled = [n for n, cell in enumerate(header.cells) if cell]
    others = [n for n in header.having("id", "language", *_TELLING_ROLES) if n in known]
    is_telling = any(
        n in filled[2:] for n in header.having(*_TELLING_ROLES) if _is_plain(header, n)
    )
    is_numbered = filled[0] in header.having("id")
    if len(filled) < 3:
        return len(filled) == 2 and len(missing) == 1 and _take_other(header, missing[0], filled)
    if not (is_telling or is_numbered or (header.in_language and others)):
        return False
    # Small letters are those of an entry with a note, such as "banc, bench, not in UK".
    is_small = len(missing) == 2 and all(header.cells[n].islower() for n in filled[:2])
    if is_small and header.cells[filled[0]] != "id" and not header.having("pos", "sense", "weight"):
        return False
    if len(unknown) > len(missing) and unknown[: len(missing)] == filled[2 - len(missing) : 2]:
        unknown = unknown[: len(missing)] if header.having("pos", "sense", "weight") else unknown
    if not unknown and missing == [TARGET]:  # As in "Word, Part of speech, Definition".
        unknown = [n for n in known if heading_key(header.cells[n]) == "definition"]
    if len(unknown) == len(missing):
        header.sides |= {side: [n] for side, n in zip(missing, unknown, strict=True)}
    else:
        header.doubt = f"its header does not say which column is the {' or the '.join(missing)}"
    header.is_guess = True
    return True


def _take_other(header: Header, side: str, filled: list[int]) -> bool:
    """Of two columns, one is named: "French, Our choice" or "Word, Definition"."""
    named, *more = header.sides[TARGET if side == SOURCE else SOURCE]
    other = filled[named == filled[0]]
    is_language = named in header.in_language and _is_spelled(header.cells[named])
    is_header = is_language or heading_key(header.cells[other]) == "definition"
    if more or not (is_header and header.headings[named].is_plain) or header.cells[other].islower():
        return False
    if other != filled[SIDES.index(side)]:
        header.doubt = f"{header.cells[named]!r} could be a word, or the language of its column"
    header.sides[side], header.is_guess = [other], True
    return True


def _is_plain(header: Header, place: int) -> bool:
    """A heading is short, unlike a note that happens to hold a word such as "usage"."""
    return header.headings[place].is_plain and len(header.cells[place].split()) <= 3


def _take_synonyms(header: Header) -> None:
    """A column of synonyms belongs to its language, or else to the term just before it."""
    for place in header.having("synonym"):
        heading = header.headings[place]
        for side, places in header.sides.items():
            is_ours = header.in_language.get(place) == side if heading.tag else place - 1 in places
            if is_ours and heading.is_plain and place not in places:
                places.append(place)


def joined_headers(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Join two rows. A cell of the upper row also stands over the empty ones to its right."""
    joined, above = [], ""
    for place in range(max(len(upper), len(lower))):
        top, bottom = ("".join(row[place : place + 1]) for row in (upper, lower))
        above = top or above
        joined.append(" ".join(dict.fromkeys(filter(None, (above, bottom)))) if bottom else top)
    return joined
