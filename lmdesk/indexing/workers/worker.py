"""A worker process: takes jobs on standard input and answers on standard output.

Both carry pickles, between a parent and its own child only. None is ever stored.
"""

import faulthandler
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, TypeAlias

from lmdesk.indexing.workers.shared_progress import SharedProgress

Job: TypeAlias = Callable[[SharedProgress], Any]

_PR_SET_PDEATHSIG = 1
_GRACE_SECONDS = 60


def serve() -> None:
    # Ctrl+C reaches the whole process group; the parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(10)
    # Indexing makes millions of short-lived objects and no cycles to speak of.
    gc.set_threshold(200_000)
    # Descriptors, not sys.stdin and sys.stdout, which a windowed program does not have.
    with open(os.dup(0), "rb") as requests, open(os.dup(1), "wb") as answers:
        # A library that prints must not corrupt the answers.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        # On Windows, a library that looks at standard input while loading waits for our read.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        try:
            progress_path, read_seconds = pickle.load(requests)
        except EOFError:
            return
        progress = SharedProgress(progress_path)
        _end_even_if_stuck(read_seconds)
        jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()

        def send(kind: str, value: object) -> None:
            try:
                answers.write(pickle.dumps((kind, value)))
                answers.flush()
            except OSError:
                os._exit(0)

        send("ready", os.getpid())
        while True:
            job: Job = pickle.loads(jobs.get())
            try:
                send("done", job(progress))
            except Exception as error:
                send("failed", error)


def _listen(requests: BinaryIO, jobs: queue.SimpleQueue[bytes]) -> None:
    try:
        while True:
            jobs.put(pickle.load(requests))
    finally:
        # The pipe closes however the parent ends, so no worker outlives it.
        os._exit(0)


def _end_even_if_stuck(read_seconds: int) -> None:
    """A library that hangs with the interpreter's lock would keep the listener from running."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        return

    def postpone_the_end() -> None:
        while True:
            # This timer needs no such lock. A living parent would have acted before it fires.
            faulthandler.dump_traceback_later(read_seconds + _GRACE_SECONDS, exit=True, file=1)
            time.sleep(_GRACE_SECONDS / 10)

    threading.Thread(target=postpone_the_end, daemon=True).start()
