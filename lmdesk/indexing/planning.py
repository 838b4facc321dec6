"""Shares the files that must be read out into batches."""

from collections.abc import Sequence
from itertools import chain

from lmdesk.indexing.scan import FoundFile
from lmdesk.query.file_types import medium_of
from lmdesk.readers.registry import has_parser, holds_many

_SMALLEST_BATCH = 2 << 20
_LARGEST_BATCH = 32 << 20
# Of all workers together, so that more cores take little more memory.
_ALL_BATCHES = 64 << 20
_RUNS_FOR_A_WORKER = 50
# Opening a file costs about as much as reading this many bytes.
_FILE_OVERHEAD = 2048


def cost(file: FoundFile) -> int:
    """The work of indexing a file, in bytes. A huge one is most often a film, and not read."""
    if file.size > _LARGEST_BATCH and holds_many(file.path):
        return file.size
    if medium_of(file.path):
        return _FILE_OVERHEAD // 2
    return min(file.size, _LARGEST_BATCH) + _FILE_OVERHEAD


def plan_batches(files: Sequence[FoundFile], workers: int) -> list[list[FoundFile]]:
    """Batches of neighbours, which share words; a few for each worker, for early results."""
    costs = list(map(cost, files))
    total, largest = sum(costs), min(_LARGEST_BATCH, _ALL_BATCHES / workers)
    if _SMALLEST_BATCH < total <= largest and not any(has_parser(file.path) for file in files):
        # So little text is done in a moment, and soonest if every worker gets the same mix of it.
        runs = _runs(files, costs, total / (_RUNS_FOR_A_WORKER * workers))
        return list(filter(None, (list(chain(*runs[at::workers])) for at in range(workers))))
    return _runs(files, costs, min(max(total / (2 * workers), _SMALLEST_BATCH), largest))


def _runs(files: Sequence[FoundFile], costs: Sequence[int], limit: float) -> list[list[FoundFile]]:
    runs: list[list[FoundFile]] = []
    filled = limit
    for file, own in zip(files, costs, strict=True):
        if filled >= limit:
            runs.append([])
            filled = 0
        runs[-1].append(file)
        filled += own
    return runs
