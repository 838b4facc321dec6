"""Takes text off the disk: a whole index, or what is left of deleted and excluded files."""

import gc
import shutil
from contextlib import closing, suppress
from pathlib import Path

from lmdesk.errors import StoreError
from lmdesk.store.array_file import damaged
from lmdesk.store.catalog import FILE_NAME, Catalog
from lmdesk.store.database import Database
from lmdesk.store.migrations import CATALOG_STEPS
from lmdesk.store.recognised import drop_unused_pages
from lmdesk.store.writer import FORGOTTEN_FILE, LOCK_FILE, locked, remove_leftovers

_REMAINS_FILE = "remains"
_ZEROS = bytes(1 << 20)


class FilesInUseError(StoreError):
    """Windows does not delete a file that some program still has open."""


def remove_store(directory: Path) -> None:
    """Delete an index, whatever state it is in. A file that is still in use is blanked instead."""
    # A segment stays mapped until the last object that refers to it has been collected.
    gc.collect()
    for marker in directory.parent.glob(f"*/{FORGOTTEN_FILE}"):
        with suppress(StoreError):
            _remove(marker.parent, only_if_marked=True)
    _remove(directory, only_if_marked=False)


def note_remains(directory: Path) -> None:
    """Call before documents are dropped from the catalog, which leaves their words on disk."""
    (directory / _REMAINS_FILE).touch(0o600)


def has_remains(directory: Path) -> bool:
    return (directory / _REMAINS_FILE).exists()


def erase_remains(directory: Path) -> None:
    """Finish a purge, once the update has written the segments again without the deleted."""
    gc.collect()
    with locked(directory, must_exist=True):
        with closing(Catalog(directory)) as catalog:
            commit = catalog.last_commit()
            # The update was cut short.
            if not all(segment.live.all() for segment in commit.segments):
                return
            is_clean = remove_leftovers(directory, catalog)
            drop_unused_pages(directory, catalog.stamps())
        is_clean &= _remove_outdated_caches(directory, commit.content)
        with closing(_catalog_file(directory)) as db:
            db.compact()
        if not is_clean:
            raise FilesInUseError(
                "Another lmdesk still has the old index files open, so they are not erased yet; "
                "close it, and purge again."
            )
        (directory / _REMAINS_FILE).unlink(missing_ok=True)


def _remove_outdated_caches(directory: Path, content: str) -> bool:
    outdated = [path for path in directory.glob("caches/*") if path.suffixes[:1] != [f".{content}"]]
    for path in outdated:
        with suppress(OSError):
            path.unlink()
    return not any(path.exists() for path in outdated)


def _remove(directory: Path, *, only_if_marked: bool) -> None:
    with locked(directory):
        marker = directory / FORGOTTEN_FILE
        if only_if_marked and not marker.exists():
            return
        # The catalog goes first: what a crash leaves after that is no index, not a damaged one.
        is_gone = _remove_catalog(directory)
        for path in list(directory.rglob("*")):
            is_kept = path.name in (LOCK_FILE, FORGOTTEN_FILE) or path.name.startswith(FILE_NAME)
            if path.is_file() and not is_kept:
                is_gone &= _remove_or_blank(path)
        if not is_gone:
            marker.touch(0o600)
            return
    shutil.rmtree(directory, ignore_errors=True)


def _remove_catalog(directory: Path) -> bool:
    try:
        for path in sorted(directory.glob(f"{FILE_NAME}*")):
            path.unlink(missing_ok=True)
    except PermissionError:
        # Whoever has it open sees an empty index, and lets go of the segments.
        with closing(_catalog_file(directory)) as db:
            with db.transaction():
                for table in db.tables():
                    db.run(f'DELETE FROM "{table}"')
            db.compact()
        return False
    return True


def _remove_or_blank(path: Path) -> bool:
    # Nor does Windows delete a file that is read-only.
    with suppress(OSError):
        path.chmod(0o600)
    try:
        path.unlink(missing_ok=True)
    except PermissionError:
        size = path.stat().st_size
        with open(path, "r+b") as file:
            for at in range(0, size, len(_ZEROS)):
                file.write(_ZEROS[: size - at])
        return False
    return True


def _catalog_file(directory: Path) -> Database:
    return Database(directory / FILE_NAME, CATALOG_STEPS, damaged, create=False, migrate=False)
