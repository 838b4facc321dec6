"""What an update tells its caller, while it runs and when it ends."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from lmdesk.display import counted, duration

if TYPE_CHECKING:
    from lmdesk.store.commit import SkippedFile


@dataclass(frozen=True)
class Progress:
    """How far an update has come.

    While scanning, ``done`` counts the files found and ``total`` is not yet known. ``fraction``
    weighs files by their size. ``searchable`` counts the files committed so far. ``activity`` says
    in words what is being finished.
    """

    phase: Literal["scanning", "indexing", "finishing"]
    done: int = 0
    total: int | None = None
    fraction: float | None = None
    seconds_left: float | None = None
    searchable: int = 0
    activity: str = "Finishing the index"


WAITING_FOR_POWER = Progress("finishing", activity="Text recognition waits for mains power")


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
    """What an update did.

    ``documents`` and ``skipped`` describe the whole index; the rest, this update. ``repaired`` says
    that the index was damaged and has been built again.
    """

    documents: int
    added: int
    updated: int
    removed: int
    skipped: tuple[SkippedFile, ...]
    cancelled: bool = False
    repaired: bool = False
