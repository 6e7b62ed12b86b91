"""The rows of a table that pair our two languages, with a count of those that do not."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from motjuste.core.errors import InputError
from motjuste.core.language import same_language
from motjuste.formats.files.remedies import remedies
from motjuste.formats.files.summary import Summary
from motjuste.formats.tables.columns import Arrangement
from motjuste.formats.tables.header import Header
from motjuste.formats.tables.headings import SIDES, SOURCE, TARGET, heading_key, language_in
from motjuste.formats.tables.rows import cell_at
from motjuste.formats.tables.sheets import is_cover, title_sides
from motjuste.formats.tables.workbook import Row

NO_SOURCE, NO_TARGET = "with no source", "with no translation"
_FOREIGN, REJECTED = "in other languages", "marked as not to be used"
_BAD_STATUS = re.compile(
    r"\b(?:forbidden|deprecated|superseded|obsolete|rejected|banned|prohibited|non ?term|"
    r"not ?recommended|do not use|interdit|deconseille|rejete|a eviter|verboten|abgelehnt|"
    r"veraltet|prohibido|rechazado|obsoleto)"
)
_YES = ("true", "yes", "y", "x", "1", "oui", "ja")
_FORMULA_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#ERROR!", "#DIV/0!")

Forbid = Callable[[str, str], None]  # It takes a term and a translation that must not be used.


class PairedRow(NamedTuple):
    line: int
    sources: list[str]
    targets: list[str]
    cells: Sequence[str]


def why_unused(table: Arrangement, languages: tuple[str, str]) -> str:
    """Why one of several sheets is no table of our languages; empty if it may be one."""
    header = table.header
    if not table.is_given and header and header.is_foreign:
        return header.doubt
    if header and (header.names_languages or header.lists_terms):
        return ""
    if None in title_sides(table.name, languages) and not table.is_given:
        return f"its title names other languages than {' and '.join(languages)}"
    if (header is None or header.is_guess) and is_cover(table.name, table.body):
        return "it looks like a cover or notes; if it is not, head its columns with their languages"
    return ""


def paired_rows(
    table: Arrangement, languages: tuple[str, str], summary: Summary, forbid: Forbid | None = None
) -> Iterator[PairedRow]:
    """The caller counts those that it keeps. Rows that lack a side come too, already counted."""
    header = None if table.is_given else table.header
    for line in () if table.header else table.title_lines:
        summary.leave_out("taken for a title", line)
    if header and header.lists_terms:
        yield from _concepts(table, header, languages, summary, forbid)
        return
    is_named = table.is_given or (header and header.in_language)
    if not is_named and title_sides(table.name, languages) == [1, 0]:
        table.places |= {SOURCE: table.places[TARGET], TARGET: table.places[SOURCE]}
    _refuse_what_is_no_text(table, languages)
    width = len(header.cells) if header else 0
    statuses = status_columns(header, table.places) if header else {}
    stating = _language_columns(header) if header else {}
    summary.taken = table.describe(status=statuses, language=stating.values())
    for line, cells in table.body:
        if header and cells == header.cells:  # A long list may repeat its header.
            continue
        if width and any(cells[width:]):
            raise InputError(
                f"{table.name}, line {line}: more cells than columns; "
                f"quote a cell that holds the separator, or {remedies().columns}"
            )
        filled = [[n for n in table.places[side] if _text(cells, n)] for side in SIDES]
        barred = barred_columns(header, statuses, cells)
        sources, targets = ([cells[n] for n in side if n not in barred] for side in filled)
        stated = {role: _side(cell_at(cells, n), languages) for role, n in stating.items()}
        refused = [cells[n] for n in filled[1] if n in barred]
        if forbid and refused and _FOREIGN not in stated.values():
            for source, target in product((cells[n] for n in filled[0]), refused):
                forbid(source, target)
                summary.read += not targets
            if not targets and filled[0]:
                continue
        if _FOREIGN in stated.values():
            summary.leave_out(_FOREIGN, line)
        elif not all(filled):
            summary.leave_out(NO_TARGET if filled[0] else NO_SOURCE, line)
            yield PairedRow(line, sources, targets, cells)
        elif not (sources and targets):
            summary.leave_out(REJECTED, line)
        elif stated.get(SOURCE) == TARGET or stated.get(TARGET) == SOURCE:
            yield PairedRow(line, targets, sources, cells)
        else:
            yield PairedRow(line, sources, targets, cells)


def _text(cells: Sequence[str], place: int) -> str:
    return "" if (cell := cell_at(cells, place)) in _FORMULA_ERRORS else cell


def _side(cell: str, languages: tuple[str, str]) -> str:
    """The side whose language a cell names. It is empty if the cell names no language."""
    if not (tag := language_in(cell, languages)):
        return ""
    sides = (side for side, code in zip(SIDES, languages, strict=True) if same_language(tag, code))
    return next(sides, _FOREIGN)


def _refuse_what_is_no_text(table: Arrangement, languages: tuple[str, str]) -> None:
    """A side that holds only numbers, or one language's name, is not what its heading seemed."""
    sample = [cells for _, cells in table.body[:50]]
    if table.is_given or len(sample) < 2 or max(map(len, sample)) < 3:
        return
    for side in SIDES:
        place = table.places[side][0]
        cells = [cell for row in sample if (cell := cell_at(row, place))]
        is_numbers = all(re.fullmatch(r"[A-Za-z]{0,5}[-_.#]?\d[\d.,-]*", cell) for cell in cells)
        is_language = len({*cells}) == 1 and _side(cells[0], languages) in SIDES
        if len(cells) > 1 and (is_numbers or is_language):
            held = "numbers" if is_numbers else "a language"
            raise InputError(
                f"{table.name}: column {place + 1} holds {held}, so it cannot be the {side}; "
                + remedies().columns
            )


