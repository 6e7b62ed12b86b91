"""Settings of Python itself, for the processes that are ours and not a caller's."""

import gc
import sys


def tune_interpreter() -> None:
    # Our work makes many small objects, and next to no cycles.
    gc.set_threshold(200_000, 20, 20)
    # After each short kernel, a thread waits this long for one that is running Python.
    sys.setswitchinterval(0.0003)


def tune_for_encoder() -> None:
    from threadpoolctl import threadpool_limits

    # The encoder's threads fill the cores, and those of NumPy would only spin beside them.
    threadpool_limits(1, "blas")
    # They need the interpreter after every layer, while the main thread weighs words in Python.
    sys.setswitchinterval(0.00005)
