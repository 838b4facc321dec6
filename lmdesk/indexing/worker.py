"""A worker process: takes jobs on standard input and answers on standard output.

Both carry pickles, between a parent and its own child only. None is ever stored.
"""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, TypeAlias

# A job is given a function through which it may report how far it is.
Job: TypeAlias = Callable[[Callable[[int], None]], Any]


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
        jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()

        def send(kind: str, value: object) -> None:
            try:
                answers.write(pickle.dumps((kind, value)))
                answers.flush()
            except OSError:
                os._exit(0)

        send("ready", None)
        while True:
            job = jobs.get()
            try:
                send("done", job(lambda done: send("progress", done)))
            except Exception as error:
                send("failed", error)


def _listen(requests: BinaryIO, jobs: queue.SimpleQueue[Job]) -> None:
    try:
        while True:
            jobs.put(pickle.load(requests))
    finally:
        # The pipe closes however the parent ends, so no worker outlives it.
        os._exit(0)
