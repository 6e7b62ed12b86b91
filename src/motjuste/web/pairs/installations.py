"""Getting a pair's dictionaries in the background, while the page asks how far it is."""

import threading
from dataclasses import dataclass, field
from typing import Literal

from motjuste.core.errors import MotjusteError
from motjuste.library.installing import install, install_encoder
from motjuste.library.pairs import Pair
from motjuste.web.notes import for_the_page
from motjuste.web.pairs.benches import Benches


class _Cancelled(BaseException):
    """Like Ctrl-C, it must pass through code that recovers from errors."""


@dataclass
class Installation:
    state: Literal["running", "stopping", "done", "failed", "stopped"] = "running"
    step: str = "Starting"
    done: int = 0
    total: int | None = None
    messages: list[str] = field(default_factory=list)  # These are its warnings, or why it failed.

    @property
    def is_active(self) -> bool:
        return self.state in ("running", "stopping")

    def report(self, step: str, done: int = 0, total: int | None = None) -> None:
        if self.state == "stopping":
            raise _Cancelled
        self.step, self.done, self.total = step, done, total


class Installations:
    def __init__(self, benches: Benches) -> None:
        self._benches, self._lock = benches, threading.Lock()
        self.latest: dict[Pair, Installation] = {}

    def start(self, pair: Pair, *, encoder: bool, dictionaries: bool) -> Installation:
        """A second click, or a second tab, joins the installation that is under way."""
        with self._lock:
            if pair not in self.latest or not self.latest[pair].is_active:
                self.latest[pair] = job = Installation()
                order = pair, job, encoder, dictionaries
                threading.Thread(target=self._run, args=order, daemon=True).start()
            return self.latest[pair]

    def stop(self, pair: Pair) -> None:
        with self._lock:
            if (job := self.latest.get(pair)) and job.is_active:
                job.state = "stopping"

    def _run(self, pair: Pair, job: Installation, encoder: bool, dictionaries: bool) -> None:
        outcome: Literal["done", "failed", "stopped"] = "failed"
        messages = ["the installation broke off; the terminal says why"]
        try:
            if dictionaries:
                messages = install(*pair, encoder=encoder, on_progress=job.report).warnings
            else:
                install_encoder(*pair, on_progress=job.report)
                messages = []
            job.report("Opening the dictionaries")
            self._benches.renew(pair)
            outcome = "done"
        except _Cancelled:
            outcome, messages = "stopped", []
        except MotjusteError as error:
            messages = [str(error)]
        finally:
            with self._lock:
                job.messages, job.state = [*map(for_the_page, messages)], outcome
