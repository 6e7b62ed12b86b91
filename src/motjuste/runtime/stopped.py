"""Say when a worker process has been stopped, since waiting for it looks like a hang."""

import logging
from contextlib import suppress

log = logging.getLogger(__name__)

PATIENCE = 3.0  # seconds of waiting between two looks


class StoppedWorkers:
    def __init__(self) -> None:
        self._reported: set[int] = set()

    def report(self, process: int | None = None) -> None:
        """Warn once of `process` if it is stopped, or else of any child that is."""
        import psutil

        with suppress(psutil.Error, OSError):
            for worker in [psutil.Process(process)] if process else psutil.Process().children():
                if worker.status() == psutil.STATUS_STOPPED and worker.pid not in self._reported:
                    self._reported.add(worker.pid)
                    log.warning(
                        "a worker process is stopped, and the work waits for it; "
                        "continue it with `kill -CONT %d`",
                        worker.pid,
                    )
