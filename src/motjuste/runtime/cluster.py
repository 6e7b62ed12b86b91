"""Run the shards of `workers` on a Dask distributed cluster. The results are the same."""

import logging
import pickle
import threading
import time
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

from motjuste._version import __version__
from motjuste.core.errors import MotjusteError
from motjuste.runtime import workers
from motjuste.runtime.workers import Result, Shard

log = logging.getLogger(__name__)

CONNECTING, WITHOUT_WORKERS = 5, 60  # seconds before giving up

# Only a Dask worker uses these.
_unpacked: dict[str, Any] = {}
_UNPACKING, _PYTHON_WORK = threading.Lock(), threading.Lock()


@contextmanager
def connected(address: str | None) -> Iterator[None]:
    """Within it, work that can travel goes to the scheduler at `address`, if there is one."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise MotjusteError(
            "--scheduler needs the cluster extra; run `pip install distributed`"
        ) from None
    try:
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TimeoutError) as error:
        raise MotjusteError(
            f"cannot reach a Dask scheduler at {address} ({error}); "
            "check that it runs, and give its address like tcp://host:8786"
        ) from None
    token = workers.elsewhere.set(_Cluster(client, address).run)
    try:
        yield
    finally:
        workers.elsewhere.reset(token)
        client.close()


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._has_warned = False

    def run(
        self, work: Callable[[Shard], Result], shards: Iterable[Shard], *, is_python: bool
    ) -> Iterator[Result]:
        import cloudpickle

        # What all shards share travels once. As a task, unlike scattered data, it survives.
        name, pending = uuid.uuid4().hex, deque[Any]()
        packed = self._submit(bytes, cloudpickle.dumps(work))
        for number, shard in enumerate(shards):
            places = self._places()
            # Left alone, Dask would keep every task beside the shared data.
            place = {"workers": [places[number % len(places)]], "allow_other_workers": True}
            arguments = __version__, name, packed, pickle.dumps(shard), is_python
            pending.append(self._submit(_run_shard, *arguments, **place))
            if len(pending) > 2 * len(places):
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _submit(self, function: Callable[..., Any], *arguments: Any, **settings: Any) -> Any:
        with self._talking(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, pure=False, **settings)

    def _result(self, future: Any) -> Any:
        last_active = time.monotonic()
        while True:
            with self._talking(), suppress(TimeoutError):
                return future.result(timeout=CONNECTING)
            self._places()
            if not self._is_held_up():
                last_active = time.monotonic()
            elif time.monotonic() - last_active >= WITHOUT_WORKERS:
                raise MotjusteError(
                    f"workers at {self._address} stay paused for lack of memory; "
                    "give them more with Dask's --memory-limit, then train again to resume"
                )

    def _is_held_up(self) -> bool:
        """A paused worker finishes its task but starts no other, so all the work may stand."""
        with self._talking():
            # Client.scheduler_info lists only some of the workers.
            states = self._client.sync(self._client.scheduler.identity)["workers"].values()
        paused = sum(state["status"] == "paused" for state in states)
        if paused and not self._has_warned:
            self._has_warned = True
            log.warning("Dask has paused %d of %d workers for lack of memory", paused, len(states))
        tasks = (state["metrics"].get("task_counts", {}) for state in states)
        return bool(paused) and not any(counts.get("executing") for counts in tasks)

    def _places(self) -> list[str]:
        """Each worker's address, once for each of its threads."""
        end = time.monotonic() + WITHOUT_WORKERS
        while time.monotonic() < end:
            with self._talking():
                threads = self._client.nthreads()
            if threads:
                return [address for address in sorted(threads) for _ in range(threads[address])]
            time.sleep(0.2)
        raise MotjusteError(
            f"the scheduler at {self._address} has no workers; start some, and train again"
        )

    @contextmanager
    def _talking(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except (KilledWorker, CancelledError, OSError, ImportError, RuntimeError) as error:
            raise MotjusteError(
                f"the cluster at {self._address} failed ({error}); check that it runs, and that "
                "its workers have motjuste and enough memory; then train again to resume"
            ) from error


def _run_shard(version: str, name: str, packed: bytes, shard: bytes, is_python: bool) -> Any:
    if version != __version__:
        raise MotjusteError(f"a worker has motjuste {__version__}, not {version}; install the same")
    with _UNPACKING:
        if name not in _unpacked:
            _unpacked.clear()
            _unpacked[name] = pickle.loads(packed)
        work = _unpacked[name]
    with _PYTHON_WORK if is_python else nullcontext():  # an analyser takes one thread at a time
        return work(pickle.loads(shard))
