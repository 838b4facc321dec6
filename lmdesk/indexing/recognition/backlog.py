"""Works through the files that wait for recognition, with workers of its own."""

import time
import uuid
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lmdesk.display import counted
from lmdesk.errors import CancelledError
from lmdesk.indexing.progress import Progress
from lmdesk.indexing.recognition.job import recognise_file
from lmdesk.indexing.workers.pool import Death, WorkerPool
from lmdesk.indexing.workers.shared_progress import JobPosition
from lmdesk.indexing.workers.worker import Job
from lmdesk.readers.ocr.scans import WAITING
from lmdesk.store.catalog import Catalog
from lmdesk.store.database import unusable_store
from lmdesk.store.recognised import RecognisedTexts
from lmdesk.store.settings import Settings
from lmdesk.store.writer import check_not_forgotten

_LOCK_FILE = "recognition.lock"
_LOCK_POLL_SECONDS = 0.2
_REFRESH_SECONDS = 5.0
# A page may take so many times the limit for a file: its worker yields to every other program.
_PATIENCE = 10
# With fewer pages left, a file is done before another worker has loaded the engine.
_WORTH_SHARING = 3
_CRASH = ("crashed", "Recognising it made the engine crash.")


class _Task(NamedTuple):
    path: str
    stamp: str
    job: str


class Backlog:
    """The waiting files of one index. It tries each version of a file once.

    It needs no writer's lock, so updates go on meanwhile. A lock of its own keeps two programs
    from doing the same work.
    """

    def __init__(self, source: Path, directory: Path, workers: int) -> None:
        self._source, self._directory, self._workers = source, directory, workers
        self._settings = Settings()
        self._tried: set[tuple[str, str]] = set()
        self._jobs: deque[tuple[_Task, Job]] = deque()
        # The jobs that each unfinished file has been given, and the part of it that is done.
        self._shares: Counter[str] = Counter()
        self._parts: dict[str, float] = {}
        self._running: set[_Task] = set()
        self._done = 0

    def waiting(self) -> dict[str, str]:
        """The stamp of each file that is still to be tried."""
        check_not_forgotten(self._directory)
        with closing(Catalog(self._directory)) as catalog:
            stamps = catalog.stamps_of_skipped(WAITING)
        return {path: stamp for path, stamp in stamps.items() if (path, stamp) not in self._tried}

    def run(self, must_stop: Callable[[], bool]) -> Iterator[Progress | str]:
        """Gives the path of each file that can be read again, and progress between them.

        Raises ``CancelledError`` if it must stop. Every page that was done is kept.
        """
        if not self.waiting():
            return
        with self._locked(must_stop), closing(RecognisedTexts.taken_over(self._directory)) as texts:
            with closing(Catalog(self._directory)) as catalog:
                self._settings = catalog.last_commit().settings
            limits = self._settings.limits
            pool = WorkerPool(replace(limits, read_seconds=limits.read_seconds * _PATIENCE))
            self._jobs, self._shares, self._parts, self._running = deque(), Counter(), {}, set()
            self._done = 0
            with closing(pool):
                yield from self._work(pool, texts, must_stop)

    def _work(
        self, pool: WorkerPool, texts: RecognisedTexts, must_stop: Callable[[], bool]
    ) -> Iterator[Progress | str]:
        self._take_in_new_files()
        next_refresh = time.monotonic() + _REFRESH_SECONDS
        shown = None
        for event in pool.run(self._jobs, must_stop, most=self._workers):
            task = event.tag
            if event.kind == "progress":
                self._note(task, event.value)
            elif event.kind == "died" and texts.fail_claim(task.job, *_cause(event.value)):
                self._running.discard(task)
                self._add_job(task.path, task.stamp)
            else:
                # No job may wait for ever on a page that this one has left.
                texts.fail_claim(task.job, *_CRASH)
                self._running.discard(task)
                if self._shares.pop(task.path, 0):
                    self._tried.add((task.path, task.stamp))
                    self._parts.pop(task.path, None)
                    self._done += 1
                    yield task.path
            if time.monotonic() > next_refresh or not self._shares:
                self._take_in_new_files()
                next_refresh = time.monotonic() + _REFRESH_SECONDS
            if shown != (shown := self._progress()):
                yield shown

    def _take_in_new_files(self) -> None:
        """They go first, as what was just saved is the likeliest to be looked for."""
        for path, stamp in sorted(self.waiting().items(), reverse=True):
            if path not in self._shares:
                self._add_job(path, stamp)

    def _add_job(self, path: str, stamp: str) -> None:
        task = _Task(path, stamp, uuid.uuid4().hex)
        job = partial(recognise_file, self._source, self._directory, self._settings, *task)
        self._jobs.appendleft((task, job))
        self._shares[path] += 1

    def _note(self, task: _Task, position: JobPosition) -> None:
        self._running.add(task)
        if task.path not in self._shares or not position.characters:
            return
        done = max(0, position.position - 2)
        part = round(done / (done + position.characters), 2)
        self._parts[task.path] = max(part, self._parts.get(task.path, 0))
        is_one_idle = not self._jobs and len(self._running) < self._workers
        can_share = (
            position.characters >= _WORTH_SHARING and self._shares[task.path] < self._workers
        )
        if is_one_idle and can_share:
            self._add_job(task.path, task.stamp)

    def _progress(self) -> Progress:
        total = self._done + len(self._shares)
        fraction = (self._done + sum(self._parts.values())) / max(1, total)
        activity = f"Recognising text: {counted(len(self._shares), 'file')} left"
        return Progress("finishing", self._done, total, fraction, activity=activity)

    @contextmanager
    def _locked(self, must_stop: Callable[[], bool]) -> Iterator[None]:
        from filelock import FileLock, Timeout

        lock = FileLock(self._directory / _LOCK_FILE, timeout=_LOCK_POLL_SECONDS)
        try:
            while not lock.is_locked:
                if must_stop():
                    raise CancelledError
                with suppress(Timeout):
                    lock.acquire()
            yield
        except OSError as error:
            raise unusable_store(self._directory, error) from error
        finally:
            lock.release()


def _cause(death: Death) -> tuple[str, str]:
    if death.passed_limit == "read_seconds":
        return "timeout", f"Recognising it took over {_PATIENCE} times the time limit for a file."
    if death.passed_limit == "memory_mb":
        return "out of memory", "Recognising it took more than the limit on memory."
    return _CRASH
