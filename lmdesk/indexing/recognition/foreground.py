"""An update that returns only when the scans are read too."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from lmdesk.errors import CancelledError, IndexBusyError
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.indexing.recognition.backlog import Backlog
from lmdesk.indexing.request import DocumentTally, UpdateRequest
from lmdesk.indexing.workers.pool import worker_count
from lmdesk.readers.ocr.scans import WAITING

# What has been recognised becomes searchable this often.
_COMMIT_SECONDS = 20.0
_PASSING_SECONDS = 15.0


def update_and_recognise(
    request: UpdateRequest,
    update: Callable[[UpdateRequest], UpdateReport],
    *,
    in_passing: bool = False,
) -> UpdateReport:
    """Every other file is committed first. The report counts a file once, however often read.

    An update ``in_passing``, as before a search, spends only a little time on scans, and none
    unless some file has changed.
    """
    request = replace(request, tally=DocumentTally())
    first = report = update(request)
    if first.cancelled or (in_passing and not request.tally):
        return first
    if all(file.reason != WAITING for file in first.skipped):
        return first
    deadline = time.monotonic() + (_PASSING_SECONDS if in_passing else math.inf)
    backlog = Backlog(request.source, request.directory, worker_count())
    done: set[str] = set()
    next_commit = time.monotonic() + _COMMIT_SECONDS

    def read_again(*, is_last: bool) -> UpdateReport:
        again = replace(
            request, rebuild=False, retry=False, must_exist=True, only=done, reread=done
        )
        if not is_last:
            again = replace(again, all_caches=False, purge=False, progress=lambda progress: None)
        return update(again)

    with suppress(CancelledError):
        for news in backlog.run(lambda: request.cancel.is_set() or time.monotonic() > deadline):
            if isinstance(news, Progress):
                request.progress(news)
            else:
                done.add(news)
            if done and time.monotonic() > next_commit:
                with suppress(IndexBusyError):
                    report = read_again(is_last=False)
                    done.clear()
                next_commit = time.monotonic() + _COMMIT_SECONDS
    # Another lmdesk may have come to write meanwhile. Each try waits a moment for it.
    while (done or report is not first) and not request.cancel.is_set():
        with suppress(IndexBusyError):
            report = read_again(is_last=True)
            break
    return replace(report, cancelled=request.cancel.is_set(), repaired=first.repaired)
