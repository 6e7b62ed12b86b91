"""Find the links and the mentions of pages that lead nowhere."""

import re
from urllib.parse import unquote, urlsplit

from manual_pages import anchors, links

_MENTION = re.compile(rb"\bdocs/[\w/-]+\.md(?:#[\w-]+)?")


def _leads_somewhere(link, folder, page=None):
    path, _, anchor = map(unquote, link.partition("#"))
    target = folder / path if path else page
    if not target.exists():
        return False
    return not anchor or target.suffix != ".md" or anchor in anchors(target)


def broken_links(page):
    relative = (link for link in links(page) if not urlsplit(link).scheme)
    return [link for link in relative if not _leads_somewhere(link, page.parent, page)]


def broken_mentions(root, folder):
    files = (p for p in (root / folder).rglob("*") if p.is_file() and "__pycache__" not in p.parts)
    return [
        f"{path.relative_to(root)}: {mention}"
        for path in sorted(files)
        for mention in map(bytes.decode, _MENTION.findall(path.read_bytes()))
        if not _leads_somewhere(mention, root)
    ]
