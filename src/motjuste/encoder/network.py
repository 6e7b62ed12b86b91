"""Run the encoder: from sentences of words to a vector for each word.

A word's vector is the mean of its pieces' vectors. It does not depend on the other sentences that
are encoded with it, nor on the number of threads.
"""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate, chain
from typing import Any, NamedTuple

import numpy as np

from motjuste.core.arrays import Array, Arrays, starts_of
from motjuste.encoder.pieces import splitter_of
from motjuste.runtime.workers import in_threads, usable_cores

INPUT = "states"
WINDOW = 126  # pieces; with the two that enclose them, it is the length that the default was taught
_MOST_PIECES = 24  # of one word
_AT_ONCE = 256  # pieces; the activations of more would leave the processor's cache


class Encoded(NamedTuple):
    words: Array  # [word, layer, dimension], one sentence after another
    contexts: Array  # the same for the mean of each word's sentence, or of its window


class Window(NamedTuple):
    """Some words that are encoded together. Only those in `kept` take their vectors from here."""

    words: range
    kept: range


def graph_name(layer: int) -> str:
    return f"graph{layer}"


class Encoder:
    def __init__(self, settings: Mapping[str, Any], arrays: Arrays) -> None:
        self.name: str = settings["name"]
        self.fingerprint: str = settings["fingerprint"]  # the SHA-256 of its weights' file
        # Vectors differ with the weights, and with the way in which they were converted.
        self.version = f"{self.fingerprint} {settings.get('made_from', '')}"
        self.depth: int = settings["depth"]  # the layers of the original network
        self.width: int = arrays["embeddings"].shape[1]
        self.arrays, self.splitter = arrays, splitter_of(arrays)
        self._window = min(WINDOW, len(arrays["positions"]) - 2)
        self._sessions: dict[int, Any] = {}  # by layer

    def encode(
        self, sentences: Sequence[Sequence[str]], layers: Sequence[int], threads: int | None = None
    ) -> Encoded:
        """A word may be a phrase. Layer 0 is the embeddings, which know no context.

        The network is run only as far as the last layer that is asked for.
        """
        shape = sum(map(len, sentences)), len(layers), self.width
        whole = Encoded(np.empty(shape, np.float32), np.empty(shape, np.float32))

        def keep(words: Array, encoded: Encoded) -> None:
            whole.words[words], whole.contexts[words] = encoded

        self.encode_in_groups(sentences, layers, keep, threads)
        return whole

    def encode_in_groups(
        self,
        sentences: Sequence[Sequence[str]],
        layers: Sequence[int],
        use: Callable[[Array, Encoded], None],
        threads: int | None = None,
    ) -> None:
        """Give `use` the numbers and vectors of a few words at a time, in several threads.

        That spares a caller who needs less than every layer's vectors the memory for them all.
        """
        split, most = self.splitter.split, min(_MOST_PIECES, self._window // 4)
        pieces = [split(word)[:most] for word in chain.from_iterable(sentences)]
        sizes, by_length = [*map(len, pieces)], defaultdict[int, list[Window]](list)
        firsts = starts_of([*map(len, sentences)]).tolist()
        for first, sentence in zip(firsts, sentences, strict=False):
            for window in windows(sizes, range(first, first + len(sentence)), self._window):
                by_length[sum(sizes[n] for n in window.words) + 2].append(window)
        groups = [
            alike[start : start + step]
            for length, alike in sorted(by_length.items(), reverse=True)
            for step in [max(1, _AT_ONCE // length)]
            for start in range(0, len(alike), step)
        ]

        def run(group: Sequence[Window]) -> None:
            rows = [[*chain.from_iterable(pieces[n] for n in window.words)] for window in group]
            kept = np.array([n for window in group for n in window.kept])
            use(kept, _means(self.states(rows, layers), group, sizes))

        if groups:
            self._sessions_to(max(layers))  # or several threads would load them
            list(in_threads(run, groups, threads or usable_cores()))

    def states(self, rows: Sequence[Sequence[int]], layers: Sequence[int]) -> Array:
        """Enclose rows of pieces of one length, and give [row, piece, layer, dimension]."""
        numbers = np.array([[self.splitter.opening, *row, self.splitter.closing] for row in rows])
        state = self.arrays["embeddings"][numbers] * self.arrays["steps"][numbers, None]
        state += self.arrays["positions"][: numbers.shape[1]]
        found = {}
        for layer, session in enumerate(self._sessions_to(max(layers))):
            (state,) = session.run(None, {INPUT: state})
            if layer in layers:
                found[layer] = state
        return np.stack([found[layer] for layer in layers], axis=2)

    def _sessions_to(self, last: int) -> list[Any]:
        for layer in range(last + 1):
            if layer not in self._sessions:
                self._sessions[layer] = session_of(self.arrays[graph_name(layer)])
        return [self._sessions[layer] for layer in range(last + 1)]


def _means(states: Array, group: Sequence[Window], sizes: Sequence[int]) -> Encoded:
    """Average the pieces of each kept word, and those of its window."""
    rows, starts, lengths = list[int](), list[int](), list[int]()
    for row, (words, kept) in enumerate(group):
        edges = [*accumulate((sizes[n] for n in words), initial=1)]
        rows += [row] * len(kept)
        starts += edges[kept.start - words.start : kept.stop - words.start]
        lengths += sizes[kept.start : kept.stop]
    row_of, start_of, length_of = np.array([rows, starts, lengths])
    means = states[row_of, start_of]
    for piece in range(1, max(lengths)):
        longer = np.flatnonzero(length_of > piece)
        means[longer] += states[row_of[longer], start_of[longer] + piece]
    means /= length_of.astype(np.float32)[:, None, None]
    return Encoded(means, states.mean(axis=1)[row_of])


@cache
def _runtime() -> Any:
    # ONNX Runtime reports to its maker from the moment of its import, unless this is set.
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime

    onnxruntime.disable_telemetry_events()  # for releases that do not know the variable
    arena = onnxruntime.OrtAllocatorType.ORT_ARENA_ALLOCATOR
    memory = onnxruntime.OrtMemoryInfo("Cpu", arena, 0, onnxruntime.OrtMemType.DEFAULT)
    with suppress(RuntimeError):  # The caller's program may have registered one already.
        onnxruntime.create_and_register_allocator(memory, None)
    return onnxruntime


def session_of(graph: Array) -> Any:
    onnxruntime = _runtime()
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4  # An error is raised, and need not be printed too.
    # Our own threads share out the sentences, and so a forked process has no pool to miss.
    options.intra_op_num_threads = 1
    # All layers work in the same memory, which so stays in the processor's cache.
    options.add_session_config_entry("session.use_env_allocators", "1")
    options.enable_mem_pattern = False
    # Its fused operators are slower than the plain ones, and take time to find.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    return onnxruntime.InferenceSession(graph.tobytes(), options, ["CPUExecutionProvider"])


def windows(sizes: Sequence[int], words: range, room: int) -> Iterator[Window]:
    """Cover the words, of `sizes` pieces each, with windows of at most `room` pieces.

    Windows overlap, so that a word has up to a quarter of the room as context on either side.
    """

    def reach(start: int, step: int, pieces: int) -> int:
        """Count the words from `start` on that fit into so many pieces."""
        count = 0
        while start in words and (pieces := pieces - sizes[start]) >= 0:
            start, count = start + step, count + 1
        return count

    kept = words.start
    while kept < words.stop:
        first = kept - reach(kept - 1, -1, room // 4)
        end = first + reach(first, 1, room)
        last = end if end == words.stop else end - reach(end - 1, -1, room // 4)
        yield Window(range(first, end), range(kept, last))
        kept = last
