"""Limits on input, far above real use. docs/reference/formats.md states them."""

LONGEST_LINE = 10_000_000  # characters
LARGEST_DOCUMENT = 500_000_000  # bytes, of one that is read whole, such as an EPUB
# A page is parsed whole, and each of these takes a kilobyte or two.
MOST_ELEMENTS, MOST_MARKDOWN_LINES = 2_000_000, 1_000_000
MOST_TOKENS = 2_000_000_000  # of one language in a training; their places are 32-bit integers
MOST_CANDIDATES = 5_000  # of one word
DEEPEST_JSON = 100  # libxml2 has its own limit for XML, of 256
# Compressed input is refused once it has grown past both.
MOST_GROWTH, LEAST_SUSPECT_SIZE = 200, 64_000_000
