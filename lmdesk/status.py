"""What an index holds, and what it left out."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from lmdesk.errors import SourceError
from lmdesk.indexing.scan import check_source
from lmdesk.store.commit import SkippedFile
from lmdesk.store.reader import StoreReader

__all__ = ["SkippedFile", "Status", "status_of"]


@dataclass(frozen=True)
class Status:
    """``updated_at`` is when an update last ran to its end, or ``None`` if none has.

    ``types`` counts the documents by their file's extension, the commonest first.
    """

    source: Path
    store: Path
    available: bool
    documents: int
    words: int
    types: Mapping[str, int]
    segments: int
    size: int
    stem: str
    stopwords: str
    exclude: tuple[str, ...]
    hidden: bool
    limits: Mapping[str, int]
    updated_at: float | None
    skipped: tuple[SkippedFile, ...]


def status_of(source: Path, directory: Path, reader: StoreReader) -> Status:
    snapshot = reader.snapshot()
    size = 0
    for path in directory.rglob("*"):
        # A merge may remove a file between the listing and the look.
        with suppress(OSError):
            size += path.stat().st_size if path.is_file() else 0
    return Status(
        source=source,
        store=directory,
        available=is_available(source, snapshot.document_count),
        documents=snapshot.document_count,
        words=int(snapshot.total(snapshot.lengths)),
        types=snapshot.extensions.counts(snapshot.live.nonzero()[0]),
        segments=len(snapshot.segments),
        size=size,
        **asdict(snapshot.commit.settings),
        updated_at=snapshot.commit.updated_at,
        skipped=tuple(reader.skipped()),
    )


def is_available(source: Path, documents: int) -> bool:
    try:
        return check_source(source) or documents == 0
    except SourceError:
        return False
