"""What an update tells its caller, while it runs and when it ends."""

import time
from dataclasses import dataclass
from typing import Literal

from lmdesk.indexing.batch import cost
from lmdesk.indexing.scan import FoundFile
from lmdesk.store.catalog import SkippedFile


@dataclass(frozen=True)
class Progress:
    """While scanning, ``done`` counts the files found and ``total`` is not yet known.

    ``fraction`` weighs files by their size. ``searchable`` counts the files committed so far.
    """

    phase: Literal["scanning", "indexing", "finishing"]
    done: int = 0
    total: int | None = None
    fraction: float | None = None
    seconds_left: float | None = None
    searchable: int = 0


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
        self.total_cost = sum(map(cost, files))
        self._total = len(files)
        self._started = time.monotonic()
        self._committed = self._committed_cost = 0
        self._reading: dict[str, tuple[int, int]] = {}

    def read(self, batch: list[FoundFile], done: int) -> None:
        self._reading[batch[0].path] = (done, sum(map(cost, batch[:done])))

    def commit(self, batch: list[FoundFile]) -> None:
        self._reading.pop(batch[0].path, None)
        self._committed += len(batch)
        self._committed_cost += sum(map(cost, batch))

    def progress(self) -> Progress:
        done = self._committed + sum(count for count, _ in self._reading.values())
        reading_cost = sum(read_cost for _, read_cost in self._reading.values())
        fraction = (self._committed_cost + self._READING_SHARE * reading_cost) / self.total_cost
        elapsed = time.monotonic() - self._started
        left = elapsed * (1 - fraction) / fraction if fraction > 0 and elapsed > 0.3 else None
        return Progress("indexing", done, self._total, fraction, left, self._committed)
