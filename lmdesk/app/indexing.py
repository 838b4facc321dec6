"""Keeping a folder's index up to date.

What writes an index is loaded on first use, so that neither a search nor the window waits for it.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection
from contextlib import nullcontext, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from lmdesk.errors import StoreError
from lmdesk.indexing.progress import WAITING_FOR_POWER, Progress, UpdateReport, progress_text
from lmdesk.readers.ocr.scans import WAITING

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace
    from lmdesk.indexing.request import UpdateRequest
    from lmdesk.indexing.watch import Watcher

__all__ = [
    "WAITING",
    "WAITING_FOR_POWER",
    "Progress",
    "UpdateReport",
    "Watcher",
    "progress_text",
]

Listener: TypeAlias = Callable[[Progress], None] | None

_A_FEW_FILES = 20


def update(
    workspace: Workspace,
    progress: Listener,
    cancel: threading.Event | None = None,
    *,
    in_passing: bool = False,
    **how: Any,
) -> UpdateReport:
    """``how`` has further fields of an ``UpdateRequest``, such as ``rebuild`` and ``retry``."""
    from lmdesk.indexing.recognition.foreground import update_and_recognise

    request = _request(workspace, progress, cancel=cancel or threading.Event(), **how)
    report = update_and_recognise(request, partial(_run, workspace), in_passing=in_passing)
    _finish_purge(workspace, request)
    return report


def catch_up(workspace: Workspace, progress: Listener) -> UpdateReport:
    """An update that a search is waiting for, so it leaves slow caches and many scans undone."""
    from lmdesk.indexing import maintenance

    is_small = False
    with suppress(StoreError):
        is_small = workspace.reader.snapshot().commit.words <= maintenance.IN_PROCESS_WORDS
    return update(workspace, progress, in_passing=True, all_caches=is_small)


def watcher(
    workspace: Workspace,
    progress: Listener,
    *,
    rebuild: bool = False,
    retry: Collection[str] | bool = False,
    all_caches: bool = True,
    purge: bool = False,
    purges_when_idle: bool = False,
    on_moved: Callable[[], None] = lambda: None,
) -> Watcher:
    from lmdesk.indexing.watch import Watcher
    from lmdesk.store.database import LockedError
    from lmdesk.store.forgetting import FilesInUseError

    def run(request: UpdateRequest) -> UpdateReport:
        report = _run(workspace, request)
        # The next quiet spell tries again.
        with suppress(FilesInUseError, LockedError):
            _finish_purge(workspace, request)
        return report

    request = _request(
        workspace,
        progress,
        rebuild=rebuild,
        retry=retry,
        all_caches=all_caches,
        purge=purge,
        on_moved=on_moved,
    )
    return Watcher(request, workspace.settings(), run, purges=purge or purges_when_idle)


def _request(workspace: Workspace, progress: Listener, **how: Any) -> UpdateRequest:
    from lmdesk.indexing.request import UpdateRequest
    from lmdesk.ranking.cache_kinds import CACHE_KINDS as RANKING_CACHES
    from lmdesk.suggest.cache_kinds import CACHE_KINDS as LANGUAGE_CACHES

    def listen(news: Progress) -> None:
        if news.phase == "finishing" or (news.total or 0) > _A_FEW_FILES:
            workspace.reader.release_pages()
        if progress is not None:
            progress(news)

    how["progress"] = listen
    kinds = (*RANKING_CACHES, *LANGUAGE_CACHES)
    return UpdateRequest(workspace.source, workspace.store, kinds, workspace.options, **how)


def _run(workspace: Workspace, request: UpdateRequest) -> UpdateReport:
    from lmdesk.indexing.update import update_index
    from lmdesk.store.moves import following_moves_in

    first = workspace.joined_to or workspace
    jointly = following_moves_in(first.snapshot, first.user, request.on_moved)
    with jointly if first.joined else nullcontext():
        report = update_index(request)
    if report.repaired:
        workspace.reader.close()
    return report


def _finish_purge(workspace: Workspace, request: UpdateRequest) -> None:
    from lmdesk.app.private_copies import remove_copies
    from lmdesk.store.forgetting import erase_remains

    if request.purge and not request.cancel.is_set():
        # Windows deletes no file that this process still has mapped.
        workspace.reader.close()
        workspace.set_cache_policy(workspace.cache_policy)
        remove_copies(workspace.store)
        erase_remains(workspace.store)
