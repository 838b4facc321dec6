"""From the words on the command line to a command and its options."""

import argparse
import os
import re
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from typing import Any, NoReturn

from lmdesk.blas import one_blas_thread
from lmdesk.errors import UsageError
from lmdesk.version import __version__

# Each module, and the names of its COMMANDS. A command loads only its own module.
COMMAND_MODULES = {
    "search_commands": ("search", "explain", "compare", "similar"),
    "models_command": ("models",),
    "index_commands": ("index", "status", "check", "forget"),
    "user_data_commands": ("mark", "backup", "restore"),
    "evaluation_commands": ("run", "evaluate", "tune"),
    "suggest_command": ("suggest",),
    "language_commands": ("language",),
    "classify_command": ("classify",),
}


class _CommandParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see '{self.prog} --help'.")

    def _parse_optional(self, arg_string: str) -> Any:
        # A query may begin with a minus, as in -draft.
        if re.match(r"-(?!-|h$|k[\d=]|k$)", arg_string):
            return None
        return super()._parse_optional(arg_string)


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """``run`` is the command's function, or ``None`` for the window, which takes ``folder``."""
    names = [name for names in COMMAND_MODULES.values() for name in names]
    first = arguments[0]
    if first in names or first.startswith("-"):
        own = [module for module, its_names in COMMAND_MODULES.items() if first in its_names]
        parser = _build_parser(own if own or first == "--version" else list(COMMAND_MODULES))
        parsed = parser.parse_args(arguments)
        if parsed.command is None:
            parser.error("no command is given")
        return parsed
    close = [] if os.path.exists(first) else get_close_matches(first, names, n=1, cutoff=0.7)
    if close:
        raise UsageError(f"There is no command or folder “{first}”; did you mean {close[0]}?")
    if len(arguments) > 1:
        raise UsageError(f"There is no command “{first}”; choose from {', '.join(names)}.")
    return argparse.Namespace(run=None, folder=first)


def _build_parser(modules: Sequence[str]) -> argparse.ArgumentParser:
    with one_blas_thread():
        commands = [one for name in modules for one in import_module(f"lmdesk.cli.{name}").COMMANDS]
    # No abbreviations: a flag that is added later must not make an old script ambiguous.
    parser = _CommandParser(
        prog="lmdesk",
        usage="lmdesk [FOLDER]\n       lmdesk COMMAND ...",
        description="Search a folder and see why each file ranks where it does. "
        "With no command, lmdesk opens its window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lmdesk {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", prog="lmdesk")
    for command in commands:
        description = f"{command.summary[0].upper()}{command.summary[1:]}."
        sub = subparsers.add_parser(
            command.name, help=command.summary, description=description, allow_abbrev=False
        )
        command.describe(sub)
        if command.has_json:
            sub.add_argument("--json", action="store_true", help="print one JSON value")
        sub.set_defaults(run=command.run)
    return parser
