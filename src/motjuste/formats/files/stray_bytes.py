"""UTF-8 with a few bytes that are not, for readers that can leave out the units that hold them."""

import codecs
import re
from collections.abc import Iterator

from motjuste.formats.files.text import Opened

STRAY_BYTE = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\0-\x7f]")
_MOST_STRAY = 0.25  # Of the characters beyond ASCII. More show another encoding.


def with_stray_bytes(file: Opened) -> Iterator[str] | None:
    """The text, in which each stray byte is a surrogate; or None unless it begins as UTF-8."""
    start = file.start[: 1 << 16].decode(errors="surrogateescape")
    is_wide = "\0" in start[:20]
    stray, special = len(STRAY_BYTE.findall(start)), len(_BEYOND_ASCII.findall(start))
    if is_wide or not special or stray > _MOST_STRAY * special or (stray and file.encoding):
        return None
    return codecs.iterdecode(file.blocks(), "utf-8-sig", "surrogateescape")
