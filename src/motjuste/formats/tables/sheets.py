"""What the title and the look of a sheet say: that it is a cover, or which languages it has."""

import logging
import re
from collections.abc import Sequence

from motjuste.core.language import same_language
from motjuste.formats.tables.headings import heading_key, read_heading
from motjuste.formats.tables.rows import width_of
from motjuste.formats.tables.workbook import Row

log = logging.getLogger(__name__)

_COVER_TITLE = re.compile(
    r"\b(?:cover|read ?me|about|info|information|instructions|legend|changelog|change log|history|"
    r"revisions|metadata|contents|couverture|lisez ?moi|legende|deckblatt|hinweise|portada)\b"
)
_LABEL = re.compile(
    r"(?:client|customer|project|projet|projekt|kunde|author|auteur|autor|owner|date|datum|version|"
    r"title|titre|contact|status|languages?|domain|(?:last )?(?:updated|modified|created|prepared)"
    r"(?: by| on)?|(?:source|target) language)"
)
_MOST_COVER_ROWS = 40


def sheet_title(name: str) -> str:
    """The title is empty unless the table is one of several sheets."""
    found = re.search(r", sheet (['\"])(.*)\1$", name)
    return found[2] if found else ""


def is_label(cells: Sequence[str]) -> bool:
    """Whether a row is like "Client: Acme". The entry "client, customer" has no capital."""
    first, *rest = [*filter(None, cells)] or [""]
    if first.endswith(":"):
        return not any(cell.endswith(":") for cell in rest)
    return len(rest) == 1 and first[0].isupper() and bool(_LABEL.fullmatch(heading_key(first)))


def is_cover(name: str, rows: Sequence[Row]) -> bool:
    """This is asked only of a sheet that has no header."""
    if not (title := sheet_title(name)) or len(rows) > _MOST_COVER_ROWS:
        return False
    wide = [cells for _, cells in rows if width_of(cells) > 1]
    is_labelled = 2 * sum(map(is_label, wide)) >= len(wide)
    return is_labelled or bool(_COVER_TITLE.search(heading_key(title)))


def title_sides(name: str, languages: tuple[str, str]) -> list[int | None]:
    """For a title such as "EN-FR", which of our languages each is; for any other, nothing."""
    words = re.findall(r"[^\W\d_]+", sheet_title(name))
    tags = [tag for word in words if (tag := read_heading(word, languages).tag)]
    sides = [next((n for n in (0, 1) if same_language(tag, languages[n])), None) for tag in tags]
    return sides if len(tags) == 2 and tags[0].lower() != tags[1].lower() else []


def leave_sheet_out(name: str, cause: str) -> None:
    log.warning("%s is not used: %s", name, cause)
