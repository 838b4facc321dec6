"""What an update is asked to do."""

import threading
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lmdesk.indexing.links import Link
from lmdesk.indexing.progress import Progress
from lmdesk.store.caches import CacheKind


class DocumentTally:
    """The documents that each file had and has, over one update or several."""

    def __init__(self) -> None:
        # Not one table of pairs, whose freeing would hold up the window's thread.
        self._before: dict[str, int] = {}
        self._now: dict[str, int] = {}

    def __bool__(self) -> bool:
        return bool(self._now)

    def note(self, path: str, before: int, now: int) -> None:
        if before and path not in self._now:
            self._before[path] = before
        self._now[path] = now

    def totals(self) -> tuple[int, int, int]:
        """Added, updated and removed. A mailbox counts once for each of its documents."""
        kept = sum(min(before, self._now[path]) for path, before in self._before.items())
        return sum(self._now.values()) - kept, kept, sum(self._before.values()) - kept


@dataclass(frozen=True)
class UpdateRequest:
    """What an update is asked to do.

    ``options`` replace remembered settings. ``retry`` names skipped files, or is true. ``only``
    limits the scan to these paths and what is below them. ``is_needed`` says that more changes are
    waiting, which cuts merging and the building of caches short. ``take_saved`` hands over a few
    paths that changed meanwhile, which are read ahead of the rest. Caches are built again only if
    ``all_caches``. ``purge`` leaves no deleted document in any segment. With ``must_exist``, a
    forgotten index is not made again. The files in ``reread`` are read even if unchanged. A
    ``tally`` is counted on from where it is. ``on_moved`` hears that labels or marks have moved.
    """

    source: Path
    directory: Path
    cache_kinds: Sequence[CacheKind]
    options: Mapping[str, Any] = field(default_factory=dict)
    rebuild: bool = False
    retry: Collection[str] | bool = False
    only: Collection[str] | None = None
    reread: Collection[str] = ()
    tally: DocumentTally | None = None
    all_caches: bool = True
    purge: bool = False
    must_exist: bool = False
    progress: Callable[[Progress], None] = lambda progress: None
    on_link: Callable[[Link], None] = lambda link: None
    on_moved: Callable[[], None] = lambda: None
    cancel: threading.Event = field(default_factory=threading.Event)
    is_needed: Callable[[], bool] = lambda: False
    take_saved: Callable[[], Collection[str]] = tuple
