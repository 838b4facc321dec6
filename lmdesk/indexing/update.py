"""Brings an index up to date with its folder, one whole commit at a time."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from lmdesk.errors import SourceError, StoreError
from lmdesk.indexing.batch import BatchResult, index_batch, plan_batches, skipped_record
from lmdesk.indexing.pool import CancelledError, WorkerPool, worker_count
from lmdesk.indexing.progress import Meter, Progress, UpdateReport
from lmdesk.indexing.scan import RETRY_STAMP, FoundFile, check_folder, scan_folder
from lmdesk.indexing.worker import Job
from lmdesk.store.catalog import Catalog, LiveSegment
from lmdesk.store.merge import merge_segments, plan_merges, renumbering
from lmdesk.store.writer import remove_unlisted_segments, writing

# Less work than this is done sooner than a worker process starts.
_IN_PROCESS_BYTES = 512 << 10
_IN_PROCESS_WORDS = 200_000
_REPORT_SECONDS = 0.1


@dataclass(frozen=True)
class UpdateRequest:
    """``options`` replace remembered settings. ``derive`` refreshes caches, given the directory."""

    folder: Path
    directory: Path
    options: dict[str, Any]
    rebuild: bool
    derive: Callable[[Path], None]
    progress: Callable[[Progress], None]
    cancel: threading.Event


def update_index(request: UpdateRequest) -> UpdateReport:
    """If this is cancelled or fails, what it committed stays and the next update goes on."""
    folder_has_entries = check_folder(request.folder)
    with writing(request.directory) as (catalog, repaired):
        if not folder_has_entries and catalog.last_commit().segments and not request.rebuild:
            raise SourceError(
                f"The folder {request.folder} is suddenly empty, so its index is kept; "
                "connect its drive, or rebuild the index if the files are really gone."
            )
        return replace(_Update(request, catalog).run(), repaired=repaired)


class _Update:
    def __init__(self, request: UpdateRequest, catalog: Catalog) -> None:
        self._request = request
        self._catalog = catalog
        self._stored = catalog.last_commit()
        self._settings = replace(self._stored.settings, **request.options)
        self._pool = WorkerPool(0, request.cancel)
        self._added = self._updated = self._removed = 0

    def run(self) -> UpdateReport:
        completed_at = None
        try:
            with closing(self._pool):
                self._index(self._begin(self._scan()))
                self._finish()
            completed_at = time.time()
        except CancelledError:
            pass
        finally:
            with self._catalog.transaction():
                self._catalog.end_update(completed_at)
        return UpdateReport(
            documents=sum(int(one.live.sum()) for one in self._catalog.last_commit().segments),
            added=self._added,
            updated=self._updated,
            removed=self._removed,
            skipped=tuple(self._catalog.skipped()),
            cancelled=completed_at is None,
        )

    def _scan(self) -> list[FoundFile]:
        found: list[FoundFile] = []
        next_report = 0.0
        for files in scan_folder(self._request.folder, self._settings.exclude):
            found += files
            if time.monotonic() > next_report:
                self._request.progress(Progress("scanning", len(found)))
                next_report = time.monotonic() + _REPORT_SECONDS
            if self._request.cancel.is_set():
                raise CancelledError
        return found

    def _begin(self, found: list[FoundFile]) -> list[FoundFile]:
        """Commit the settings and the deletions, and return the files that must be read."""
        with self._catalog.transaction():
            if self._request.rebuild or self._settings.stem != self._stored.settings.stem:
                self._catalog.clear()
            self._catalog.begin_update(self._request.folder, self._settings)
            stamps = self._catalog.stamps()
            changed = [
                file
                for file in found
                if stamps.pop(file.path, None) != file.stamp or file.stamp == RETRY_STAMP
            ]
            self._removed += len(self._catalog.remove_files(stamps))
        # Neighbours share words, which keeps each segment's vocabulary small.
        return sorted(changed, key=lambda file: file.path)

    def _index(self, files: list[FoundFile]) -> None:
        meter = Meter(files)
        if meter.total_cost > _IN_PROCESS_BYTES:
            self._pool.size = worker_count()
        jobs = deque(map(self._batch_job, plan_batches(files, worker_count())))
        if files:
            self._request.progress(meter.progress())
        for event in self._pool.run(jobs):
            batch = event.tag
            if event.kind == "progress":
                meter.read(batch, event.value)
            elif event.kind == "died" and len(batch) > 1:
                # Halving finds the file that kills its worker, and spares the others.
                meter.read(batch, 0)
                middle = len(batch) // 2
                jobs.extendleft(map(self._batch_job, (batch[middle:], batch[:middle])))
            else:
                self._commit(event.value if event.kind == "done" else _crashed(batch[0]))
                meter.commit(batch)
            self._request.progress(meter.progress())

    def _batch_job(self, batch: list[FoundFile]) -> tuple[list[FoundFile], Job]:
        request = self._request
        job = partial(index_batch, request.folder, request.directory, self._settings.stem, batch)
        return batch, job

    def _commit(self, result: BatchResult) -> None:
        with self._catalog.transaction():
            before = self._catalog.remove_files(record.path for record in result.records)
            self._catalog.add_files(result.records, result.segment)
        after = {record.path for record in result.records if record.segment is not None}
        self._added += len(after - before)
        self._updated += len(after & before)
        self._removed += len(before - after)

    def _finish(self) -> None:
        directory = self._request.directory
        commit = self._catalog.last_commit()
        groups = plan_merges(commit.segments)
        if commit.content == self._stored.content and not self._stored.updating and not groups:
            return
        self._request.progress(Progress("finishing"))
        if sum(segment.info.words for segment in commit.segments) > _IN_PROCESS_WORDS:
            self._pool.size = worker_count()
        while groups:
            self._merge(groups)
            remove_unlisted_segments(directory, self._catalog)
            groups = plan_merges(self._catalog.last_commit().segments)
        # If this worker dies, the first search that needs a cache builds it.
        job: Job = partial(_without_progress, self._request.derive, directory)
        deque(self._pool.run(deque([(None, job)])), maxlen=0)

    def _merge(self, groups: list[list[LiveSegment]]) -> None:
        jobs: deque[tuple[list[LiveSegment], Job]] = deque(
            (group, partial(_without_progress, merge_segments, self._request.directory, group))
            for group in groups
        )
        for event in self._pool.run(jobs):
            if event.kind == "died":
                raise StoreError(
                    "A worker died while merging the index; free some memory and update again."
                )
            names = [member.info.name for member in event.tag]
            numbers = dict(zip(names, renumbering(event.tag), strict=True))
            with self._catalog.transaction():
                self._catalog.replace_segments(numbers, event.value)


def _without_progress(function: Callable[..., object], *arguments: object) -> object:
    """Call a function as a job, dropping the reporter that comes as the last argument."""
    return function(*arguments[:-1])


def _crashed(file: FoundFile) -> BatchResult:
    return BatchResult([skipped_record(file, "crashed", "Reading it stopped the worker.")], None)
