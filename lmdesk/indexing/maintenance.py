"""What follows the reading of files: merging segments, and building caches again."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from lmdesk.errors import LmdeskError, StoreError
from lmdesk.indexing.workers.pool import WorkerPool
from lmdesk.indexing.workers.shared_progress import SharedProgress
from lmdesk.indexing.workers.worker import Job
from lmdesk.reporting import Reporter
from lmdesk.store.caches import Recipe, build_cache
from lmdesk.store.catalog import Catalog
from lmdesk.store.commit import LiveSegment
from lmdesk.store.merge import merge_segments, merge_work, plan_merges, renumbering
from lmdesk.store.reader import StoreReader
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.writer import remove_leftovers

# Fewer words than this are dealt with sooner than a worker process starts.
IN_PROCESS_WORDS = 200_000
# Workers keep the memory that reading took. For this many words, starting new ones is worth it.
_NEW_WORKERS_WORDS = 30_000_000
_MERGES_AT_ONCE = 2


def due_merges(segments: Sequence[LiveSegment], *, purge: bool) -> list[list[LiveSegment]]:
    """For a purge, a single deleted document makes its segment worth writing again."""
    return plan_merges(segments) or [[one] for one in segments if purge and not one.live.all()]


def merge_while_worthwhile(
    directory: Path,
    catalog: Catalog,
    pool: WorkerPool,
    must_stop: Callable[[], bool],
    *,
    purge: bool,
) -> None:
    while groups := due_merges(catalog.last_commit().segments, purge=purge):
        jobs: deque[tuple[list[LiveSegment], Job]] = deque(
            (group, partial(_merge, directory, group)) for group in groups
        )
        words = sum(merge_work(member.info) for group in groups for member in group)
        if words > _NEW_WORKERS_WORDS:
            pool.close()
        for event in pool.run(
            jobs, must_stop, here=words <= IN_PROCESS_WORDS, most=_MERGES_AT_ONCE
        ):
            if event.kind == "died":
                raise StoreError(
                    "A worker died while merging the index; free some memory and update again."
                )
            if event.kind == "done":
                names = [member.info.name for member in event.tag]
                numbers = dict(zip(names, renumbering(event.tag), strict=True))
                with catalog.transaction():
                    catalog.replace_segments(numbers, event.value)
        remove_leftovers(directory, catalog)


def build_caches(
    directory: Path,
    recipes: Sequence[Recipe],
    pool: WorkerPool,
    must_stop: Callable[[], bool],
    report: Reporter,
    *,
    here: bool,
) -> None:
    """One after another, because a build may take much memory, or need the one before it."""
    for recipe in recipes:
        job: Job = partial(_build, directory, recipe)
        for event in pool.run(deque([(recipe, job)]), must_stop, here=here):
            if event.kind == "progress":
                report(recipe.kind.activity, event.value.fraction)
            elif event.kind == "died":
                raise LmdeskError(
                    f"{recipe.kind.activity} stopped unexpectedly; free some memory and try again."
                )


def _merge(directory: Path, group: list[LiveSegment], progress: SharedProgress) -> SegmentInfo:
    return merge_segments(directory, group)


def _build(directory: Path, recipe: Recipe, progress: SharedProgress) -> None:
    with closing(StoreReader(directory)) as reader:
        build_cache(reader.snapshot(), recipe, progress.show_fraction)
