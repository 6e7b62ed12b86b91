"""A workbench for each pair of languages, opened when it is first asked for.

A route gets the workbench of its request through a parameter of type `Bench`.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Header, Request

from motjuste.core.errors import UsageError
from motjuste.library.catalogue import pair_of
from motjuste.library.pairs import Pair, can_open, open_pair
from motjuste.model.contents import Contents
from motjuste.web.notes import noting
from motjuste.web.workbench import Workbench

_KEPT = 3  # Besides the first pair, so many stay in memory.


@dataclass(frozen=True)
class Settings:
    """These are the command line's options. Its files are those of the first pair."""

    overrides: str | None = None
    known: str | None = None
    encoding: str | None = None
    encoder: bool | str | None = None
    is_named: bool = False  # The user named the first pair's model, so nothing may replace it.


class Benches:
    def __init__(self, first: Pair | Callable[[], Contents], settings: Settings) -> None:
        """`first` serves the requests that name no pair. It is a pair, or it opens a model."""
        self.settings, self._lock = settings, threading.Lock()
        self.notes: dict[Pair, list[str]] = {}  # These are the warnings from opening each pair.
        with noting([]) as notes:
            contents = first() if callable(first) else open_pair(first, settings.encoder)
            self.first: Pair = contents.source.tag, contents.target.tag
            self._open = {self.first: self._bench(contents)}
        self.notes[self.first] = notes

    def get(self, pair: Pair | None = None) -> Workbench:
        pair = pair or self.first
        if bench := self._open.get(pair):
            return bench
        with self._lock, noting([]) as notes:
            if pair not in self._open:
                if not self.can_open(pair):
                    raise UsageError(
                        "there is no dictionary for {0} → {1} on this machine; choose those "
                        "languages on the page, or run `motjuste get -s {0} -t {1}`".format(*pair)
                    )
                self.notes[pair] = notes
                self._open[pair] = self._bench(open_pair(pair, self.settings.encoder))
                for old in [other for other in self._open if other != self.first][:-_KEPT]:
                    del self._open[old]
            return self._open[pair]

    def can_open(self, pair: Pair) -> bool:
        return pair == self.first or can_open(pair, self.settings.encoder)

    def is_fixed(self, pair: Pair) -> bool:
        return self.settings.is_named and pair == self.first

    def renew(self, pair: Pair) -> None:
        """Open a pair again, to use what has just been installed for it."""
        if not self.is_fixed(pair):
            with self._lock:
                self._open.pop(pair, None)
            self.get(pair)

    def _bench(self, contents: Contents) -> Workbench:
        settings, pair = self.settings, (contents.source.tag, contents.target.tag)
        overrides = Path("overrides.{}-{}.tsv".format(*contents.languages))
        if settings.overrides:
            given = Path(settings.overrides)
            overrides = given if pair == self.first else given.parent / overrides
        # A word that one knows is known whichever language it would be glossed in.
        known = overrides.with_name(f"known.{pair[0]}.txt")
        if settings.known:
            given = Path(settings.known)
            known = given if pair[0] == self.first[0] else given.parent / known.name
        return Workbench(contents, overrides, known, settings.encoding)


def parse_pair(text: str) -> Pair:
    source, _, target = text.partition("_")
    if not (source and target):
        raise UsageError(f"{text[:40]!r} is no pair of languages; write one as cs_en")
    return pair_of(source, target)


async def _benches(request: Request) -> Benches:
    benches: Benches = request.app.state.benches
    return benches


AllBenches = Annotated[Benches, Depends(_benches)]
_PAIR = Header(description="Such as cs_en. Default: the pair that the workbench started with.")


async def _chosen_pair(
    benches: AllBenches, language_pair: Annotated[str | None, _PAIR] = None
) -> Pair:
    if not language_pair or language_pair == "_".join(benches.first):
        return benches.first
    return parse_pair(language_pair)


ChosenPair = Annotated[Pair, Depends(_chosen_pair)]


def _chosen_bench(benches: AllBenches, pair: ChosenPair) -> Workbench:
    return benches.get(pair)


# A route that has a parameter of this type follows the request's Language-Pair header.
Bench = Annotated[Workbench, Depends(_chosen_bench)]
