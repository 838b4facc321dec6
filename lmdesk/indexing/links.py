"""Chooses the links that a scan follows, so that it ends, and reads no file twice."""

import heapq
import os
from pathlib import Path
from typing import NamedTuple

from lmdesk.locations import data_home


class Link(NamedTuple):
    """A link's ``path`` in the source, and its resolved ``target`` or why it is not followed."""

    path: str
    target: Path
    refusal: str | None


class LinkQueue:
    """The links that a scan has met. Their order depends on nothing but their paths and targets."""

    def __init__(self, source: Path) -> None:
        self._source = source
        self._covered = {source}
        self._waiting: list[tuple[int, str, Path]] = []

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def add(self, path: str) -> None:
        target = Path(os.path.realpath(self._source / path))
        # A folder comes before what is in it.
        heapq.heappush(self._waiting, (len(target.parts), path, target))

    def pop(self) -> Link:
        _, path, target = heapq.heappop(self._waiting)
        refusal = None
        if not os.path.exists(target):
            refusal = "It leads nowhere."
        elif Path(os.path.realpath((self._source / path).parent)).is_relative_to(target):
            refusal = "It leads back to a folder that holds it."
        elif self._source.is_relative_to(target):
            refusal = "It leads to a folder that holds this one."
        elif not self._covered.isdisjoint([target, *target.parents]):
            refusal = "What it leads to is in the folder under another path."
        elif target.is_relative_to(data_home()):
            refusal = "It leads to lmdesk's own data."
        else:
            self._covered.add(target)
        return Link(path, target, refusal)

    def is_covered(self, folder: Path) -> bool:
        """Whether this folder below a link's target is read by another path, or must not be."""
        return folder in self._covered or folder == data_home()
