"""What an update tells its caller, while it runs and when it ends."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from lmdesk.display import counted, duration

if TYPE_CHECKING:
    from lmdesk.indexing.gauge import Reading
    from lmdesk.indexing.scan import FoundFile
    from lmdesk.store.commit import SkippedFile


@dataclass(frozen=True)
class Progress:
    """While scanning, ``done`` counts the files found and ``total`` is not yet known.

    ``fraction`` weighs files by their size. ``searchable`` counts the files committed so far.
    ``activity`` says in words what is being finished.
    """

    phase: Literal["scanning", "indexing", "finishing"]
    done: int = 0
    total: int | None = None
    fraction: float | None = None
    seconds_left: float | None = None
    searchable: int = 0
    activity: str = "Finishing the index"


def progress_text(progress: Progress) -> str:
    if progress.phase == "scanning":
        return f"Looking for files: {progress.done:,}"
    if progress.phase == "finishing":
        return progress.activity
    left = progress.seconds_left
    ending = "" if left is None else f", about {duration(left)} left"
    return f"Reading {progress.done:,} of {counted(progress.total or 0, 'file')}{ending}"


@dataclass(frozen=True)
class UpdateReport:
    """``documents`` and ``skipped`` describe the whole index; the rest, this update.

    ``repaired`` says that the index was damaged and has been built again.
    """

    documents: int
    added: int
    updated: int
    removed: int
    skipped: tuple[SkippedFile, ...]
    cancelled: bool = False
    repaired: bool = False


class Meter:
    """Turns the workers' reports into a fraction done and the time left."""

    # The rest of a batch's time goes to counting and writing, which report nothing.
    _READING_SHARE = 0.6

    def __init__(self, files: list[FoundFile]) -> None:
        # Not at the top: the window shows progress, and is painted before the engine is loaded.
        from lmdesk.indexing.batch import cost

        self._cost = cost
        self.total_cost = sum(map(cost, files))
        self.files = files
        self._started = time.monotonic()
        self._committed = self._committed_cost = 0
        self._reading: dict[str, tuple[int, int]] = {}

    def read(self, batch: list[FoundFile], reading: Reading) -> None:
        done, cost = reading.position, self._cost
        within = min(cost(batch[done]), reading.characters) if done < len(batch) else 0
        self._reading[batch[0].path] = (done, sum(map(cost, batch[:done])) + within)

    def commit(self, batch: list[FoundFile]) -> None:
        self._reading.pop(batch[0].path, None)
        self._committed += len(batch)
        self._committed_cost += sum(map(self._cost, batch))

    def progress(self) -> Progress:
        done = self._committed + sum(count for count, _ in self._reading.values())
        reading_cost = sum(read_cost for _, read_cost in self._reading.values())
        fraction = (self._committed_cost + self._READING_SHARE * reading_cost) / self.total_cost
        elapsed = time.monotonic() - self._started
        left = elapsed * (1 - fraction) / fraction if fraction > 0 and elapsed > 0.3 else None
        return Progress("indexing", done, len(self.files), fraction, left, self._committed)
