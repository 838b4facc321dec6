"""What the catalog holds, as plain values."""

from collections.abc import Mapping, Sequence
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


@dataclass(frozen=True)
class FileRecords:
    """Some files as last read, as plain values, which pass quickly from process to process.

    ``documents`` counts those with a text. Each of the ``runs`` and of the ``skipped`` parts
    begins with its file's place in ``paths``.
    """

    paths: list[str] = field(default_factory=list)
    stamps: list[str] = field(default_factory=list)
    documents: list[int] = field(default_factory=list)
    runs: list[tuple[int, str, int, int]] = field(default_factory=list)
    skipped: list[tuple[int, str, str, str]] = field(default_factory=list)

    def add(self, path: str, stamp: str, skipped: Sequence[SkippedFile]) -> None:
        for one in skipped:
            part = one.path.removeprefix(path)
            self.skipped.append((len(self.paths), part, one.reason, one.detail))
        self.paths.append(path)
        self.stamps.append(stamp)
        self.documents.append(0)

    def place(self, runs: Mapping[str, Sequence[Run]], *, have_text: bool) -> None:
        """Note where the files' documents went."""
        for at, path in enumerate(self.paths):
            for run in runs.get(path, ()):
                self.runs.append((at, *run))
                self.documents[at] += run.documents if have_text else 0


class LiveSegment(NamedTuple):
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
