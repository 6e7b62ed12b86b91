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
class Section:
    """A title, some named facts, and tables whose columns stand side by side."""

    title: str
    facts: dict[str, str] = field(default_factory=dict)
    tables: dict[str, list[Column]] = field(default_factory=dict)


Report = list[Section]
