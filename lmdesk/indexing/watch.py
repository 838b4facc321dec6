"""Keeps an index up to date: waits for changes, gathers them, and updates what they touch."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from lmdesk.display import duration
from lmdesk.errors import ForgottenIndexError, IndexBusyError, LmdeskError, SourceError
from lmdesk.indexing.changes import ChangeListener
from lmdesk.indexing.power import POWER_LOOK_SECONDS, is_on_battery
from lmdesk.indexing.progress import UpdateReport
from lmdesk.indexing.recognition.background import BackgroundRecognition
from lmdesk.indexing.request import UpdateRequest
from lmdesk.indexing.scan import ScanRules
from lmdesk.readers.ocr.scans import WAITING
from lmdesk.store.caches import SLIGHT_DRIFT, SLIGHT_DRIFT_SECONDS
from lmdesk.store.forgetting import has_remains
from lmdesk.store.settings import Settings
from lmdesk.store.writer import has_store

# An editor saves in several steps, and a burst is read together.
_QUIET_SECONDS = 0.2
_LONGEST_GATHERING_SECONDS = 0.8
_MOST_PATHS = 2000
# More than this is no save, and waits for the update in hand to end.
_MOST_SAVED = 20
_RETRY_SECONDS = {IndexBusyError: 1.0, SourceError: 3.0}
_LONGEST_RETRY_SECONDS = 60.0
_SHORTEST_RESCAN_SECONDS = 5.0
_RESCAN_TIME_SHARE = 0.05
_ALL_CACHES_AFTER_SECONDS = 30.0
_PURGE_AFTER_SECONDS = 120.0
# Behind the system's reports, for whatever they miss.
_SLOW_RESCAN_SECONDS = 600.0
_SLOW_RESCAN_TIME_SHARE = 0.005
_LONGEST_SLOW_RESCAN_SECONDS = 3600.0
# No event tells that the folder was moved away or forgotten, or that the computer slept.
_LOOK_SECONDS = 1.0
_SHORTEST_SLEEP_SECONDS = 30.0


@dataclass(frozen=True)
class WatchNotice:
    text: str

    def __str__(self) -> str:
        return self.text


class Watcher:
    """A loop that updates an index whenever its folder changes.

    ``run`` is for one thread. ``stop`` may be called from any. One that ``purges`` erases what is
    left of deleted files whenever the folder has been quiet. Scans are left to its ``recognition``,
    and read again when that has done them.
    """

    def __init__(
        self,
        request: UpdateRequest,
        settings: Settings,
        update: Callable[[UpdateRequest], UpdateReport],
        *,
        purges: bool = False,
    ) -> None:
        self._request = replace(request, is_needed=self._has_changes, take_saved=self._take_saved)
        self._rules = ScanRules(request.source, settings)
        self._update = update
        self._purges = purges
        self._keeps_caches = request.all_caches
        self._news = threading.Condition()
        # With the empty path among them, the whole folder is scanned.
        self._paths: set[str] = set()
        self._recognised: set[str] = set()
        self.recognition = BackgroundRecognition(
            request.source, request.directory, self._on_recognised
        )
        self._first_change, self._last_change = math.inf, 0.0
        # The documents that have changed since the caches were built, and when they are next due.
        self._uncached, self._caches_due = 0, math.inf
        self._lost_events = False
        self._followed: tuple[int, int] | None = None
        self._next_rescan, self._quiet_since = 0.0, time.monotonic()

    def stop(self) -> None:
        with self._news:
            self._request.cancel.set()
            self._news.notify()

    def run(self) -> Iterator[UpdateReport | WatchNotice | LmdeskError]:
        """What happens, until it is stopped. After an error it tries again by itself.

        It stops by itself if the index is forgotten meanwhile.
        """
        self.recognition.start()
        try:
            yield from self._listen()
        finally:
            self.recognition.stop()

    def _listen(self) -> Iterator[UpdateReport | WatchNotice | LmdeskError]:
        while not self._request.cancel.is_set():
            self._followed = self._identity()
            # Listening starts before the scan, so that no change falls between the two.
            listener = ChangeListener(self._request.source, self._on_change)
            try:
                self._paths.add("")
                self._request = replace(self._request, on_link=listener.follow)
                yield from self._follow(listener)
            finally:
                listener.stop()

    def _follow(
        self, listener: ChangeListener
    ) -> Iterator[UpdateReport | WatchNotice | LmdeskError]:
        """Ends when the folder itself has gone or been replaced, and must be listened to anew."""
        told = None
        while not (self._request.cancel.is_set() or listener.has_ended or self._was_replaced()):
            with self._news:
                paths, self._paths, self._first_change = self._paths, set(), math.inf
                reread = set(self._recognised)
                lost, self._lost_events = self._lost_events, False
            if lost and not listener.failure:
                yield WatchNotice(
                    "Too much changed at once to follow, so the folder is scanned again."
                )
            if has_store(self._request.directory):
                self._request = replace(self._request, must_exist=True)
            started = time.monotonic()
            try:
                only = None if "" in paths else paths | reread
                report = self._update(replace(self._request, only=only, reread=reread))
            except ForgottenIndexError as error:
                self.stop()
                yield error
                return
            except LmdeskError as error:
                yield error
                self._on_change("")
                self._request.cancel.wait(_RETRY_SECONDS.get(type(error), _LONGEST_RETRY_SECONDS))
                continue
            with self._news:
                # One that was recognised again meanwhile is among the paths.
                self._recognised -= reread - self._paths
            if any(file.reason == WAITING for file in report.skipped):
                self.recognition.wake()
            took = time.monotonic() - started
            if "" in paths:
                pause = max(took / _SLOW_RESCAN_TIME_SHARE, _SLOW_RESCAN_SECONDS)
                self._next_rescan = time.monotonic() + min(pause, _LONGEST_SLOW_RESCAN_SECONDS)
            yield report
            self._plan_caches(report)
            # A rescan that finds nothing does not end the quiet.
            if report.added or report.updated or report.removed or self._request.purge:
                self._quiet_since = time.monotonic()
            self._request = replace(
                self._request,
                rebuild=False,
                retry=False,
                all_caches=False,
                purge=False,
                must_exist=True,
            )
            if listener.failure:
                pause = took / _RESCAN_TIME_SHARE
                pause = min(max(pause, _SHORTEST_RESCAN_SECONDS), _LONGEST_RETRY_SECONDS)
                if told != (told := listener.failure):
                    yield WatchNotice(
                        f"{told}, so it is scanned for changes every {duration(pause)}."
                    )
                self._wait(pause)
                self._on_change("")
            else:
                self._wait_for_work()
            if self._until_purge() <= 0:
                all_caches = not is_on_battery()
                self._request = replace(self._request, all_caches=all_caches, purge=True)

    def _plan_caches(self, report: UpdateReport) -> None:
        """A cache takes a pass over the folder, which a few saves are not worth."""
        changed = report.added + report.updated + report.removed
        if not self._keeps_caches or (self._request.all_caches and not self._has_changes()):
            self._uncached, self._caches_due = 0, math.inf
        elif changed or self._request.all_caches:
            self._uncached += changed
            if self._uncached >= SLIGHT_DRIFT * report.documents:
                self._caches_due = time.monotonic() + _ALL_CACHES_AFTER_SECONDS
            else:
                self._caches_due = min(self._caches_due, time.monotonic() + SLIGHT_DRIFT_SECONDS)

    def _wait_for_work(self) -> None:
        """Until there are changes, or caches or a purge are due."""
        while not self._wait(min(self._caches_due - time.monotonic(), self._until_purge())):
            if self._until_purge() <= 0:
                return
            if not is_on_battery():
                self._request = replace(self._request, all_caches=True)
                return
            self._caches_due = time.monotonic() + POWER_LOOK_SECONDS

    def _until_purge(self) -> float:
        if not (self._purges and has_remains(self._request.directory)):
            return math.inf
        return self._quiet_since + _PURGE_AFTER_SECONDS - time.monotonic()

    def _wait(self, seconds: float) -> bool:
        """Until changes have come and settled. Returns false if the time ran out first."""

        def has_news() -> bool:
            return self._has_changes() or self._request.cancel.is_set()

        deadline = time.monotonic() + seconds
        while not has_news():
            if (left := deadline - time.monotonic()) <= 0:
                return False
            # Unlike the monotonic clock, this one runs on through sleep on every system.
            before = time.time()
            with self._news:
                self._news.wait_for(has_news, min(left, _LOOK_SECONDS))
            has_slept = time.time() - before > _SHORTEST_SLEEP_SECONDS
            is_gone = self._was_replaced() or not has_store(self._request.directory)
            if has_slept or is_gone or time.monotonic() > self._next_rescan:
                self._on_change("")
        latest = time.monotonic() + _LONGEST_GATHERING_SECONDS
        while (left := min(latest, self._last_change + _QUIET_SECONDS) - time.monotonic()) > 0:
            if self._request.cancel.wait(left):
                break
        return True

    def _has_changes(self) -> bool:
        return bool(self._paths)

    def _take_saved(self) -> set[str]:
        """The changes that have settled, if they are few."""
        with self._news:
            saved = self._paths - self._recognised - {""}
            settled = min(
                self._last_change + _QUIET_SECONDS, self._first_change + _LONGEST_GATHERING_SECONDS
            )
            if len(saved) > _MOST_SAVED or time.monotonic() < settled:
                return set()
            self._paths -= saved
            self._first_change = math.inf
        return saved

    def _on_change(self, path: str | None) -> None:
        if path and self._rules.leaves_out(path):
            return
        with self._news:
            self._lost_events |= path is None
            self._paths.add(path if path and len(self._paths) < _MOST_PATHS else "")
            self._last_change = time.monotonic()
            self._first_change = min(self._first_change, self._last_change)
            self._news.notify()

    def _on_recognised(self, path: str) -> None:
        with self._news:
            self._recognised.add(path)
            self._on_change(path)

    def _was_replaced(self) -> bool:
        return self._identity() != self._followed

    def _identity(self) -> tuple[int, int] | None:
        source = self._request.source
        try:
            status = (source.parent if source.is_file() else source).stat()
        except OSError:
            return None
        return status.st_dev, status.st_ino
