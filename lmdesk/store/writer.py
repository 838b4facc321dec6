"""The one writer of an index: its lock, its repair, and the removal of what it replaced."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from lmdesk.errors import DamagedIndexError, IndexBusyError
from lmdesk.locations import make_private_directory
from lmdesk.store.catalog import FILE_NAME, Catalog, unusable_store
from lmdesk.store.segment import SUFFIX
from lmdesk.store.snapshot import Snapshot

_LOCK_WAIT_SECONDS = 1


@contextmanager
def writing(directory: Path) -> Iterator[tuple[Catalog, bool]]:
    """Hold the writer's lock, which dies with its process.

    Gives the catalog, and whether the index was damaged and has been emptied for a rebuild.
    """
    # Imported here because it is slow to load, and searching never needs it.
    from filelock import FileLock, Timeout

    try:
        make_private_directory(directory)
        with FileLock(directory / "writer.lock", timeout=_LOCK_WAIT_SECONDS):
            catalog, was_damaged = _open_or_empty(directory)
            with closing(catalog):
                remove_unlisted_segments(directory, catalog)
                try:
                    yield catalog, was_damaged
                finally:
                    remove_unlisted_segments(directory, catalog)
    except Timeout:
        raise IndexBusyError(
            "Another lmdesk is indexing this folder; search it meanwhile, or try again later."
        ) from None
    except OSError as error:
        raise unusable_store(directory, error) from error


def remove_unlisted_segments(directory: Path, catalog: Catalog) -> None:
    """Call only while no worker is writing. What Windows still has mapped goes next time."""
    listed = {segment.info.name for segment in catalog.last_commit().segments}
    for path in directory.glob(f"*{SUFFIX}"):
        if path.name not in listed:
            with suppress(OSError):
                path.unlink()


def _open_or_empty(directory: Path) -> tuple[Catalog, bool]:
    catalog = None
    try:
        catalog = Catalog(directory, create=True)
        commit = catalog.last_commit()
        try:
            Snapshot(directory, commit)
        except DamagedIndexError:
            with catalog.transaction():
                catalog.clear()
            return catalog, True
    except DamagedIndexError:
        if catalog is not None:
            catalog.close()
        for path in directory.glob(f"{FILE_NAME}*"):
            path.unlink()
        return Catalog(directory, create=True), True
    return catalog, False
