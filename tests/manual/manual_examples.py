"""Run the console and python blocks of a page, and compare what they print with what it shows."""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path
from unittest.mock import patch

from manual_pages import blocks, steps

import motjuste

# Only a slow machine or a first run prints how long a task took.
_TIME_TAKEN = re.compile(r".+: \d+ s")
_ERROR = re.compile(r"motjuste: |bash: |Traceback ")
_STATUS = "\x1e"  # This encloses each command's exit status, and so parts their outputs.


def examples(page):
    return [block for block in blocks(page) if block.language in ("console", "python")]


def _lines(lines):
    kept = (line.rstrip() for line in lines if not _TIME_TAKEN.fullmatch(line))
    return "\n".join(kept).rstrip().splitlines()


def matches(shown, printed):
    """A line `...` stands for any lines, or none."""
    parts = ("(?:.*\n)*?" if s.strip() == "..." else re.escape(f"{s}\n") for s in _lines(shown))
    return bool(re.fullmatch("".join(parts), "".join(f"{line}\n" for line in _lines(printed))))


def _hides_failure(step, printed, status):
    """A page may show a command that fails, but `...` must not stand for the failure."""
    if any(_ERROR.match(line) and line.rstrip() not in step.output for line in printed):
        return True
    # The status of `check` is 1 whenever it finds something.
    if status == 0 or (status == 1 and "motjuste check" in step.command):
        return False
    return [line.strip() for line in _lines(step.output)[-1:]] in ([], ["..."])


def _report(block, what, shown, printed):
    return "\n".join([f"line {block.line}: {what}", "shown:", *shown, "printed:", *printed])


def _console_faults(block):
    if not block.text.startswith("$ "):
        yield f"line {block.line}: a console block must begin with a command, after `$ `"
        return
    listed = steps(block)
    # The status is kept, since the next command may ask for it.
    report = f'status=$?; printf "{_STATUS}$status{_STATUS}"; (exit $status)'
    script = "".join(f"{step.command}\n{report}\n" for step in listed)
    done = subprocess.run(
        ["bash", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=600,
    )
    parts = done.stdout.decode().split(_STATUS)
    if len(parts) != 2 * len(listed) + 1:
        yield f"line {block.line}: the shell stopped early: {parts[-1]}"
    for step, output, status in zip(listed, parts[::2], parts[1::2], strict=False):
        printed = output.splitlines()
        if not matches(step.output, printed) or _hides_failure(step, printed, int(status)):
            yield _report(block, f"{step.command} (status {status})", step.output, printed)


def _python_faults(block, names):
    try:
        with redirect_stdout(io.StringIO()) as output:
            exec(block.text, names)
    except Exception as error:
        yield f"line {block.line}: {error!r}"
        return
    printed = output.getvalue().splitlines()
    if block.output is not None and not matches(block.output.splitlines(), printed):
        yield _report(block, "python", block.output.splitlines(), printed)


def _environment(folder):
    """The commands are those of the Python under test, and nothing is installed or downloaded."""
    for name in ("bin", "empty"):
        (folder / name).mkdir()
    python = shlex.quote(sys.executable)
    for name, command in {
        "motjuste": f"{python} -m motjuste",
        "python": python,
        "python3": python,
    }.items():
        (folder / "bin" / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (folder / "bin" / name).chmod(0o755)
    return {
        "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(motjuste.__file__).parents[1]),
        "MOTJUSTE_DATA": str(folder / "data"),
        "MOTJUSTE_MIRROR": str(folder / "empty"),
        "DICTD": str(folder / "empty"),
        "HF_HUB_OFFLINE": "1",
    }


def failing_examples(page, examples_folder, scratch):
    """The blocks share one folder, and the python blocks also share their variables."""
    shutil.copytree(examples_folder, scratch / "work" / "examples")
    faults, names, listed = [], {"__name__": "__main__"}, examples(page)
    with patch.dict(os.environ, _environment(scratch)), chdir(scratch / "work"):
        for block in listed:
            is_python = block.language == "python"
            faults += _python_faults(block, names) if is_python else _console_faults(block)
    return faults