def _language_columns(header: Header) -> dict[str, int]:
    """Find the columns that name each row's languages. They count only if the header names none."""
    taken = {n for places in header.sides.values() for n in places}
    return {
        heading.role: n
        for n, heading in enumerate(header.headings)
        if (heading.says_language or heading.role == "language")
        and n not in taken
        and not (heading.tag or header.names_languages)
    }


def status_columns(header: Header, places: Mapping[str, Sequence[int]]) -> dict[int, list[int]]:
    """Map each column of statuses to the terms' columns in `places` that it speaks of, if any."""
    found, used = {}, {n for side in SIDES for n in places[side]}
    for place in header.having("status", "forbidden"):
        side, term = header.side_of(place), header.term_before(place)
        whole = header.sides.get(side, []) if side is not None else header.sides[TARGET]
        if terms := [n for n in (whole if term is None else [term]) if n in used]:
            found[place] = terms
    return found


def barred_columns(
    header: Header | None, statuses: Mapping[int, Sequence[int]], cells: Sequence[str]
) -> set[int]:
    """Give the columns of those terms of a row that their statuses forbid."""
    return {n for at, terms in statuses.items() if _bars(header, cells, at) for n in terms}


def _bars(header: Header | None, cells: Sequence[str], place: int) -> bool:
    cell = cell_at(cells, place)
    if header and header.headings[place].role == "forbidden":
        return cell.lower() in _YES
    return bool(cell and _BAD_STATUS.search(heading_key(cell)))


def _concepts(
    table: Arrangement,
    header: Header,
    languages: tuple[str, str],
    summary: Summary,
    forbid: Forbid | None,
) -> Iterator[PairedRow]:
    """Each term of the source language, with the target terms that share its ID."""
    concept, language = header.having("id")[0], header.having("language")[0]
    term, statuses = header.sides[SOURCE][0], header.having("status", "forbidden")
    summary.taken = "terms {!r}, in the language {!r}, paired by {!r}".format(
        *(header.cells[n] for n in (term, language, concept))
    )
    if statuses:
        summary.taken += f", status {header.quoted(statuses)}"
    found: dict[str, dict[str, list[Row]]] = {}
    refused: list[tuple[str, str]] = []
    for line, cells in table.body:
        side = _side(cell_at(cells, language), languages)
        if side not in SIDES:
            summary.leave_out(_FOREIGN, line)
        elif not (cell_at(cells, concept) and _text(cells, term)):
            summary.leave_out("with no term or no ID", line)
        elif any(_bars(header, cells, n) for n in statuses):
            if forbid and side == TARGET:
                refused.append((cells[concept], cells[term]))
            else:
                summary.leave_out(REJECTED, line)
        else:
            found.setdefault(cells[concept], defaultdict(list))[side].append((line, cells))
    if forbid:
        for name, target in refused:
            for _, cells in found.get(name, {}).get(SOURCE, ()):
                forbid(cells[term], target)
    for rows in found.values():
        if not (rows[SOURCE] and rows[TARGET]):
            for line, _ in rows[SOURCE] or rows[TARGET]:
                summary.leave_out(NO_TARGET if rows[SOURCE] else NO_SOURCE, line)
            continue
        summary.read += len(rows[TARGET])
        for line, cells in rows[SOURCE]:
            yield PairedRow(line, [cells[term]], [row[term] for _, row in rows[TARGET]], cells)


def report(table: Arrangement, summary: Summary, *, warn: bool = False) -> None:
    """It is a warning if a row lacks a side, or if a column that we do not know is passed over."""
    header = None if table.is_given else table.header
    is_unsure = bool(header and (header.unknown() or header.is_guess))
    is_titled = bool(table.title_lines) and not table.header
    is_lacking = NO_SOURCE in summary.left_out or NO_TARGET in summary.left_out
    summary.report(warn=warn or is_unsure or is_titled or is_lacking)
