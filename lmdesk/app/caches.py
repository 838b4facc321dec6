"""Building the caches that searches need: at once, or later in the background.

The store is loaded on first use, because the window starts without it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from lmdesk.indexing import power
from lmdesk.indexing.power import POWER_LOOK_SECONDS
from lmdesk.reporting import Reporter

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace
    from lmdesk.store.caches import Cached, Recipe

__all__ = ["POWER_LOOK_SECONDS", "Recipe"]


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
        seconds = SLIGHT_DRIFT_SECONDS if can_wait else 0
        wanted(CacheWish(recipe, old is None, seconds, is_costly))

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
