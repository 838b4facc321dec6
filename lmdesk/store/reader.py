"""Follows an index's commits for searching. It takes no lock and never creates anything."""

import os
import threading
import time
from pathlib import Path

from lmdesk.errors import DamagedIndexError
from lmdesk.store.catalog import FILE_NAME, Catalog
from lmdesk.store.commit import Commit, SkippedFile
from lmdesk.store.database import unusable_store
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Snapshot

_RELEASE_SECONDS = 0.2


class StoreReader:
    """A follower of an index's commits. Safe to share between threads."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._lock = threading.Lock()
        self._catalog: Catalog | None = None
        self._catalog_path = str(directory / FILE_NAME)
        self._inode: int | None = None
        self._next_release = 0.0
        self._snapshot = Snapshot(directory, Commit())

    def snapshot(self) -> Snapshot:
        """The last commit, empty if there is no index. It stays valid whatever is written."""
        with self._lock:
            try:
                catalog = self._open_catalog()
                if catalog is not None and catalog.commit_id() != self._snapshot.commit.id:
                    self._snapshot = self._open_last_commit(catalog)
            except DamagedIndexError:
                # Windows cannot delete a damaged file that is still open.
                self._disconnect()
                raise
            except OSError as error:
                raise unusable_store(self._directory, error) from error
            return self._snapshot

    def skipped(self) -> tuple[SkippedFile, ...]:
        with self._lock:
            catalog = self._open_catalog()
            return () if catalog is None else catalog.skipped()

    def release_pages(self) -> None:
        """For when workers need the memory. It may be called often, and acts now and then."""
        if time.monotonic() > self._next_release:
            self._next_release = time.monotonic() + _RELEASE_SECONDS
            self._snapshot.release_pages()

    def close(self) -> None:
        """Let go of the files. The next read opens them again."""
        with self._lock:
            self._disconnect()

    def _disconnect(self) -> None:
        if self._catalog is not None:
            self._catalog.close()
        self._catalog = None
        self._snapshot = Snapshot(self._directory, Commit())

    def _open_catalog(self) -> Catalog | None:
        try:
            inode = os.stat(self._catalog_path).st_ino
        except FileNotFoundError:
            inode = None
        if inode != self._inode:
            # The index was forgotten or replaced, which an open connection would not notice.
            self._disconnect()
            self._inode = inode
        if self._catalog is not None and self._catalog.is_frozen:
            self._catalog.close()
            self._catalog = None
        if self._catalog is None and inode is not None:
            catalog = Catalog(self._directory)
            if catalog.has_schema:
                self._catalog = catalog
            else:
                catalog.close()
        return self._catalog

    def _open_last_commit(self, catalog: Catalog) -> Snapshot:
        already_open = {segment.name: segment for segment in self._snapshot.segments}
        while True:
            commit = catalog.last_commit()
            try:
                segments = [
                    already_open.get(member.info.name) or Segment(self._directory, member.info)
                    for member in commit.segments
                ]
                return Snapshot(self._directory, commit, segments)
            except DamagedIndexError:
                # A segment is also missing if a merge replaced it a moment ago.
                if catalog.commit_id() == commit.id:
                    raise
