"""Builds the caches that searches ask for, one at a time, in the background."""

from __future__ import annotations

import time
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lmdesk.app.caches import POWER_LOOK_SECONDS, build_cache, defer_caches
from lmdesk.gui.background.job import Job

if TYPE_CHECKING:
    from lmdesk.app.caches import CacheWish, Recipe
    from lmdesk.app.workspace import Workspace

# A folder that keeps changing must not keep a core busy with one cache.
_REST_FOR_EACH_SECOND = 10
_NOT_WORTH_A_REST_SECONDS = 1


class CacheBuilder(QObject):
    """A queue of caches to build. One that failed or was cancelled waits for ``resume``.

    On battery, the costly ones wait for that or for mains power.
    """

    built = Signal()
    # ``delay`` may have changed.
    state_changed = Signal()
    _wanted = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job = Job(self)
        self.is_paused = False
        self._workspace: Workspace | None = None
        self._is_held = self._waits_for_power = self._was_resumed = False
        self._waiting: dict[Recipe, CacheWish] = {}
        self._building: CacheWish | None = None
        self._first_wanted: dict[Recipe, float] = {}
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
        if self._waits_for_power:
            return "It will be got ready on mains power. Press Resume, below, to do it now."
        return "It will be got ready when the files have been read." if self._is_held else ""

    @property
    def halt(self) -> str:
        """What ``resume`` would end, in a few words."""
        if self.is_paused:
            return "background work paused"
        return "background work waits for mains power" if self._waits_for_power else ""

    def serve(self, workspace: Workspace | None) -> None:
        self.job.stop()
        self._workspace, self._waiting, self._not_before = workspace, {}, {}
        self._building, self._first_wanted = None, {}
        self.is_paused = self._waits_for_power = False
        if workspace is not None:
            defer_caches(workspace, partial(self._wanted.emit, workspace))

    def hold(self, is_held: bool) -> None:
        """While the index is changing, what is built would be out of date at once."""
        if self._is_held != is_held:
            self._is_held = is_held
            self._start_next()
            self.state_changed.emit()

    def pause(self) -> None:
        self.is_paused = True
        if self._building is not None:
            self._waiting[self._building.recipe] = self._building
        self.job.cancel()
        self.state_changed.emit()

    def resume(self) -> None:
        self._was_resumed |= self._waits_for_power
        self.is_paused = False
        self._start_next()
        self.state_changed.emit()

    def _enqueue(self, workspace: Workspace, wish: CacheWish) -> None:
        recipe = wish.recipe
        if workspace is self._workspace and not (self.job.is_busy and self._is_building(recipe)):
            self._waiting[recipe] = wish
            self._first_wanted.setdefault(recipe, time.monotonic())
            self._start_next()

    def _is_building(self, recipe: Recipe) -> bool:
        return self._building is not None and self._building.recipe == recipe

    def _due(self, wish: CacheWish) -> float:
        wanted = self._first_wanted[wish.recipe]
        return max(wanted + wish.can_wait, self._not_before.get(wish.recipe, 0))

    def _start_next(self) -> None:
        if self._workspace is None or self._is_held or self.is_paused or self.job.is_busy:
            return
        now = time.monotonic()
        due = [wish for wish in self._waiting.values() if self._due(wish) <= now]
        put_off = [wish for wish in due if wish.waits_for_power and not self._was_resumed]
        self._set_waits_for_power(any(wish.is_missing for wish in put_off))
        if ready := [wish for wish in due if wish not in put_off]:
            # The one asked for last is what the user is looking at.
            self._building = wish = self._waiting.pop(ready[-1].recipe)
            self.job.start(
                partial(build_cache, self._workspace, wish.recipe),
                partial(self._on_built, wish.recipe, now),
                is_quiet=not wish.is_missing,
            )
        elif self._waiting:
            waits = (
                POWER_LOOK_SECONDS if wish in put_off else self._due(wish) - now
                for wish in self._waiting.values()
            )
            self._rest.start(int(1000 * min(waits)) + 1)

    def _set_waits_for_power(self, waits: bool) -> None:
        if self._waits_for_power != waits:
            self._waits_for_power = waits
            self.state_changed.emit()

    def _on_built(self, recipe: Recipe, started: float, _: None) -> None:
        self._building = None
        if recipe not in self._waiting:
            self._first_wanted.pop(recipe, None)
        if (seconds := time.monotonic() - started) > _NOT_WORTH_A_REST_SECONDS:
            self._not_before[recipe] = time.monotonic() + _REST_FOR_EACH_SECOND * seconds
        self.built.emit()
        self._start_next()
