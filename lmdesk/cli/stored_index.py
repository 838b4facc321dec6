"""Opens a folder's index for a command, and brings it up to date first if need be."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache

from lmdesk.app import caches, folders, indexing
from lmdesk.app.contents import Contents
from lmdesk.app.indexing import UpdateReport
from lmdesk.app.workspace import Workspace
from lmdesk.cli.terminal import activity_bar, progress_bar, warn
from lmdesk.errors import DamagedIndexError, SourceError, StoreError


@contextmanager
def searchable(source: str, *, rescan: bool = False) -> Iterator[Workspace]:
    """The stored index, built first if there is no whole one."""
    with closing(Workspace(source)) as workspace:
        try:
            is_complete = folders.is_complete(workspace)
            documents = folders.document_count(workspace)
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
