"""The parent's hold on one worker.

It is a plain subprocess. ``multiprocessing`` would import the caller's script again in each
worker, which breaks every script that has no ``__main__`` guard.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any, TypeAlias

from lmdesk.indexing.workers import WORKER_FLAG
from lmdesk.indexing.workers.shared_progress import (
    JobPosition,
    SharedProgress,
    make_progress_file,
    remove_progress_file,
)
from lmdesk.indexing.workers.worker import Job
from lmdesk.limits import Limits

Messages: TypeAlias = "queue.SimpleQueue[tuple[WorkerProcess, str, Any]]"
# With less than this, a reader is taken to be waiting for something that may never come.
_LEAST_PROCESSOR_SHARE = 0.03
_TUNING = {
    "OPENBLAS_NUM_THREADS": "1",
    # glibc would give each array's memory back, and fetch it again page by page for the next.
    "MALLOC_MMAP_THRESHOLD_": str(4 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(32 << 20),
}


def is_overdue(seconds: float, processor_seconds: float, limit: float) -> bool:
    """A worker yields to other programs, and the time that they take from it is not its file's."""
    is_working = processor_seconds > _LEAST_PROCESSOR_SHARE * seconds
    return (processor_seconds if is_working else seconds) > limit


class WorkerProcess:
    def __init__(self, messages: Messages, limits: Limits) -> None:
        environment = os.environ | _TUNING
        if getattr(sys, "frozen", False):
            command = [sys.executable, WORKER_FLAG]
        else:
            command = [sys.executable, "-P", "-m", "lmdesk", WORKER_FLAG]
            # The worker must import the same lmdesk, however this process found it.
            environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        self._limits = limits
        self._progress_path = make_progress_file()
        self.progress = SharedProgress(self._progress_path)
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            creationflags=flags,
        )
        self.has_started = False
        # In a virtual environment on Windows, what was started is only the worker's launcher.
        self._pid = self._process.pid
        # The limit that it was killed for passing.
        self.passed_limit: str | None = None
        self._seen, self._seen_at, self._seconds_there = JobPosition(), time.monotonic(), 0.0
        self._used_before = 0.0
        self._write((self._progress_path, limits.read_seconds))
        self._listener = threading.Thread(target=self._listen, args=(messages,), daemon=True)
        self._listener.start()

    def send(self, job: Job) -> None:
        self.progress.clear()
        self._seen = JobPosition()
        # As bytes, or this would wait while the worker imports what the job names.
        self._write(pickle.dumps(job))

    def enforce_limits(self) -> None:
        """Kill the worker if one file takes its reader too long, or too much memory."""
        reading, now = self.progress.read(), time.monotonic()
        # A long gap between two looks means that the computer slept.
        waited, self._seen_at = min(now - self._seen_at, 1), now
        if reading != self._seen or not reading.in_reader:
            self._seen, self._seconds_there = reading, 0.0
            return
        used, memory = self._usage()
        if not self._seconds_there:
            self._used_before = used
        self._seconds_there += waited
        if is_overdue(self._seconds_there, used - self._used_before, self._limits.read_seconds):
            self.passed_limit = "read_seconds"
        elif memory > self._limits.memory_mb << 20:
            self.passed_limit = "memory_mb"
        if self.passed_limit:
            self._kill()

    def stop(self) -> None:
        self._kill()
        # A worker that has not yet told its number can outlive its launcher. This ends it.
        assert self._process.stdin is not None
        with suppress(OSError):
            self._process.stdin.close()
        self._listener.join()
        with suppress(OSError), self._process:
            pass
        # Windows deletes the file only once nobody has it mapped.
        self.progress = SharedProgress()
        remove_progress_file(self._progress_path)

    def _kill(self) -> None:
        # While its launcher lives, the worker's number cannot have gone to another process.
        if self._pid != self._process.pid and self._process.poll() is None:
            with suppress(OSError):
                os.kill(self._pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        self._process.kill()

    def _usage(self) -> tuple[float, int]:
        """Its processor time and its memory."""
        import psutil

        try:
            process = psutil.Process(self._pid)
            return sum(process.cpu_times()[:2]), process.memory_info().rss
        except psutil.Error:
            return 0.0, 0

    def _write(self, message: object) -> None:
        assert self._process.stdin is not None
        # If it has died, the listener says so.
        with suppress(OSError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def _listen(self, messages: Messages) -> None:
        assert self._process.stdout is not None
        try:
            _, self._pid = pickle.load(self._process.stdout)
            self.has_started = True
            remove_progress_file(self._progress_path)
            while True:
                messages.put((self, *pickle.load(self._process.stdout)))
        except (EOFError, pickle.UnpicklingError, OSError):
            pass
        finally:
            messages.put((self, "died", None))
