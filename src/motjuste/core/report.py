"""Facts laid out for a person, in a form that a terminal, a page or JSON can show."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Column:
    heading: str
    rows: list[tuple[str, float | None]]  # a word, and its share or probability

    @classmethod
    def of(cls, heading: str, cells: list[str]) -> "Column":
        return cls(heading, [(cell, None) for cell in cells])


@dataclass(frozen=True)
class Marked:
    before: str
    word: str
    after: str


@dataclass(frozen=True)
class Quotation:
    source: Marked | None
    target: Marked


@dataclass(frozen=True)
class Section:
    """A title, some named facts, and tables whose columns stand side by side."""

    title: str
    facts: dict[str, str] = field(default_factory=dict)
    tables: dict[str, list[Column]] = field(default_factory=dict)
    plot: list[list[tuple[int, int]]] = field(default_factory=list)  # points for each table row
    quotations: dict[str, list[Quotation]] = field(default_factory=dict)  # under headings


Report = list[Section]
