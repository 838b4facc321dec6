"""Brings an index up to date with its source, one whole commit at a time."""

import sys
import time
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from itertools import chain

from lmdesk.errors import CancelledError, DamagedIndexError, SourceError
from lmdesk.indexing import maintenance
from lmdesk.indexing.batch import BatchResult
from lmdesk.indexing.meter import Meter
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.indexing.reading import read_files
from lmdesk.indexing.request import DocumentTally, UpdateRequest
from lmdesk.indexing.scan import FoundFile, check_source, scan_source
from lmdesk.indexing.workers.pool import WorkerPool
from lmdesk.store.caches import outdated_recipes, remove_caches
from lmdesk.store.catalog import RETRY_STAMP, Catalog
from lmdesk.store.forgetting import note_remains
from lmdesk.store.moves import following_moves
from lmdesk.store.recognised import forget_failed_pages
from lmdesk.store.settings import Settings
from lmdesk.store.writer import back_up_settings, check_not_forgotten, suspect, writing
from lmdesk.version import __version__

_REPORT_SECONDS = 0.1
_FREED_AT_ONCE = 2000
# With more segments than this, merging goes on however many changes are waiting.
_CROWDED_SEGMENTS = 48
# A listing has no change time there, so an overwrite can keep a file's whole stamp.
_STAMPS_MISS_OVERWRITES = sys.platform == "win32"


def update_index(request: UpdateRequest) -> UpdateReport:
    """If this is cancelled or fails, what it committed stays and the next update goes on."""
    try:
        return _update(request)
    except DamagedIndexError:
        suspect(request.directory)
        return _update(request)


def _update(request: UpdateRequest) -> UpdateReport:
    source, directory = request.source, request.directory
    if request.must_exist:
        check_not_forgotten(directory)
    has_entries = check_source(source)
    with writing(source, directory, must_exist=request.must_exist) as (catalog, repaired):
        if not has_entries and catalog.last_commit().segments and not request.rebuild:
            raise SourceError(
                f"The folder {request.source} is suddenly empty, so its index is kept; "
                "connect its drive, or rebuild the index if the files are really gone."
            )
        with following_moves(source, directory, request.on_moved):
            return replace(_Update(request, catalog).run(), repaired=repaired)


