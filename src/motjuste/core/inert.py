"""Text that is safe to show, or to write as XML."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
# XML cannot hold these at all, not even escaped.
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def inert(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def xml_safe(text: str) -> str:
    return NOT_IN_XML.sub("\ufffd", text)
