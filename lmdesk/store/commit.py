"""What the catalog holds, as plain values."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lmdesk.arrays import Flags
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.settings import Settings


@dataclass(frozen=True)
class SkippedFile:
    """A file whose text is not indexed: a short fixed ``reason``, and a ``detail`` for people.

    The ``path`` of a message or an attachment is that of its file, a ``#``, and its own name.
    """

    path: str
    reason: str
    detail: str


class Run(NamedTuple):
    """Some of a file's documents, which lie side by side in a segment."""

    segment: str
    first: int
    documents: int


class FileRecord(NamedTuple):
    """A file as last read: its documents, what of it was skipped, and what of that has a name."""

    path: str
    stamp: str
    runs: list[Run]
    skipped: list[SkippedFile]
    unread_runs: list[Run]


@dataclass(frozen=True)
class LiveSegment:
    info: SegmentInfo
    live: Flags


@dataclass(frozen=True)
class Commit:
    """One state of the index. ``content`` changes only when the set of documents does.

    ``version`` is that of the lmdesk which last updated it.
    """

    id: str = ""
    content: str = ""
    settings: Settings = field(default_factory=Settings)
    segments: tuple[LiveSegment, ...] = ()
    updated_at: float | None = None
    version: str = ""
    source: str = ""

    @property
    def documents(self) -> int:
        """Those that have a text."""
        return sum(int(segment.live.sum()) for segment in self.segments if segment.info.words)

    @property
    def words(self) -> int:
        """Deleted documents count here, because reading past them takes time too."""
        return sum(segment.info.words for segment in self.segments)
