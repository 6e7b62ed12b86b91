"""The entry point: every failure becomes one line and an exit status."""

import gc
import io
import logging
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

import click

from motjuste._version import __version__
from motjuste.cli import flags
from motjuste.cli.terminal import MessageHandler, progress_bar, say
from motjuste.core.errors import MotjusteError, UsageError, explained
from motjuste.core.inert import inert
from motjuste.runtime import progress
from motjuste.runtime.interpreter import tune_interpreter

# Each is the function of that name, in the module of that name in `commands`.
_COMMANDS = (
    "get select terms inspect evaluate export translate entropy serve train prepare "
    "pair align apertium check glossary"
)


@click.group(
    commands=[getattr(import_module(f"motjuste.cli.commands.{n}"), n) for n in _COMMANDS.split()],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@flags.null_flush  # Apertium and APy put it right after the name of each program
@click.version_option(__version__, prog_name="motjuste")
def motjuste() -> None:
    """Choose the right translation of an ambiguous word in context, and see why.

    Try: motjuste select --why "Je vais prendre ma propre décision."
    """


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status."""
    log, handler = logging.getLogger("motjuste"), MessageHandler()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    shown = progress.display.set(progress_bar)
    try:
        return int(motjuste.main(arguments, "motjuste", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "motjuste"
        return _fail(f"{error.format_message()} See `{command} --help`.", 2)
    except click.Abort:
        return _fail("interrupted", 1)
    except MotjusteError as error:
        return _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    except MemoryError:
        remedy = "set a budget with --memory" if arguments[:1] == ["train"] else "free some"
        return _fail(f"out of memory; {remedy}, or use less text", 1)
    except OSError as error:
        failure = f"cannot use {error.filename}" if error.filename else "cannot finish"
        return _fail(f"{failure} {explained(error, 'check the disk and the output')}", 1)
    finally:
        progress.display.reset(shown)
        log.removeHandler(handler)
        log.setLevel(level)


def _fail(message: str, status: int) -> int:
    say(f"motjuste: {inert(' '.join(message.split()))}")
    return status


def _prepare_streams() -> None:
    # Python has None for a stream that the caller closed.
    sys.stdin = sys.stdin or Path(os.devnull).open()  # noqa: SIM115
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
        # Under PYTHONUNBUFFERED, nothing would notice a write that is cut short.
        sys.stdout = open(sys.stdout.fileno(), "w", closefd=False)  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Results are UTF-8 in any locale. A lone surrogate comes out as the JSON escape it was.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


def _drop_unwritten() -> None:
    """As it exits, Python would try a failed write again, and report it a second time."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _protect_bytecode() -> None:
    """Under a limit on file size, Python 3.11 caches modules cut short, and cannot import them."""
    if sys.platform != "win32":
        import resource

        if resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY:
            sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"


def main() -> None:
    _prepare_streams()
    _protect_bytecode()
    tune_interpreter()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that workers end too
    status = run(sys.argv[1:])
    _drop_unwritten()
    gc.freeze()  # or Python searches all that was loaded for cycles, several times, as it ends
    sys.exit(status)
