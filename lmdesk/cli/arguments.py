"""The commands and their flags."""

import argparse
import os
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NoReturn

from lmdesk.cli import commands
from lmdesk.errors import UsageError
from lmdesk.ranking.models import DEFAULT_MODEL
from lmdesk.version import __version__

_SPEC_HELP = "NAME[:key=value,...], such as dirichlet:mu=2000; 'lmdesk models' lists them"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see '{self.prog} --help'.")


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """``run`` is the command's function, or ``None`` for the window, which takes ``folder``."""
    parser, names = _build_parser()
    if not arguments:
        return argparse.Namespace(run=None, folder=None)
    first = arguments[0]
    if first in names or first.startswith("-"):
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


def _build_parser() -> tuple[argparse.ArgumentParser, list[str]]:
    # No abbreviations: a flag that is added later must not make an old script ambiguous.
    parser = _Parser(
        prog="lmdesk",
        usage="lmdesk [FOLDER]\n       lmdesk COMMAND ...",
        description="Search a folder and see why each file ranks where it does. "
        "With no command, lmdesk opens its window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lmdesk {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", prog="lmdesk")

    def command(run: commands.Command, *positionals: str) -> argparse.ArgumentParser:
        summary = _SUMMARIES[run.__name__]
        sub = subparsers.add_parser(
            run.__name__, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False
        )
        for name in positionals:
            sub.add_argument(name, metavar=name.upper(), help=_POSITIONALS[name])
        sub.add_argument("--json", action="store_true", help="print one JSON value")
        sub.set_defaults(run=run)
        return sub

    index = command(commands.index, "source")
    for flag, what in (("--stem", "the stemmer's"), ("--stopwords", "the stop list's")):
        index.add_argument(
            flag, metavar="LANGUAGE", help=f"{what} language, or none; english at first"
        )
    index.add_argument(
        "--exclude",
        metavar="GLOB",
        action="append",
        help="leave out what matches, as in .gitignore; replaces the remembered patterns, "
        "and '' clears them",
    )
    index.add_argument("--rebuild", action="store_true", help="read every file again")

    search = command(commands.search, "source", "query")
    explain = command(commands.explain, "source", "query", "id")
    for sub in (search, explain):
        sub.add_argument("--model", metavar="SPEC", default=DEFAULT_MODEL, help=_SPEC_HELP)
    search.add_argument("--explain", action="store_true", help="explain each score")

    compare = command(commands.compare, "source", "query")
    compare.add_argument("--model", metavar="SPEC", action="append", required=True, help=_SPEC_HELP)
    for sub in (search, compare):
        sub.add_argument("-k", type=_depth, default=10, metavar="N", help="hits to list; 10")
    for sub in (search, explain, compare):
        sub.add_argument("--update", action="store_true", help="rescan the folder first")

    command(commands.models)
    command(commands.status, "source")
    return parser, list(subparsers.choices)


def _depth(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of 1 or more")
    return int(text)


_SUMMARIES = {
    "index": "index a folder, or bring its index up to date",
    "search": "rank a folder's files for a query",
    "explain": "explain one file's score, whether it is retrieved or not",
    "compare": "rank under two or more models, side by side",
    "models": "list the ranking models and their parameters",
    "status": "show what an index holds and which files it skipped",
}
_POSITIONALS = {
    "source": "the folder",
    "query": "the words to look for, in quotes",
    "id": "the file's path relative to the folder",
}
