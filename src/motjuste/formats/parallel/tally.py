"""What was taken from a file of pairs and what was left out, for the line that reports it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from motjuste.core.errors import InputError
from motjuste.core.language import LanguageFilter
from motjuste.core.vocabulary import is_word
from motjuste.formats.files.summary import Summary
from motjuste.formats.parallel.segments import Pair, plain_pair

Filters = tuple[LanguageFilter, LanguageFilter]

_LONGEST_TRUE_COPY = 3  # Words. A name may be the same in both languages, but no sentence is.


@dataclass
class Tally(Summary):
    faults: dict[str, None] = field(default_factory=dict)  # What the user should know of or mend.
    is_damaged: bool = False

    def accept(self, source: str, target: str, *, is_confirmed: bool = False) -> Iterator[Pair]:
        """The plain text of a unit, if it is a translation."""
        pair = plain_pair(source, target)
        if not (source.strip() and target.strip()):
            self.leave_out("with no translation")
        elif not all(map(is_word, pair)):
            self.leave_out("with no words")
        elif pair[0] == pair[1] and (not is_confirmed or len(pair[0].split()) > _LONGEST_TRUE_COPY):
            self.leave_out("with a copy for a translation")
        else:
            self.keep(*pair)
            yield pair

    def reject(self, cause: str, line: int | None) -> None:
        """Leave out a unit that is damaged, which is always worth a warning."""
        self.leave_out(cause, line)
        self.is_damaged = True

    def nothing_read(self, remedy: str) -> InputError:
        return InputError(f"{self}; {remedy}")

    @property
    def needs_attention(self) -> bool:
        return self.is_damaged or bool(self.faults)

    def __str__(self) -> str:
        return "; ".join([super().__str__(), *self.faults])
