"""How far the reading of files has come."""

import time
from itertools import accumulate

from lmdesk.indexing.planning import cost
from lmdesk.indexing.progress import Progress
from lmdesk.indexing.scan import FoundFile
from lmdesk.indexing.workers.shared_progress import JobPosition


class Meter:
    """The fraction done and the time left, from the workers' reports."""

    # So much of a batch's time goes to counting and writing, which report nothing.
    _WRITING_SHARE = 0.4
    # A large archive or mailbox is written as it is read.
    _MOST_UNWRITTEN = 64 << 20

    def __init__(self, files: list[FoundFile]) -> None:
        self.total_cost = sum(map(cost, files))
        self.files = files
        self._started = time.monotonic()
        self._committed = self._committed_cost = 0
        self._reading: dict[str, tuple[int, float]] = {}
        # For each batch that is being read, what its files cost up to each of them.
        self._costs: dict[str, tuple[list[FoundFile], list[int]]] = {}

    def read(self, batch: list[FoundFile], reading: JobPosition) -> None:
        known, costs = self._costs.get(batch[0].path, (None, []))
        if known is not batch:
            costs = list(accumulate(map(cost, batch), initial=0))
            self._costs[batch[0].path] = batch, costs
        done = min(reading.position, len(batch))
        whole = costs[done + 1] - costs[done] if done < len(batch) else 0
        read = costs[done] + min(whole, reading.share * whole or reading.characters)
        unwritten = min(read, self._MOST_UNWRITTEN)
        self._reading[batch[0].path] = (done, read - self._WRITING_SHARE * unwritten)

    def commit(self, batch: list[FoundFile]) -> None:
        self._reading.pop(batch[0].path, None)
        self._costs.pop(batch[0].path, None)
        self._committed += len(batch)
        self._committed_cost += sum(map(cost, batch))

    def progress(self) -> Progress:
        done = self._committed + sum(count for count, _ in self._reading.values())
        reading_cost = sum(read_cost for _, read_cost in self._reading.values())
        fraction = (self._committed_cost + reading_cost) / self.total_cost
        elapsed = time.monotonic() - self._started
        left = elapsed * (1 - fraction) / fraction if fraction > 0 and elapsed > 0.3 else None
        return Progress("indexing", done, len(self.files), fraction, left, self._committed)
