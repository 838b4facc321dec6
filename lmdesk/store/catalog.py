"""The SQLite catalog: files, live segments and settings. Its transaction is the commit."""

import json
import sys
import uuid
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, astuple
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.store.array_file import damaged
from lmdesk.store.commit import Commit, FileRecords, LiveSegment, SkippedFile
from lmdesk.store.database import Database
from lmdesk.store.migrations import CATALOG_STEPS
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.settings import Settings
from lmdesk.store.strings import from_blob, to_blob
from lmdesk.version import __version__

FILE_NAME = "catalog.sqlite"
# No real stamp equals this one, so a file that is recorded with it is read again next time.
RETRY_STAMP = "retry"
_PATHS_AT_ONCE = 500
# Every picture is among them. The writer and the readers in a process share the list.
_skipped_by_index: dict[Path, tuple[str, tuple[SkippedFile, ...]]] = {}


class Catalog:
    """An open catalog. For one thread at a time. Only the holder of the writer's lock writes."""

    def __init__(self, directory: Path, *, create: bool = False) -> None:
        self._directory = directory
        self._db = Database(directory / FILE_NAME, CATALOG_STEPS, damaged, create=create)
        self.has_schema, self.is_frozen = self._db.has_schema, self._db.is_frozen

    def close(self) -> None:
        self._db.close()

    def verify(self) -> None:
        """Raise if the file is malformed, or if its files and its segments disagree."""
        self._db.verify()
        with self._db.transaction(writes=False):
            listed = self._db.run("SELECT segment, sum(documents) FROM runs GROUP BY segment")
            live = {one.info.name: int(one.live.sum()) for one in self._segments()}
        if dict(listed) != live:
            raise damaged("its files and its segments disagree")

    def commit_id(self) -> str:
        return self._meta("id")

    def last_commit(self) -> Commit:
        try:
            with self._db.transaction(writes=False):
                meta = {key: json.loads(value) for key, value in self._db.run("SELECT * FROM meta")}
                settings = Settings().changed(meta.get("settings", {}))
                segments = tuple(self._segments(settings.stem))
        except (ValueError, TypeError) as error:
            raise damaged(f"{FILE_NAME} is malformed") from error
        texts = {key: meta.get(key, "") for key in ("id", "content", "version", "source")}
        return Commit(
            settings=settings, segments=segments, updated_at=meta.get("updated_at"), **texts
        )

    def stamps(self, under: Collection[str] | None = None) -> dict[str, str]:
        """Of every file, or of the files at and below these paths."""
        if under is None:
            rows = self._db.run("SELECT path, stamp FROM files")
        else:
            # "0" is the character after "/".
            query = "SELECT path, stamp FROM files WHERE path = ? OR (path > ? AND path < ?)"
            rows = [
                row
                for path in map(to_blob, under)
                for row in self._db.run(query, path, path + b"/", path + b"0")
            ]
        return {path.decode("utf-8", "surrogatepass"): stamp for path, stamp in rows}

    def stamps_of_skipped(self, reason: str) -> dict[str, str]:
        query = "SELECT path, stamp FROM files JOIN skipped USING (path) WHERE reason = ?"
        return {from_blob(path): stamp for path, stamp in self._db.run(query, reason)}

    def skipped(self) -> tuple[SkippedFile, ...]:
        """The very same tuple for as long as they do not change: a save must not list them anew."""
        with self._db.transaction(writes=False):
            state = self._meta("skipped") or self.commit_id()
            known_state, known = _skipped_by_index.get(self._directory, (None, ()))
            if state == known_state:
                return known
            query = "SELECT path, part, reason, detail FROM skipped ORDER BY path, rowid"
            rows = self._db.run(query)
        text = cache(from_blob)
        files = tuple(
            SkippedFile(from_blob(path + part), sys.intern(reason), text(detail))
            for path, part, reason, detail in rows
        )
        _skipped_by_index[self._directory] = state, files
        return files

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._db.transaction():
            yield
            self._set(id=uuid.uuid4().hex)

    def set_settings(self, source: Path, settings: Settings) -> None:
        self._set(source=str(source), settings=asdict(settings), version=__version__)

    def set_completed(self, when: float) -> None:
        self._set(updated_at=when)

    def clear(self) -> None:
        for table in ("files", "runs", "skipped", "segments"):
            self._db.run(f"DELETE FROM {table}")
        self._set(content=uuid.uuid4().hex, skipped=uuid.uuid4().hex, updated_at=None)

    def retry(self, skipped: Collection[str] | None = None) -> None:
        """Have these skipped files, or all of them, read again."""
        rows = self._db.run("SELECT path, part FROM skipped")
        self._db.run_each(
            "UPDATE files SET stamp = ? WHERE path = ?",
            {
                (RETRY_STAMP, path)
                for path, part in rows
                if skipped is None or from_blob(path + part) in skipped
            },
        )

    def read_all_again(self) -> None:
        """Each file stays searchable until it has been."""
        self._db.run("UPDATE files SET stamp = ?", RETRY_STAMP)

    def remove_files(self, paths: Iterable[str]) -> Counter[str]:
        """Forget these files, and return how many documents with a text each had."""
        blobs = list(map(_bound, paths))
        between = "SELECT 1 FROM files WHERE path BETWEEN ? AND ? LIMIT 1"
        if not blobs or not self._db.run(between, min(blobs), max(blobs)):
            return Counter()
        keys = self._rows_of("path", "files", blobs)
        if self._rows_of("1", "skipped", blobs):
            self._set(skipped=uuid.uuid4().hex)
        runs = self._rows_of("path, segment, first, documents", "runs", [key for (key,) in keys])
        for table in ("files", "runs", "skipped"):
            self._db.run_each(f"DELETE FROM {table} WHERE path = ?", keys)
        if not runs:
            return Counter()
        touched = {segment for _, segment, _, _ in runs}
        members = [one for one in self._segments() if one.info.name in touched]
        lives = {one.info.name: one.live for one in members}
        with_text = {one.info.name for one in members if one.info.words}
        removed: Counter[str] = Counter()
        for path, segment, first, documents in runs:
            removed[from_blob(path)] += documents if segment in with_text else 0
            lives[segment][first : first + documents] = False
        for name, live in lives.items():
            if live.any():
                packed = np.packbits(live).tobytes()
                self._db.run("UPDATE segments SET live = ? WHERE name = ?", packed, name)
            else:
                self._db.run("DELETE FROM segments WHERE name = ?", name)
        self._set(content=uuid.uuid4().hex)
        return removed

    def add_files(self, records: FileRecords, segments: Sequence[SegmentInfo]) -> None:
        keys, blob = list(map(_bound, records.paths)), cache(_bound)
        self._db.insert("files", list(zip(keys, records.stamps, strict=True)))
        self._db.insert(
            "runs",
            [(keys[at], segment, first, count) for at, segment, first, count in records.runs],
        )
        self._db.insert(
            "skipped",
            [
                (keys[at], blob(part), why, blob(detail))
                for at, part, why, detail in records.skipped
            ],
        )
        if records.skipped:
            self._set(skipped=uuid.uuid4().hex)
        for segment in segments:
            self._insert_segment(segment, np.ones(segment.documents, np.bool_))
            self._set(content=uuid.uuid4().hex)

    def replace_segments(self, numbers: dict[str, Integers], merged: SegmentInfo) -> None:
        """Swap segments for their merge, given the new number of each of their documents.

        A file that was removed while they were merged stays so.
        """
        marks = ", ".join("?" * len(numbers))
        runs = self._db.run(f"SELECT * FROM runs WHERE segment IN ({marks})", *numbers)
        self._db.run(f"DELETE FROM runs WHERE segment IN ({marks})", *numbers)
        self._db.run(f"DELETE FROM segments WHERE name IN ({marks})", *numbers)
        moved = [(path, merged.name, int(numbers[old][first]), n) for path, old, first, n in runs]
        self._db.insert("runs", moved)
        live = np.zeros(merged.documents, np.bool_)
        for _, _, first, documents in moved:
            live[first : first + documents] = True
        if moved:
            self._insert_segment(merged, live)

    def drop_segment(self, name: str) -> None:
        """Forget a damaged segment's files, so that they are read again."""
        rows = self._db.run("SELECT DISTINCT path FROM runs WHERE segment = ?", name)
        self.remove_files(from_blob(path) for (path,) in rows)
        self._db.run("DELETE FROM segments WHERE name = ?", name)
        self._set(updated_at=None)

    def vouch_for(self, name: str, modified_ns: int) -> None:
        """Note that a segment with another date, as after a copy, has been found whole."""
        self._db.run("UPDATE segments SET modified_ns = ? WHERE name = ?", modified_ns, name)

    def _rows_of(self, columns: str, table: str, paths: Sequence[bytearray]) -> list[Any]:
        rows = []
        for start in range(0, len(paths), _PATHS_AT_ONCE):
            some = paths[start : start + _PATHS_AT_ONCE]
            marks = ", ".join("?" * len(some))
            rows += self._db.run(f"SELECT {columns} FROM {table} WHERE path IN ({marks})", *some)
        return rows

    def _insert_segment(self, segment: SegmentInfo, live: Flags) -> None:
        columns = "name, documents, words, size, modified_ns, language, live"
        self._db.run(
            f"INSERT INTO segments ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?)",
            *astuple(segment),
            np.packbits(live).tobytes(),
        )

    def _segments(self, stem: str = "") -> Iterator[LiveSegment]:
        """A segment of the first format has no language of its own, but the index's ``stem``."""
        for row in self._db.run("SELECT * FROM segments ORDER BY rowid"):
            # A catalog that could not be written to, and so not migrated, lacks the last column.
            name, documents, words, size, modified_ns, live, *language = row
            info = SegmentInfo(name, documents, words, size, modified_ns, "".join(language) or stem)
            flags = np.unpackbits(np.frombuffer(live, np.uint8), count=info.documents)
            yield LiveSegment(info, flags.view(np.bool_))

    def _meta(self, key: str) -> str:
        rows = self._db.run("SELECT value FROM meta WHERE key = ?", key)
        return str(rows[0][0]).strip('"') if rows else ""

    def _set(self, **values: Any) -> None:
        rows = [(key, json.dumps(value)) for key, value in values.items()]
        self._db.run_each("INSERT OR REPLACE INTO meta VALUES (?, ?)", rows)


def _bound(text: str) -> bytearray:
    """A blob that sqlite3 binds at once. For ``bytes``, it first looks for an adapter."""
    return bytearray(text, "utf-8", "surrogatepass")
