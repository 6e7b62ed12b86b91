"""Running text that was wrapped at a width, and how its lines join again."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from motjuste.core.limits import LONGEST_LINE

_ENDS_SENTENCE = re.compile(r"[.!?…:。！？।؟][\s\"'”’»)\]」』]*$")
_WIDTHS = range(20, 201)
_FULL = 0.8  # of the width; ragged wrapping leaves some room
_SAMPLE = 500  # lines


def wrapping_width(lines: Sequence[str]) -> int | None:
    """If most line breaks fall inside a sentence, and where the next word would not have fitted."""
    sample = [line.rstrip() for line in lines[:_SAMPLE]]
    breaks = [(line, after.lstrip()) for line, after in pairwise(sample) if line and after]
    if not breaks or not any(map(_ENDS_SENTENCE.search, sample)):
        return None
    lengths = sorted(len(line) for line, _ in breaks)
    width = lengths[len(lengths) * 9 // 10]
    forced = [
        after
        for line, after in breaks
        if _is_full(line, after, width) and not _ENDS_SENTENCE.search(line[-10:])
    ]
    continued = sum(not after[0].isupper() for after in forced)
    is_wrapped = width in _WIDTHS and 2 * len(forced) >= len(breaks) and 3 * continued > len(forced)
    return width if is_wrapped else None


def _is_full(line: str, after: str, width: int) -> bool:
    next_word = after[:1] if _has_no_spaces(after[0]) else after[:width].split()[0]
    return len(line) + 1 + len(next_word) > _FULL * width


def _has_no_spaces(letter: str) -> bool:
    return "\u3000" <= letter <= "\u9fff" or "\uff00" <= letter <= "\uff9f"


def _continues(line: str, after: str, width: int) -> bool:
    """A short line is a heading or ends its paragraph."""
    return bool(line.strip() and after.strip()) and _is_full(line.rstrip(), after.lstrip(), width)


def _width(lines: Sequence[str], wrapped: bool | None) -> int | None:
    return None if wrapped is False else wrapping_width(lines) or (1 if wrapped else None)


def unwrapped(batches: Iterable[Sequence[str]], wrapped: bool | None) -> Iterator[Sequence[str]]:
    """A line for each paragraph. Unless `wrapped` says, the first batch shows whether to join."""
    remaining = iter(batches)
    first = next(remaining, [])
    width, last, size = _width(first, wrapped), "", 0
    if width is None:
        yield from chain([first], remaining)
        return
    held: list[str] = []
    for lines in chain([first], remaining):
        done = []
        for line in lines:
            if held and not (_continues(last, line, width) and size < LONGEST_LINE):
                done.append("".join(held))
                held, size = [], 0
            if line.strip():
                held += [_joint(held[-1], line.lstrip()) if held else "", line.strip()]
            else:
                done.append("")
            last, size = line, size + len(line)
        yield done
    yield ["".join(held)] if held else []


def _joint(line: str, after: str) -> str:
    is_hyphenated = line.endswith(("-", "\u00ad")) and line[-2:-1].isalpha()
    return "" if is_hyphenated or (_has_no_spaces(line[-1]) and _has_no_spaces(after[0])) else " "


def with_soft_breaks_as_spaces(text: str) -> str:
    """The same length, so that offsets hold for both."""
    ending = "\n" if "\n" in text else "\r"
    lines = text.split(ending)
    if (width := wrapping_width(lines)) is None:
        return text
    joints = (" " if _continues(*pair, width) else ending for pair in pairwise(lines))
    return "".join(chain.from_iterable(zip(lines, chain(joints, [""]), strict=True))).replace(
        "\r ", "  "
    )
