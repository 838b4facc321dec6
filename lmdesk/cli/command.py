"""What a command is made of, and the parts that several commands share."""

import argparse
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache

from lmdesk.app import caches, folders, indexing
from lmdesk.app.contents import Contents
from lmdesk.app.indexing import UpdateReport
from lmdesk.app.workspace import Workspace
from lmdesk.cli.terminal import activity_bar, progress_bar, warn
from lmdesk.errors import DamagedIndexError, SourceError, StoreError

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


@contextmanager
def searchable(source: str, *, rescan: bool = False) -> Iterator[Workspace]:
    """The stored index, built first if there is no whole one."""
    with closing(Workspace(source)) as workspace:
        try:
            is_complete, documents = (
                folders.is_complete(workspace),
                folders.document_count(workspace),
            )
        except DamagedIndexError:
            is_complete, documents = False, 0
        if rescan or not is_complete:
            try:
                with progress_bar() as show:
                    report = indexing.catch_up(workspace, show)
            except (StoreError, SourceError) as error:
                if documents == 0:
                    raise
                warn(f"{error} Using the stored index.")
            else:
                warn_if_repaired(report)
                if skipped := Contents.of(report.documents, report.skipped).skipped:
                    warn(f"Skipped {len(skipped):,}; 'lmdesk status' says what and why.")
                if any(file.reason == indexing.WAITING for file in skipped):
                    warn("Some scans are not recognised yet; 'lmdesk index' does that.")
        elif not folders.is_available(workspace):
            warn(f"The folder {workspace.source} is missing or empty. Using the stored index.")
        with activity_bar() as show_build:
            caches.build_caches_on_use(workspace, show_build, cache(_warn_of_old_tables))
            yield workspace


def _warn_of_old_tables() -> None:
    warn("This uses tables from before the latest changes; 'lmdesk index' builds them again.")


def warn_if_repaired(report: UpdateReport) -> None:
    if report.repaired:
        warn("The index was damaged, and has been rebuilt.")
