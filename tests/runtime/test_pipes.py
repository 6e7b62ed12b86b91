"""Input from a pipe is gathered while its writer is busy, but never held from one who waits."""

import os
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from motjuste.formats.files import access

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot watch a pipe")


@pytest.fixture
def pipe(monkeypatch):
    """Give the end that writes to standard input. Gathering would outlast any test."""
    monkeypatch.setattr(access, "_LONGEST_GATHERING", 3_600)
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as source, os.fdopen(writing, "wb", buffering=0) as sink:
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=source))
        yield sink


def test_a_writer_that_stops_in_the_middle_of_a_line_is_waited_for(pipe):
    def write():
        for part in b"a" * 4_096, b"b" * 4_096, b"c\n":
            pipe.write(part)
            time.sleep(0.05)

    writer = threading.Thread(target=write)
    writer.start()
    assert next(access.read_blocks("-")) == b"a" * 4_096 + b"b" * 4_096 + b"c\n"
    writer.join()


@pytest.mark.parametrize("written", [b"a" * 4_096 + b"\n", b"a" * 4_096 + b"\0", b"^a short unit$"])
def test_a_writer_that_may_be_waiting_is_answered(pipe, written):
    pipe.write(written)
    giving_up = threading.Timer(20, pipe.write, [b"too late\n"])
    giving_up.start()
    assert next(access.read_blocks("-")) == written
    giving_up.cancel()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can widen a pipe")
def test_both_pipes_are_widened():
    program = """
import fcntl
from motjuste.cli.pauses import widen_pipes
widen_pipes()
print(*(fcntl.fcntl(end, fcntl.F_GETPIPE_SZ) for end in (0, 1)))
"""
    assert (
        subprocess.check_output([sys.executable, "-c", program], input=b"").split()
        == [b"1048576"] * 2
    )