class _Update:
    def __init__(self, request: UpdateRequest, catalog: Catalog) -> None:
        self._request = request
        self._catalog = catalog
        self._stored = stored = catalog.last_commit()
        self._settings = settings = stored.settings.changed(request.options)
        self._starts_over = request.rebuild or settings.stem != stored.settings.stem
        self._has_new_rules = settings != stored.settings or stored.version != __version__
        self._has_new_rules |= stored.source != str(request.source)
        is_partial = stored.updated_at and not (self._starts_over or self._has_new_rules)
        # Which of two links to one place is followed depends on the whole folder.
        is_partial = is_partial and not (request.retry or settings.follow_links)
        self._only = request.only if is_partial else None
        self._pool = WorkerPool(settings.limits)
        self._tally = DocumentTally() if request.tally is None else request.tally
        # The paths that were read out of turn, and how many commits that took.
        self._saved: set[str] = set()
        self._saved_commits = 0

    def run(self) -> UpdateReport:
        cancel = self._request.cancel
        with closing(self._pool), suppress(CancelledError):
            changed = self._begin(self._scan())
            # The scan may have seen them before they were saved.
            self._read_at_once(self._saved)
            self._read(changed)
            if changed or self._tally or self._only is None:
                with self._catalog.transaction():
                    self._catalog.set_completed(time.time())
            _free_in_steps(changed)
            self._finish()
        added, updated, removed = self._tally.totals()
        return UpdateReport(
            documents=self._catalog.last_commit().documents,
            added=added,
            updated=updated,
            removed=removed,
            skipped=self._catalog.skipped(),
            cancelled=cancel.is_set(),
        )

    def _scan(self) -> list[FoundFile]:
        found: list[FoundFile] = []
        request, next_report = self._request, 0.0
        for files in scan_source(request.source, self._settings, self._only, request.on_link):
            found += files
            if time.monotonic() > next_report:
                self._request.progress(Progress("scanning", len(found)))
                next_report = time.monotonic() + _REPORT_SECONDS
                if not (self._has_new_rules or self._starts_over):
                    self._take_in_saved()
            if self._request.cancel.is_set():
                raise CancelledError
        return found

    def _begin(self, found: list[FoundFile]) -> list[FoundFile]:
        """Commit the settings and the deletions, and return the files that must be read."""
        request = self._request
        if self._has_new_rules or self._starts_over or request.retry:
            self._change_rules()
        reported = set(request.only or ()) if _STAMPS_MISS_OVERWRITES else set()
        return self._compare(found, self._only, reported.union(request.reread))

    def _compare(
        self, found: list[FoundFile], under: Collection[str] | None, reported: Collection[str]
    ) -> list[FoundFile]:
        """Commit the deletions ``under`` these paths. The ``reported`` files count as changed."""
        request, catalog = self._request, self._catalog
        stamps = catalog.stamps(under)
        changed = [
            file
            for file in found
            if stamps.pop(file.path, None) != file.stamp
            or file.stamp == RETRY_STAMP
            or file.path in reported
        ]
        if stamps:
            note_remains(request.directory)
            with catalog.transaction():
                before = catalog.remove_files(stamps)
            for path, documents in before.items():
                self._tally.note(path, documents, 0)
        # Neighbours share words, which keeps each segment's vocabulary small.
        return sorted(changed, key=lambda file: file.path)

    def _change_rules(self) -> None:
        request, catalog, stored = self._request, self._catalog, self._stored
        back_up_settings(request.directory, self._settings)
        with catalog.transaction():
            if self._starts_over:
                if stored.segments:
                    note_remains(request.directory)
                catalog.clear()
                remove_caches(request.directory)
                forget_failed_pages(request.directory)
            # Another limit, or a newer reader, may get through what the last one could not.
            if stored.version != __version__ or stored.settings.limits != self._settings.limits:
                catalog.retry()
                forget_failed_pages(request.directory)
            elif request.retry:
                forget_failed_pages(request.directory)
                catalog.retry(None if isinstance(request.retry, bool) else request.retry)
            if _recognition_of(stored.settings) != _recognition_of(self._settings):
                catalog.read_all_again()
            catalog.set_settings(request.source, self._settings)

    def _read(self, files: list[FoundFile]) -> None:
        if not files:
            return
        request, meter = self._request, Meter(files)
        request.progress(meter.progress())
        for result in self._results(meter, self._pool):
            if result is not None:
                self._commit(result)
                # A worker may have read a file before it was saved.
                self._read_at_once(self._saved_among(result))
            self._take_in_saved()
            progress = meter.progress()
            request.progress(
                replace(
                    progress, searchable=min(len(files), progress.searchable + self._saved_commits)
                )
            )

    def _results(self, meter: Meter, pool: WorkerPool) -> Iterator[BatchResult | None]:
        request = self._request
        return read_files(
            request.source, request.directory, self._settings, meter, pool, request.cancel.is_set
        )

    def _take_in_saved(self) -> None:
        if not self._settings.follow_links and (paths := self._request.take_saved()):
            self._saved.update(paths)
            self._read_at_once(paths, paths if _STAMPS_MISS_OVERWRITES else ())

    def _saved_among(self, result: BatchResult) -> list[str]:
        below = tuple(f"{path}/" for path in self._saved)
        paths = result.records.paths if self._saved else ()
        return [path for path in paths if path in self._saved or path.startswith(below)]

    def _read_at_once(self, paths: Collection[str], reported: Collection[str] = ()) -> None:
        """With a pool of its own, since every worker of the other may be busy for a minute."""
        if not paths:
            return
        scanned = scan_source(self._request.source, self._settings, paths)
        if changed := self._compare(list(chain.from_iterable(scanned)), paths, reported):
            with closing(WorkerPool(self._settings.limits)) as pool:
                for result in filter(None, self._results(Meter(changed), pool)):
                    self._commit(result)
                    self._saved_commits += 1

    def _commit(self, result: BatchResult) -> None:
        with self._catalog.transaction():
            before = self._catalog.remove_files(result.records.paths)
            self._catalog.add_files(result.records, result.segments)
        for path, now in zip(result.records.paths, result.records.documents, strict=True):
            had = before.get(path, 0)
            self._tally.note(path, had, now)
            if had > now:
                note_remains(self._request.directory)

    def _finish(self) -> None:
        request, commit = self._request, self._catalog.last_commit()
        outdated = outdated_recipes(request.directory, commit.content, request.cache_kinds)
        recipes = outdated if request.all_caches else []
        if not recipes and not maintenance.due_merges(commit.segments, purge=request.purge):
            return
        request.progress(Progress("finishing"))
        is_crowded = len(commit.segments) > _CROWDED_SEGMENTS

        def must_stop() -> bool:
            return request.cancel.is_set() or request.is_needed()

        def merging_must_stop() -> bool:
            if not is_crowded:
                return must_stop()
            self._take_in_saved()
            return request.cancel.is_set()

        def report(activity: str, fraction: float) -> None:
            request.progress(Progress("finishing", fraction=fraction, activity=activity))

        maintenance.merge_while_worthwhile(
            request.directory,
            self._catalog,
            self._pool,
            merging_must_stop,
            purge=request.purge,
        )
        if not recipes:
            return
        here = commit.words <= maintenance.IN_PROCESS_WORDS
        maintenance.build_caches(
            request.directory, recipes, self._pool, must_stop, report, here=here
        )
        # A commit that changes nothing has every reader look at the caches again.
        with self._catalog.transaction():
            pass


def _recognition_of(settings: Settings) -> tuple[str, tuple[str, ...]]:
    """A scan can lie within any file, so when this changes every file is read again."""
    return settings.ocr, settings.ocr_languages


def _free_in_steps(files: list[FoundFile]) -> None:
    """No other thread runs while a list is freed, which takes 25 ms for 100,000 files."""
    while files:
        del files[-_FREED_AT_ONCE:]
