"""Builds the caches that searches ask for, one at a time, in the background."""

from __future__ import annotations

import time
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lmdesk.app.indexing import build_cache, defer_caches
from lmdesk.gui.background.job import Job

if TYPE_CHECKING:
    from lmdesk.app.indexing import Recipe
    from lmdesk.app.workspace import Workspace

# A folder that keeps changing must not keep a core busy with one cache.
_REST_FOR_EACH_SECOND = 10
_NOT_WORTH_A_REST_SECONDS = 1


class CacheBuilder(QObject):
    """A queue of caches to build. One that failed or was cancelled waits for ``resume``."""

    built = Signal()
    # ``delay`` may have changed.
    state_changed = Signal()
    _wanted = Signal(object, object, bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job = Job(self)
        self.is_paused = False
        self._workspace: Workspace | None = None
        self._is_held = False
        self._waiting: dict[Recipe, None] = {}
        # The others are only being renewed, and serve meanwhile, so nobody waits for them.
        self._missing: set[Recipe] = set()
        self._building: Recipe | None = None
        self._not_before: dict[Recipe, float] = {}
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._start_next)
        self._wanted.connect(self._enqueue, Qt.ConnectionType.QueuedConnection)
        self.job.failed.connect(self.pause)

    @property
    def delay(self) -> str:
        """Why a cache that is wanted is not being built, if so."""
        if self.is_paused:
            return "Getting it ready was stopped. Press Resume, below, to go on."
        return "It will be got ready when the files have been read." if self._is_held else ""

    def serve(self, workspace: Workspace | None) -> None:
        self.job.stop()
        self._workspace, self._waiting, self._not_before = workspace, {}, {}
        self._missing.clear()
        self.is_paused = False
        if workspace is not None:
            defer_caches(workspace, partial(self._wanted.emit, workspace))

    def hold(self, is_held: bool) -> None:
        """While the index is changing, what is built would be out of date at once."""
        if self._is_held != is_held:
            self._is_held = is_held
            # An update builds these itself.
            self._waiting = {one: None for one in self._waiting if not one.kind.is_essential}
            self._start_next()
            self.state_changed.emit()

    def pause(self) -> None:
        self.is_paused = True
        if self._building is not None:
            self._waiting[self._building] = None
        self.job.cancel()
        self.state_changed.emit()

    def resume(self) -> None:
        self.is_paused = False
        self._start_next()
        self.state_changed.emit()

    def _enqueue(self, workspace: Workspace, recipe: Recipe, is_missing: bool) -> None:
        if workspace is self._workspace and not (self.job.is_busy and recipe == self._building):
            self._waiting[recipe] = None
            if is_missing:
                self._missing.add(recipe)
            self._start_next()

    def _start_next(self) -> None:
        if (
            self._workspace is None
            or self._is_held
            or self.is_paused
            or self.job.is_busy
            or not self._waiting
        ):
            return
        # Of those that are due, the one asked for last is what the user is looking at.
        now = time.monotonic()
        recipe = min(
            reversed(self._waiting), key=lambda one: max(now, self._not_before.get(one, 0))
        )
        if (wait := self._not_before.get(recipe, 0) - now) > 0:
            self._rest.start(int(1000 * wait) + 1)
            return
        del self._waiting[recipe]
        self._building = recipe
        self.job.start(
            partial(build_cache, self._workspace, recipe),
            partial(self._on_built, recipe, now),
            is_quiet=recipe not in self._missing,
        )

    def _on_built(self, recipe: Recipe, started: float, _: None) -> None:
        self._building = None
        self._missing.discard(recipe)
        if (seconds := time.monotonic() - started) > _NOT_WORTH_A_REST_SECONDS:
            self._not_before[recipe] = time.monotonic() + _REST_FOR_EACH_SECOND * seconds
        self.built.emit()
        self._start_next()
