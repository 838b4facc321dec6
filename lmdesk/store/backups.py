"""Copies of the user's database: writing one, reading one back, and the automatic ones."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from lmdesk.errors import NewerIndexError, StoreError
from lmdesk.locations import make_private_directory
from lmdesk.store.array_file import sync_directory
from lmdesk.store.database import Database, RefusedStatementError, side_file
from lmdesk.store.migrations import USER_DATA_STEPS

TABLES = ("documents", "judgments", "labels", "opens", "history", "entries")
_DAYS_KEPT = 5
_DRAFT_PREFIX = ".lmdesk-draft-"
_ABANDONED_SECONDS = 3600
_SQLITE_MAGIC = b"SQLite format 3\0"


class UnusableCopyError(StoreError):
    """A file that is damaged, or never was a copy of the user's data."""


class AutomaticCopies:
    """The folder that holds a copy for each of the last few days on which the data changed."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.before_restore = directory / "before-restore.sqlite"

    def daily(self) -> list[Path]:
        """The newest first."""
        return sorted(self.directory.glob("user-*.sqlite"), reverse=True)

    def all(self) -> list[Path]:
        return [path for path in (*self.daily(), self.before_restore) if path.exists()]

    def drafts(self) -> list[Path]:
        return list(self.directory.glob(f"{_DRAFT_PREFIX}*"))

    def age(self) -> float:
        """Of today's copy, in seconds."""
        try:
            return abs(time.time() - self._todays().stat().st_mtime)
        except OSError:
            return float("inf")

    def refresh(self, db: Database) -> None:
        make_private_directory(self.directory)
        write_copy(db, todays := self._todays())
        for path in [one for one in self.daily() if one != todays][_DAYS_KEPT - 1 :]:
            path.unlink(missing_ok=True)
        for path in self.drafts():
            if time.time() - path.stat().st_mtime > _ABANDONED_SECONDS:
                path.unlink()

    def _todays(self) -> Path:
        return self.directory / time.strftime("user-%Y-%m-%d.sqlite")


def write_copy(db: Database, target: Path) -> None:
    """The target is replaced by a complete copy, or stays as it was."""
    db.verify()
    with _draft(target.parent) as draft:
        db.copy_into(draft)
        put_in_place(draft, target)


def put_in_place(draft: Path, target: Path) -> None:
    with open(draft, "r+b") as file:
        os.fsync(file.fileno())
    # SQLite would apply what is left beside the old file to the new one.
    for suffix in ("-journal", "-wal", "-shm"):
        side_file(target, suffix).unlink(missing_ok=True)
    os.replace(draft, target)
    # Not every file system that a backup is written to can do this.
    with suppress(OSError):
        sync_directory(target.parent)


def may_be_replaced(path: Path) -> bool:
    """Whether a backup can be written here without destroying something else."""
    if not path.is_file():
        return not path.exists()
    with open(path, "rb") as file:
        head = file.read(1 << 16)
    return not head or (head.startswith(_SQLITE_MAGIC) and b"CREATE TABLE judgments" in head)


@contextmanager
def checked_draft(copy: Path, directory: Path) -> Iterator[Path]:
    """A duplicate of a copy, whole and in today's format. The copy itself is only read."""
    make_private_directory(directory)
    with _draft(directory) as draft:
        shutil.copyfile(copy, draft)
        # A file that was copied by hand, in format 1, may have its last commits in its log.
        if side_file(copy, "-wal").exists() and uses_a_log(draft):
            shutil.copyfile(side_file(copy, "-wal"), side_file(draft, "-wal"))
        try:
            with closing(open_copy(draft)) as db:
                db.verify()
                is_ours = db.has_schema and set(db.tables()) >= set(TABLES)
        except NewerIndexError:
            raise NewerIndexError(
                f"{copy} is from a newer lmdesk; upgrade lmdesk to use it."
            ) from None
        except (UnusableCopyError, RefusedStatementError):
            is_ours = False
        if not is_ours:
            raise UnusableCopyError(
                f"{copy} is damaged, or is no backup of lmdesk's; choose another file. Your data "
                "is as it was."
            )
        yield draft


def open_copy(path: Path) -> Database:
    return Database(path, USER_DATA_STEPS, UnusableCopyError, create=False, log=False)


def uses_a_log(path: Path) -> bool:
    """What the header says. SQLite itself uses any log that it finds, whatever the header says."""
    with open(path, "rb") as file:
        return file.read(20)[18:] != b"\1\1"


@contextmanager
def _draft(directory: Path) -> Iterator[Path]:
    descriptor, name = tempfile.mkstemp(prefix=_DRAFT_PREFIX, dir=directory)
    os.close(descriptor)
    try:
        yield Path(name)
    finally:
        for suffix in ("", "-journal", "-wal", "-shm"):
            Path(name + suffix).unlink(missing_ok=True)
