"""The SQLite catalog: files, live segments and settings. Its transaction is the commit."""

import json
import os
import sqlite3
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, astuple, dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.errors import DamagedIndexError, NewerIndexError, StoreError
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.settings import Settings

FORMAT_VERSION = 1
FILE_NAME = "catalog.sqlite"

# Paths are blobs because a file name need not be valid Unicode.
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE segments (
    name TEXT PRIMARY KEY, documents INTEGER NOT NULL, words INTEGER NOT NULL,
    size INTEGER NOT NULL, live BLOB NOT NULL
);
CREATE TABLE files (
    path BLOB PRIMARY KEY, stamp TEXT NOT NULL,
    segment TEXT, first INTEGER NOT NULL, documents INTEGER NOT NULL, reason TEXT, detail TEXT
) WITHOUT ROWID;
CREATE INDEX files_by_segment ON files (segment);
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


@dataclass(frozen=True)
class SkippedFile:
    """A file that is not in the index: a short fixed ``reason``, and a ``detail`` for people."""

    path: str
    reason: str
    detail: str


class FileRecord(NamedTuple):
    """A file as last read: a run of documents in a segment, or the reason for having none."""

    path: str
    stamp: str
    segment: str | None = None
    first: int = 0
    documents: int = 0
    reason: str | None = None
    detail: str | None = None


@dataclass(frozen=True)
class LiveSegment:
    info: SegmentInfo
    live: Flags


@dataclass(frozen=True)
class Commit:
    """One state of the index. ``content`` changes only when the set of documents does."""

    id: str = ""
    content: str = ""
    settings: Settings = Settings()  # noqa: RUF009 (it is frozen)
    segments: tuple[LiveSegment, ...] = ()
    updating: bool = False
    updated_at: float | None = None


