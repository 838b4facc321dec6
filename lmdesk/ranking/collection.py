"""A snapshot with what has been worked out about it."""

from functools import cached_property
from pathlib import Path

from lmdesk.ranking.estimates import Estimates, estimates_for
from lmdesk.store.snapshot import Snapshot


class Collection:
    def __init__(self, folder: Path, snapshot: Snapshot) -> None:
        self.folder = folder
        self.snapshot = snapshot

    @cached_property
    def estimates(self) -> Estimates:
        return estimates_for(self.snapshot)
