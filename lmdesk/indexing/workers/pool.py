"""Runs jobs in worker processes that can be stopped at once, and that may die."""

import os
import queue
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from lmdesk.errors import CancelledError, LmdeskError
from lmdesk.indexing.workers.process import Messages, WorkerProcess
from lmdesk.indexing.workers.shared_progress import JobPosition, SharedProgress
from lmdesk.indexing.workers.worker import Job
from lmdesk.limits import Limits

_MOST_WORKERS = 8
_POLL_SECONDS = 0.05
_FAILED_STARTS = 3

Tag = TypeVar("Tag")


class Death(NamedTuple):
    reading: JobPosition
    passed_limit: str | None


@dataclass(frozen=True)
class Event(Generic[Tag]):
    """The ``value`` is a ``JobPosition``, the job's result, or a ``Death``."""

    kind: Literal["progress", "done", "died"]
    tag: Tag
    value: Any


def worker_count() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MOST_WORKERS)


class WorkerPool:
    """Worker processes, started as jobs need them. Close it in the thread that used it."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._messages: Messages = queue.SimpleQueue()
        self._workers: list[WorkerProcess] = []
        self._failed_starts = 0

    def run(
        self,
        jobs: deque[tuple[Tag, Job]],
        must_stop: Callable[[], bool],
        *,
        here: bool = False,
        most: int = _MOST_WORKERS,
    ) -> Iterator[Event[Tag]]:
        """Work through the queue, which may grow meanwhile. A job's error is raised here.

        ``here`` runs the jobs in this thread, for work that is done sooner than a worker starts.
        At ``most`` so many workers are started.
        """
        busy: dict[WorkerProcess, Tag] = {}
        next_look = time.monotonic() + _POLL_SECONDS
        while jobs or busy:
            if must_stop():
                self.close()
                raise CancelledError
            if here:
                tag, job = jobs.popleft()
                yield Event("done", tag, job(SharedProgress()))
                continue
            self._hand_out(jobs, busy, most)
            try:
                worker, kind, value = self._messages.get(
                    timeout=max(0, next_look - time.monotonic())
                )
            except queue.Empty:
                for worker, tag in busy.items():
                    worker.enforce_limits()
                    yield Event("progress", tag, worker.progress.read())
                next_look = time.monotonic() + _POLL_SECONDS
                continue
            if kind == "failed":
                raise value
            if kind == "died":
                death = self._bury(worker)
                if worker in busy:
                    yield Event("died", busy.pop(worker), death)
            elif not worker.passed_limit:
                tag = busy.pop(worker)
                # The worker goes on while the caller commits its result.
                self._hand_out(jobs, busy, most)
                yield Event("done", tag, value)

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()
        self._messages = queue.SimpleQueue()

    def _bury(self, worker: WorkerProcess) -> Death:
        death = Death(worker.progress.read(), worker.passed_limit)
        self._workers.remove(worker)
        worker.stop()
        self._failed_starts = 0 if worker.has_started else self._failed_starts + 1
        if self._failed_starts >= _FAILED_STARTS:
            raise LmdeskError("A worker process could not start; reinstall lmdesk.")
        return death

    def _hand_out(
        self, jobs: deque[tuple[Tag, Job]], busy: dict[WorkerProcess, Tag], most: int
    ) -> None:
        while len(self._workers) < min(worker_count(), most, len(busy) + len(jobs)):
            self._workers.append(WorkerProcess(self._messages, self._limits))
        for worker in self._workers:
            if jobs and worker not in busy:
                busy[worker], job = jobs.popleft()
                worker.send(job)