class Catalog:
    """One connection, for one thread at a time. Only the holder of the writer's lock writes."""

    def __init__(self, directory: Path, *, create: bool = False) -> None:
        self._directory = directory
        with self._translated_errors():
            if create:
                (directory / FILE_NAME).touch(0o600)
            self._db = sqlite3.connect(
                directory / FILE_NAME, timeout=10, isolation_level=None, check_same_thread=False
            )
            try:
                self._prepare(create)
            except BaseException:
                self._db.close()
                raise

    def _prepare(self, create: bool) -> None:
        version = self._db.execute("PRAGMA user_version").fetchone()[0]
        if version > FORMAT_VERSION:
            raise NewerIndexError(
                f"The index in {self._directory} is from a newer lmdesk (format {version}); "
                "upgrade lmdesk to use it."
            )
        self._db.execute("PRAGMA synchronous = FULL")
        if version == 0 and create:
            self._db.execute("PRAGMA journal_mode = WAL")
            self._db.executescript(_SCHEMA)
        self.has_schema = create or version > 0

    def close(self) -> None:
        self._db.close()

    def commit_id(self) -> str:
        with self._translated_errors():
            row = self._db.execute("SELECT value FROM meta WHERE key = 'id'").fetchone()
        return "" if row is None else str(json.loads(row[0]))

    def last_commit(self) -> Commit:
        with self._translated_errors():
            self._db.execute("BEGIN")
            try:
                rows = self._db.execute("SELECT key, value FROM meta").fetchall()
                segments = tuple(self._segments())
            finally:
                self._db.rollback()
        meta = {key: json.loads(value) for key, value in rows}
        settings = meta.get("settings", {})
        return Commit(
            meta.get("id", ""),
            meta.get("content", ""),
            Settings(**settings | {"exclude": tuple(settings.get("exclude", ()))}),
            segments,
            meta.get("updating", False),
            meta.get("updated_at"),
        )

    def stamps(self) -> dict[str, str]:
        with self._translated_errors():
            rows = self._db.execute("SELECT path, stamp FROM files")
            return {os.fsdecode(path): stamp for path, stamp in rows}

    def skipped(self) -> list[SkippedFile]:
        with self._translated_errors():
            rows = self._db.execute(
                "SELECT path, reason, detail FROM files WHERE segment IS NULL ORDER BY path"
            )
            return [SkippedFile(os.fsdecode(path), reason, detail) for path, reason, detail in rows]

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """The changes made inside become visible and durable together, or not at all."""
        with self._translated_errors():
            self._db.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._set(id=uuid.uuid4().hex)
                self._db.execute("COMMIT")
            finally:
                self._db.rollback()

    def begin_update(self, source: Path, settings: Settings) -> None:
        self._set(source=str(source), settings=asdict(settings), updating=True)

    def end_update(self, completed_at: float | None) -> None:
        self._set(updating=False)
        if completed_at is not None:
            self._set(updated_at=completed_at)

    def clear(self) -> None:
        self._db.execute("DELETE FROM files")
        self._db.execute("DELETE FROM segments")
        self._set(content=uuid.uuid4().hex, updated_at=None)

    def remove_files(self, paths: Iterable[str]) -> set[str]:
        """Forget these files, and return those of them that had documents."""
        lives = {segment.info.name: segment.live for segment in self._segments()}
        indexed, touched = set(), set()
        for path in paths:
            key = (os.fsencode(path),)
            row = self._db.execute(
                "SELECT segment, first, documents FROM files WHERE path = ?", key
            ).fetchone()
            if row is None:
                continue
            self._db.execute("DELETE FROM files WHERE path = ?", key)
            segment, first, documents = row
            if segment is not None:
                lives[segment][first : first + documents] = False
                indexed.add(path)
                touched.add(segment)
        for name in touched:
            if lives[name].any():
                packed = np.packbits(lives[name]).tobytes()
                self._db.execute("UPDATE segments SET live = ? WHERE name = ?", (packed, name))
            else:
                self._db.execute("DELETE FROM segments WHERE name = ?", (name,))
        if indexed:
            self._set(content=uuid.uuid4().hex)
        return indexed

    def add_files(self, records: Sequence[FileRecord], segment: SegmentInfo | None) -> None:
        self._db.executemany(
            "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?)",
            [(os.fsencode(record.path), *record[1:]) for record in records],
        )
        if segment is not None:
            self._insert_segment(segment)
            self._set(content=uuid.uuid4().hex)

    def replace_segments(self, numbers: dict[str, Integers], merged: SegmentInfo) -> None:
        """Swap segments for their merge, given the new number of each of their documents."""
        for name, renumbered in numbers.items():
            rows = self._db.execute("SELECT path, first FROM files WHERE segment = ?", (name,))
            self._db.executemany(
                "UPDATE files SET segment = ?, first = ? WHERE path = ?",
                [(merged.name, int(renumbered[first]), path) for path, first in rows],
            )
            self._db.execute("DELETE FROM segments WHERE name = ?", (name,))
        self._insert_segment(merged)

    def _insert_segment(self, segment: SegmentInfo) -> None:
        live = np.packbits(np.ones(segment.documents, np.bool_)).tobytes()
        self._db.execute("INSERT INTO segments VALUES (?, ?, ?, ?, ?)", (*astuple(segment), live))

    def _segments(self) -> Iterator[LiveSegment]:
        query = "SELECT name, documents, words, size, live FROM segments ORDER BY rowid"
        for *columns, live in self._db.execute(query).fetchall():
            info = SegmentInfo(*columns)
            flags = np.unpackbits(np.frombuffer(live, np.uint8), count=info.documents)
            yield LiveSegment(info, flags.view(np.bool_))

    def _set(self, **values: Any) -> None:
        rows = [(key, json.dumps(value)) for key, value in values.items()]
        self._db.executemany("INSERT OR REPLACE INTO meta VALUES (?, ?)", rows)

    @contextmanager
    def _translated_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise DamagedIndexError(
                    f"The index is damaged ({error}); update it to rebuild it."
                ) from error
            raise unusable_store(self._directory, error) from error


def unusable_store(directory: Path, error: Exception) -> StoreError:
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    return StoreError(
        f"Cannot use the index in {directory}: {cause}. Check the free space and the permissions "
        "there, or set LMDESK_HOME to another place."
    )
