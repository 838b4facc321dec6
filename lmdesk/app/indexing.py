"""Keeping a folder's index and its caches up to date.

What writes an index is loaded on first use, so that neither a search nor the window waits for it.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection
from contextlib import closing, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from lmdesk.errors import StoreError
from lmdesk.indexing import power
from lmdesk.indexing.power import POWER_LOOK_SECONDS
from lmdesk.indexing.progress import WAITING_FOR_POWER, Progress, UpdateReport, progress_text
from lmdesk.readers.ocr.scans import WAITING

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace
    from lmdesk.indexing.update import UpdateRequest
    from lmdesk.indexing.watch import Watcher
    from lmdesk.store.caches import Cached, Recipe

__all__ = [
    "POWER_LOOK_SECONDS",
    "WAITING",
    "WAITING_FOR_POWER",
    "Progress",
    "Recipe",
    "UpdateReport",
    "Watcher",
    "progress_text",
]

# Told what is being done and the fraction done. It raises to cancel, so work must call it often.
Reporter: TypeAlias = Callable[[str, float], None]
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
        workspace, progress, rebuild=rebuild, retry=retry, all_caches=all_caches, purge=purge
    )
    return Watcher(request, workspace.settings(), run, purges=purge or purges_when_idle)


def build_caches_on_use(
    workspace: Workspace, report: Reporter, outdated: Callable[[], None]
) -> None:
    """A search builds a missing cache, and tells ``outdated`` if it uses an old one."""
    from lmdesk.store.caches import CachePolicy

    workspace.set_cache_policy(CachePolicy(report, outdated=outdated))


class CacheWish(NamedTuple):
    """A cache that a search asked for. It ``can_wait`` so many seconds, while an old one serves."""

    recipe: Recipe
    is_missing: bool
    can_wait: float
    is_costly: bool

    @property
    def waits_for_power(self) -> bool:
        return self.is_costly and power.is_on_battery()


def defer_caches(workspace: Workspace, wanted: Callable[[CacheWish], None]) -> None:
    """A search no longer builds a cache, but asks for it."""
    from lmdesk.store.caches import SLIGHT_DRIFT, SLIGHT_DRIFT_SECONDS, CachePolicy

    def defer(recipe: Recipe, old: Cached | None) -> None:
        from lmdesk.indexing import maintenance

        is_large = workspace.snapshot().commit.words > maintenance.IN_PROCESS_WORDS
        is_costly = is_large and not recipe.kind.is_exact
        can_wait = is_costly and old is not None and old.drift < SLIGHT_DRIFT
        wanted(CacheWish(recipe, old is None, SLIGHT_DRIFT_SECONDS * can_wait, is_costly))

    workspace.set_cache_policy(CachePolicy(defer=defer))


def build_cache(workspace: Workspace, recipe: Recipe, report: Reporter) -> None:
    """Build what was deferred."""
    from lmdesk.indexing import maintenance
    from lmdesk.indexing.workers.pool import WorkerPool
    from lmdesk.store import caches

    def listen(activity: str, fraction: float) -> None:
        workspace.reader.release_pages()
        report(activity, fraction)

    snapshot = workspace.snapshot()
    if workspace.joined or snapshot.commit.words <= maintenance.IN_PROCESS_WORDS:
        caches.build_cache(snapshot, recipe, partial(report, recipe.kind.activity))
    else:
        with closing(WorkerPool(snapshot.commit.settings.limits)) as pool:
            maintenance.build_caches(
                workspace.store, [recipe], pool, lambda: False, listen, here=False
            )
    workspace.set_cache_policy(workspace.cache_policy)


def _request(workspace: Workspace, progress: Listener, **how: Any) -> UpdateRequest:
    from lmdesk.indexing.update import UpdateRequest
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
