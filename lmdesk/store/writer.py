"""The one writer of an index: its lock, its repair, and the removal of what it replaced."""

import gc
import json
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

from lmdesk.errors import DamagedIndexError, ForgottenIndexError, IndexBusyError, StoreError
from lmdesk.locations import make_private_directory
from lmdesk.store.array_file import is_intact
from lmdesk.store.catalog import FILE_NAME, Catalog
from lmdesk.store.database import unusable_store
from lmdesk.store.segment import SUFFIX, was_touched
from lmdesk.store.settings import Settings

DRAFT_SUFFIX = ".tmp"
LOCK_FILE = "writer.lock"
# In a directory that was forgotten, but whose blanked files could not be deleted yet.
FORGOTTEN_FILE = "forgotten"
# A second copy, so that a rebuild after damage does not index what the user had excluded.
_SETTINGS_FILE = "settings.json"
_SUSPECT_FILE = "suspect"
_LOCK_WAIT_SECONDS = 1


@contextmanager
def writing(
    source: Path, directory: Path, *, must_exist: bool = False
) -> Iterator[tuple[Catalog, bool]]:
    """Gives the catalog, and whether a damaged part was dropped so that it is built again."""
    with locked(directory, must_exist=must_exist):
        if (directory / FORGOTTEN_FILE).exists():
            (directory / FORGOTTEN_FILE).unlink()
        verify = (directory / _SUSPECT_FILE).exists()
        catalog, was_damaged = _open_or_replace(source, directory, verify)
        with closing(catalog):
            was_damaged |= _drop_damaged_segments(directory, catalog, verify)
            remove_leftovers(directory, catalog)
            try:
                yield catalog, was_damaged
            finally:
                with suppress(StoreError):
                    remove_leftovers(directory, catalog)


def suspect(directory: Path) -> None:
    """Have the next writer look for damage that leaves no outward sign, by reading everything."""
    with suppress(OSError):
        (directory / _SUSPECT_FILE).touch(0o600)


def remove_leftovers(directory: Path, catalog: Catalog) -> bool:
    """Call only while no worker is writing. False if Windows has some mapped; they go next time."""
    listed = {segment.info.name for segment in catalog.last_commit().segments}
    are_gone = True
    for path in directory.iterdir():
        if path.suffix in (SUFFIX, DRAFT_SUFFIX) and path.name not in listed:
            try:
                path.unlink(missing_ok=True)
            except OSError:
                are_gone = False
    return are_gone


def back_up_settings(directory: Path, settings: Settings) -> None:
    draft = directory / (_SETTINGS_FILE + DRAFT_SUFFIX)
    draft.touch(0o600)
    draft.write_text(json.dumps(asdict(settings)))
    os.replace(draft, directory / _SETTINGS_FILE)


def has_store(directory: Path) -> bool:
    """An index that has lost only its catalog is damaged, not forgotten."""
    is_there = (directory / FILE_NAME).exists() or (directory / _SETTINGS_FILE).exists()
    return is_there and not (directory / FORGOTTEN_FILE).exists()


def check_not_forgotten(directory: Path) -> None:
    if not has_store(directory):
        raise ForgottenIndexError(
            "Another lmdesk has forgotten this folder, or moved its index; open or index it again "
            "to search it."
        )


def move_store(old: Path, new: Path) -> None:
    """Give an index another directory, in one step. No index may be there."""
    # Windows cannot rename a directory while a file in it is open, as the lock is.
    with locked(old):
        gc.collect()
    try:
        old.rename(new)
    except OSError as error:
        raise StoreError(
            f"Cannot move the index in {old}: {error.strerror}; close any other lmdesk that has "
            "either folder open."
        ) from error


@contextmanager
def locked(directory: Path, *, must_exist: bool = False) -> Iterator[None]:
    """Hold the writer's lock, which dies with its process."""
    # Imported here because it is slow to load, and searching never needs it.
    from filelock import FileLock, Timeout

    try:
        make_private_directory(directory)
        with FileLock(directory / LOCK_FILE, timeout=_LOCK_WAIT_SECONDS):
            if must_exist:
                check_not_forgotten(directory)
            yield
    except Timeout:
        raise IndexBusyError(
            "Another lmdesk is indexing this folder; search it meanwhile, or try again later."
        ) from None
    except OSError as error:
        raise unusable_store(directory, error) from error


def _open_or_replace(source: Path, directory: Path, verify: bool) -> tuple[Catalog, bool]:
    catalog, was_damaged = None, False
    try:
        catalog = Catalog(directory, create=True)
        if verify:
            catalog.verify()
        has_settings = bool(catalog.last_commit().version)
    except BaseException as error:
        if catalog is not None:
            catalog.close()
        if not isinstance(error, DamagedIndexError):
            raise
        for path in directory.glob(f"{FILE_NAME}*"):
            path.unlink()
        catalog, was_damaged, has_settings = Catalog(directory, create=True), True, False
    if not has_settings:
        with suppress(OSError, ValueError, TypeError), catalog.transaction():
            stored = json.loads((directory / _SETTINGS_FILE).read_bytes())
            catalog.set_settings(source, Settings().changed(stored))
    return catalog, was_damaged


def _drop_damaged_segments(directory: Path, catalog: Catalog, verify: bool) -> bool:
    dropped = False
    for info in (segment.info for segment in catalog.last_commit().segments):
        if verify or was_touched(directory, info):
            with catalog.transaction():
                if is_intact(directory / info.name):
                    catalog.vouch_for(info.name, (directory / info.name).stat().st_mtime_ns)
                else:
                    catalog.drop_segment(info.name)
                    dropped = True
    with suppress(OSError):
        (directory / _SUSPECT_FILE).unlink()
    return dropped
