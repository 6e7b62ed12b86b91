"""Text that is safe to show."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def inert(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)
