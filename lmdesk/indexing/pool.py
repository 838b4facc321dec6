"""Runs jobs in worker processes that can be stopped at once, and that may die.

They are plain subprocesses. ``multiprocessing`` would import the caller's script again in each
worker, which breaks every script that has no ``__main__`` guard.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from lmdesk.errors import LmdeskError
from lmdesk.indexing.worker import Job

# Makes a frozen lmdesk, which has no interpreter to start, act as a worker.
WORKER_FLAG = "--internal-worker"
_MOST_WORKERS = 8
_POLL_SECONDS = 0.05

Tag = TypeVar("Tag")


class CancelledError(Exception):
    """The user asked to stop."""


@dataclass(frozen=True)
class Event(Generic[Tag]):
    kind: Literal["progress", "done", "died"]
    tag: Tag
    value: Any


def worker_count() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MOST_WORKERS)


class WorkerPool:
    """Starts workers as jobs need them. With a size of 0 it runs jobs in the caller's thread."""

    def __init__(self, size: int, cancel: threading.Event) -> None:
        self.size = size
        self._cancel = cancel
        self._messages: queue.SimpleQueue[tuple[_Worker, str, Any]] = queue.SimpleQueue()
        self._workers: list[_Worker] = []

    def run(self, jobs: deque[tuple[Tag, Job]]) -> Iterator[Event[Tag]]:
        """Work through the queue, which may grow meanwhile. A job's error is raised here."""
        busy: dict[_Worker, Tag] = {}
        while jobs or busy:
            if self._cancel.is_set():
                raise CancelledError
            if self.size == 0:
                tag, job = jobs.popleft()
                yield Event("done", tag, job(lambda done: None))
                continue
            self._hand_out(jobs, busy)
            try:
                worker, kind, value = self._messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if kind == "failed":
                raise value
            if kind == "progress":
                yield Event("progress", busy[worker], value)
            elif kind == "done":
                tag = busy.pop(worker)
                # The worker goes on while the caller commits its result.
                self._hand_out(jobs, busy)
                yield Event("done", tag, value)
            else:
                self._workers.remove(worker)
                worker.stop()
                if not worker.has_started:
                    raise LmdeskError("A worker process could not start; reinstall lmdesk.")
                if worker in busy:
                    yield Event("died", busy.pop(worker), None)

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()

    def _hand_out(self, jobs: deque[tuple[Tag, Job]], busy: "dict[_Worker, Tag]") -> None:
        while len(self._workers) < min(self.size, len(busy) + len(jobs)):
            self._workers.append(_Worker(self._messages))
        for worker in self._workers:
            if jobs and worker not in busy:
                busy[worker], job = jobs.popleft()
                worker.send(job)


class _Worker:
    def __init__(self, messages: "queue.SimpleQueue[tuple[_Worker, str, Any]]") -> None:
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        if getattr(sys, "frozen", False):
            command = [sys.executable, WORKER_FLAG]
        else:
            command = [sys.executable, "-P", "-m", "lmdesk", WORKER_FLAG]
            # The worker must import the same lmdesk, however this process found it.
            environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            creationflags=flags,
        )
        self.has_started = False
        self._listener = threading.Thread(target=self._listen, args=(messages,), daemon=True)
        self._listener.start()

    def send(self, job: Job) -> None:
        assert self._process.stdin is not None
        # If it has died, the listener says so.
        with suppress(OSError):
            self._process.stdin.write(pickle.dumps(job))
            self._process.stdin.flush()

    def stop(self) -> None:
        self._process.kill()
        self._listener.join()
        with suppress(OSError), self._process:
            pass

    def _listen(self, messages: "queue.SimpleQueue[tuple[_Worker, str, Any]]") -> None:
        assert self._process.stdout is not None
        try:
            while True:
                kind, value = pickle.load(self._process.stdout)
                self.has_started = True
                if kind != "ready":
                    messages.put((self, kind, value))
        except (EOFError, pickle.UnpicklingError, OSError):
            pass
        finally:
            messages.put((self, "died", None))
