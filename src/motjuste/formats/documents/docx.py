"""A Word document's paragraphs as they would be printed, and then its notes.

It is read as a stream, so that the first page of a long one comes at once. It is parsed with lxml
because the libraries for Word read a whole file before they give a line.
"""

import logging
import posixpath
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from motjuste.core.errors import InputError
from motjuste.core.limits import LEAST_SUSPECT_SIZE
from motjuste.formats.documents.blocks import Block
from motjuste.formats.documents.html_text import report_left_out
from motjuste.formats.documents.word.chunks import read_chunk
from motjuste.formats.documents.word.paragraphs import Import, Omission, read_paragraphs
from motjuste.formats.documents.word.parts import Parts, Relationship
from motjuste.formats.documents.word.styles import Style, read_styles
from motjuste.formats.files.access import ZIP
from motjuste.formats.files.packages import Package
from motjuste.formats.files.xml import root_name

log = logging.getLogger(__name__)

_UNREAD_PARTS = {
    "header": "headers",
    "footer": "footers",
    "comments": "comments",
    "chart": "charts",
}
_DEEPEST_IMPORT = 8
_LEAST_COST = 2_000  # bytes that an import counts for, since even an empty one takes time
_MOST_NAMED = 8  # omissions in the message


def main_part(package: Package) -> str | None:
    """Name the member that has the text, if the package is a Word document."""
    for kind, target in Parts(package).relationships().values():
        if kind != "officeDocument":
            continue
        # Workbooks and slides have the same relationship, to a part with another root.
        if target.startswith("word/") or (
            target in package.members and root_name(package.open(target).rough_start) == "document"
        ):
            return target
    return None


def read_docx(package: Package, part: str) -> Iterator[Block]:
    reader = _Reader(package)
    yield from reader.document(package, part, 0)
    if omissions := sorted(reader.omissions, key=lambda omission: not omission.may_be_prose):
        named = ", ".join(omission.what for omission in omissions[:_MOST_NAMED])
        level = logging.WARNING if omissions[0].may_be_prose else logging.INFO
        more = " and more" * (len(omissions) > _MOST_NAMED)
        log.log(level, "%s: left out %s%s", package.name, named, more)
    report_left_out(f"the HTML that {package.name} imports", reader.left_out_of_html)


class _Reader:
    """It reads a document with all that it imports, and notes what is left out."""

    def __init__(self, package: Package) -> None:
        self.omissions: dict[Omission, None] = {}
        self.left_out_of_html = Counter[str]()
        self._name, self._allowance = package.name, LEAST_SUSPECT_SIZE + _size(package)

    def document(self, package: Package, main: str, depth: int) -> Iterator[Block]:
        parts = Parts(package)
        related = dict(parts.relationships(main).values())

        def part(kind: str) -> str | None:
            usual = posixpath.join(posixpath.dirname(main), f"{kind}.xml")
            return parts.find(related.get(kind, usual))

        styles = read_styles(package.open(member)) if (member := part("styles")) else {}
        for section, member in enumerate(filter(None, [main, part("footnotes"), part("endnotes")])):
            for block in self._part(parts, member, styles, depth):
                yield block._replace(section=0 if depth else section)
        for kind, what in _UNREAD_PARTS.items():
            if kind in related:
                self.omissions[Omission(what)] = None

    def _part(
        self, parts: Parts, member: str, styles: Mapping[str, Style], depth: int
    ) -> Iterator[Block]:
        for item in read_paragraphs(parts.package.open(member), styles):
            if isinstance(item, Block):
                yield item
            elif isinstance(item, Import):
                link = parts.relationships(member).get(item.relationship)
                yield from self._imported(parts, link, depth + 1)
            else:
                self.omissions[item] = None

    def _imported(self, parts: Parts, link: Relationship | None, depth: int) -> Iterable[Block]:
        if link is None or link.target not in parts.package.members:
            self.omissions[Omission("an imported part that the file lacks", True)] = None
            return ()
        self._spend(parts.package.members[link.target].file_size, depth)
        if link.kind == "diagramData":
            return self._part(parts, link.target, {}, depth)
        file = parts.package.open(link.target)
        if file.start.startswith(ZIP):
            self._spend(_size(package := Package(file)), depth)
            if main := main_part(package):
                return self.document(package, main, depth)
        else:
            blocks = read_chunk(file, parts.content_type(link.target), self.left_out_of_html)
            if blocks is not None:
                return blocks
        what = f"the imported {link.target} (to convert it, save the document again in Word)"
        self.omissions[Omission(what, True)] = None
        return ()

    def _spend(self, size: int, depth: int) -> None:
        """A small file could otherwise import one part over and over, or archives in archives."""
        self._allowance -= max(size, _LEAST_COST)
        if self._allowance < 0 or depth > _DEEPEST_IMPORT:
            raise InputError(
                f"{self._name} imports far more than it holds, or too deeply; if it is sound, open "
                "it in Word and save it again"
            )


def _size(package: Package) -> int:
    return sum(member.file_size for member in package.members.values())
