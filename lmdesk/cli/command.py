"""What a command is made of, and the arguments that several commands share."""

import argparse
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

SPEC_HELP = "NAME[:key=value,...], such as dirichlet:mu=2000; 'lmdesk models' lists them"
ID_HELP = "the file's path relative to the folder, or the document's id in the collection"


@dataclass(frozen=True)
class Command:
    """A command of the command line.

    ``run`` returns what is printed, if anything. ``describe`` adds the command's arguments.
    """

    name: str
    summary: str
    run: Callable[[Namespace], str | None]
    describe: Callable[[ArgumentParser], None]
    has_json: bool = True


def add_source(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", help="a folder, or the document file of a test collection"
    )


def add_update(parser: ArgumentParser) -> None:
    parser.add_argument("--update", action="store_true", help="rescan the folder first")


def add_depth(parser: ArgumentParser, default: int) -> None:
    parser.add_argument(
        "-k", type=positive, default=default, metavar="N", help=f"hits to list; {default}"
    )


def typed_text(text: str) -> str:
    """Under an ASCII locale, Python hands over what a UTF-8 terminal sent as escaped bytes."""
    with suppress(UnicodeError):
        return text.encode("utf-8", "surrogateescape").decode()
    return text


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of 1 or more")
    return int(text)
