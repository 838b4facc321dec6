"""Has files read in batches, so that a crash, a hang or runaway memory costs only one of them."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lmdesk.indexing.batch import BatchResult, index_batch
from lmdesk.indexing.meter import Meter
from lmdesk.indexing.planning import plan_batches
from lmdesk.indexing.scan import FoundFile
from lmdesk.indexing.workers.pool import Death, WorkerPool, worker_count
from lmdesk.indexing.workers.shared_progress import JobPosition, SharedProgress
from lmdesk.indexing.workers.worker import Job
from lmdesk.limits import Limits
from lmdesk.readers.registry import is_plain
from lmdesk.store.settings import Settings

# Less plain text than this is read sooner than a worker process starts.
_IN_PROCESS_BYTES = 512 << 10
# Each costs a new reading of its archive or mailbox from the start.
_MOST_REFUSED_PARTS = 5


class _Batch(NamedTuple):
    files: list[FoundFile]
    is_suspect: bool = False


class _SentFiles(list[FoundFile]):
    """Files on their way to a worker. Plain tuples are pickled several times as fast."""

    def __reduce__(self) -> tuple[Callable[..., list[FoundFile]], tuple[object]]:
        return _received, (list(map(tuple, self)),)


def _received(rows: list[tuple[Any, ...]]) -> list[FoundFile]:
    return list(map(FoundFile._make, rows))


def read_files(
    source: Path,
    directory: Path,
    settings: Settings,
    meter: Meter,
    pool: WorkerPool,
    must_stop: Callable[[], bool],
) -> Iterator[BatchResult | None]:
    """Read the meter's files. Gives each result to commit, and ``None`` when the meter moves."""
    started = time.time()

    def job(batch: _Batch) -> tuple[_Batch, Job]:
        return batch, partial(
            index_batch, source, directory, settings, _SentFiles(batch.files), started=started
        )

    here = meter.total_cost <= _IN_PROCESS_BYTES and (
        source.is_file()
        or all(file.refusal or is_plain(os.path.join(source, file.path)) for file in meter.files)
    )
    jobs = deque(job(_Batch(files)) for files in plan_batches(meter.files, worker_count()))
    for event in pool.run(jobs, must_stop, here=here):
        files = event.tag.files
        if event.kind == "progress":
            meter.read(files, event.value)
            yield None
        elif event.kind == "done":
            done = len(event.value.records.paths)
            meter.commit(files[:done])
            if unread := files[done:]:
                jobs.appendleft(job(_Batch(unread)))
            yield event.value
        else:
            meter.read(files, JobPosition())
            again, culprit = _after_death(event.tag, event.value)
            jobs.extendleft(job(batch) for batch in again if batch.files)
            if culprit is None:
                continue
            cause = _cause(event.value, settings.limits)
            if rest := _without_part(culprit, event.value.reading, cause):
                jobs.appendleft(job(_Batch([rest], is_suspect=True)))
            else:
                # It is not opened again, but its name is still indexed.
                refused = culprit._replace(refusal=cause)
                meter.commit([culprit])
                yield index_batch(source, directory, settings, [refused], SharedProgress())


def _after_death(batch: _Batch, death: Death) -> tuple[list[_Batch], FoundFile | None]:
    """What to try again, and the file to give up on."""
    files, at = batch.files, death.reading.position
    if batch.is_suspect:
        return [], files[0]
    if at >= len(files) > 1:
        return [_Batch(files[len(files) // 2 :]), _Batch(files[: len(files) // 2])], None
    at = min(at, len(files) - 1)
    others = [_Batch(files[at + 1 :]), _Batch(files[:at])]
    # Memory may have been filled by the files before, and a worker may be killed from outside.
    if death.passed_limit == "read_seconds" or (death.passed_limit and at == 0):
        return others, files[at]
    return [*others, _Batch([files[at]], is_suspect=True)], None


def _without_part(file: FoundFile, at: JobPosition, cause: tuple[str, str]) -> FoundFile | None:
    """The file to read again, if one member or message of it may be all that is to blame."""
    refused = file.refused_parts or {}
    if not (at.in_reader and at.part) or at.part in refused or len(refused) >= _MOST_REFUSED_PARTS:
        return None
    return file._replace(refused_parts={**refused, at.part: cause})


def _cause(death: Death, limits: Limits) -> tuple[str, str]:
    if death.passed_limit == "read_seconds":
        return "timeout", f"Reading it took longer than the limit of {limits.read_seconds} s."
    if death.passed_limit == "memory_mb":
        return "out of memory", f"Reading it took more than the limit of {limits.memory_mb} MB."
    return "crashed", "Reading it made the reader crash."
