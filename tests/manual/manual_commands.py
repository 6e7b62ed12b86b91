"""Find the `motjuste` commands of a page, and parse them without running them."""

import io
import re
import shlex
from contextlib import redirect_stdout, suppress

import click
from manual_pages import blocks, steps

from motjuste.cli.main import motjuste
from motjuste.core.errors import UsageError

# shlex cannot tell a quoted "|" from a pipe, and it takes a line's end for a space.
_TOKEN = re.compile(
    r"""(?P<comment>\#.*) | (?P<opening>[<>$]?\() | (?P<closing>\)) | (?P<end>[|&;\n])
    | (?P<redirection>\d?[<>]+&?)
    | (?P<word>(?:\\. | '[^']*' | "(?:\\.|[^"\\])*" | (?!\$\()[^\s|&;()<>])+)""",
    re.VERBOSE,
)
_HERE_DOCUMENT = re.compile(r"""((?<!<)<<-? ?['"]?(\w+)['"]?.*\n)(?:.*\n)*?\2$""", re.MULTILINE)
_PROGRAM = re.compile(
    r"(?:(?:\w+=\S*|env|time|sudo|nohup|if|then|do|!) )*(?:\S*/)?(?:py\S* -m )?motjuste(?= |$)"
)
_UNKNOWN = "1"  # It stands for what the shell would fill in, and suits a number or a file's name.


def _simple_commands(script):
    """Give the words of each command, still quoted, and without its redirections."""
    nested, is_file = [[]], False
    for token in _TOKEN.finditer(_HERE_DOCUMENT.sub(r"\1", script).replace("\\\n", "") + "\n"):
        kind = token.lastgroup
        if kind in ("word", "opening") and not is_file:
            nested[-1].append(token[0] if kind == "word" else _UNKNOWN)
        is_file = kind == "redirection"
        if kind == "opening":
            nested.append([])
        elif kind in ("closing", "end"):
            yield nested.pop()
            if kind == "end" or not nested:
                nested.append([])


def commands_in(script):
    """Give the arguments of each `motjuste` command, also of one that is kept in a variable."""
    for words in _simple_commands(script):
        if len(words) == 1 and (kept := re.fullmatch(r"""\w+=(["'])(.*)\1""", words[0])):
            yield from commands_in(kept[2])
        elif program := _PROGRAM.match(" ".join(word.replace(" ", "_") for word in words)):
            arguments = shlex.split(" ".join(words[len(program[0].split()) :]))
            yield [_UNKNOWN if re.fullmatch(r"\$\w+|\$[({].*", a) else a for a in arguments]


def commands(page):
    for block in blocks(page):
        if block.language == "console":
            scripts = [step.command for step in steps(block)]
        elif block.language in ("sh", "bash"):
            scripts = [block.text]
        else:  # An apostrophe in other text opens no quotation that runs over its lines.
            scripts = re.findall(r"(?m)^(?:\$ )?((?:.*\\\n)*.*)", block.text)
        if block.language != "python":
            yield from ((block.line, found) for s in scripts for found in commands_in(s))


def _parse(command, arguments, parent=None):
    is_group = isinstance(command, click.Group)
    context = command.make_context(command.name, [*arguments], parent)
    if is_group:
        # The options of a group are all flags, so its first other argument names the command.
        while arguments and arguments[0].startswith("-"):
            arguments = arguments[1:]
        _, inner, rest = command.resolve_command(context, arguments or [""])
        _parse(inner, rest, context)


def unparsable_commands(page):
    faults = []
    for line, arguments in commands(page):
        try:
            with suppress(click.exceptions.Exit), redirect_stdout(io.StringIO()):  # as for --help
                _parse(motjuste, arguments)
        except (click.UsageError, UsageError) as error:
            said = error.format_message() if isinstance(error, click.UsageError) else error
            faults.append(f"line {line}: motjuste {shlex.join(arguments)}: {said}")
    return faults
