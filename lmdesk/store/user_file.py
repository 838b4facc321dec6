"""The file ``user.sqlite``: always complete by itself, copied as it changes, and restored."""

import os
import shutil
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from lmdesk.errors import NewerIndexError, StoreError, UsageError
from lmdesk.locations import data_home, make_private_directory
from lmdesk.store import backups
from lmdesk.store.backups import TABLES, AutomaticCopies, UnusableCopyError
from lmdesk.store.database import BUSY_SECONDS, Database, LockedError, side_file, unusable_store
from lmdesk.store.migrations import USER_DATA_STEPS

FILE_NAME = "user.sqlite"
_SECONDS_BETWEEN_COPIES = 60

Result = TypeVar("Result")


class Change(NamedTuple):
    """A statement, and the values for each time that it is run."""

    statement: str
    rows: Sequence[Sequence[object]]


class DamagedUserDataError(StoreError):
    """SQLite finds the user's database corrupt."""


def _log_warning(message: str) -> None:
    # Imported here because every start would pay for it, and almost none needs it.
    import logging

    logging.getLogger("lmdesk").warning(message)


@dataclass
class UserDataPolicy:
    """How long this process waits for a lock, and how it says that a copy was fallen back on."""

    busy_seconds: float = BUSY_SECONDS
    warn: Callable[[str], None] = _log_warning


POLICY = UserDataPolicy()


class UserFile:
    """A connection to the user's database, which falls back on a copy if that is damaged.

    Safe to share between threads. Reading creates nothing, and always sees the latest write.
    """

    def __init__(self) -> None:
        self.path = data_home() / FILE_NAME
        self.copies = AutomaticCopies(self.path.with_name("backups"))
        self._lock = threading.RLock()
        self._db: Database | None = None
        self._opened_at: tuple[int, ...] | None = None
        self._can_write = self._owes_a_copy = False

    def close(self) -> None:
        with self._lock:
            if self._owes_a_copy and self.path.exists():
                self._copy()
            self._disconnect()

    def read(self, query: str, *values: object) -> list[Any]:
        if not self.path.exists():
            return []
        return self._use(lambda db: db.run(query, *values) if db.has_schema else [], writes=False)

    def count(self, table: str) -> int:
        return sum(count for (count,) in self.read(f"SELECT count(*) FROM {table}"))

    def write(self, *changes: Change) -> None:
        """All of them or none. On return they are in the file, and survive a power cut."""
        with self._lock:
            self._use(lambda db: _apply(db, changes), writes=True)
            self._owes_a_copy = True
            if self.copies.age() > _SECONDS_BETWEEN_COPIES:
                self._copy()

    def write_to_copies_too(self, *changes: Change) -> None:
        """For what must not come back with a fallback, or linger in an automatic copy."""
        if self.path.exists():
            self.write(*changes)
        try:
            for draft in self.copies.drafts():
                draft.unlink(missing_ok=True)
            for copy in self.copies.all():
                try:
                    made = copy.stat().st_mtime_ns
                    with closing(backups.open_copy(copy)) as db:
                        _apply(db, changes)
                    os.utime(copy, ns=(made, made))
                except UnusableCopyError:
                    copy.unlink()
        except OSError as error:
            raise unusable_store(self.copies.directory, error) from error

    def back_up(self, target: Path) -> None:
        """Write a complete copy. An earlier backup there is replaced, but no other file is."""

        def copy(db: Database) -> None:
            try:
                if not backups.may_be_replaced(target):
                    raise UsageError(f"{target} exists and is no backup; choose another name.")
                backups.write_copy(db, target)
            except (OSError, StoreError) as error:
                if isinstance(error, DamagedUserDataError | LockedError):
                    raise
                cause = getattr(error, "strerror", None) or error.__cause__
                raise StoreError(f"Cannot write {target}: {cause}; choose another place.") from None

        self._refuse_own_file(target)
        self._use(copy, writes=not self.read("PRAGMA user_version"))

    def restore(self, copy: Path) -> Path | None:
        """Replace all the data by a copy's. Returns where the replaced data is kept, if any was."""
        self._refuse_own_file(copy)
        if not copy.is_file():
            raise StoreError(f"There is no file {copy}; give one that 'lmdesk backup' wrote.")
        try:
            with self._lock, backups.checked_draft(copy, self.copies.directory) as draft:
                try:
                    kept = self._replace_rows(draft)
                except DamagedUserDataError:
                    kept = self._replace_file(draft)
                self._copy()
                return kept
        except OSError as error:
            raise StoreError(
                f"Cannot restore {copy}: {error.strerror}. Your data is as it was."
            ) from error

    def _refuse_own_file(self, path: Path) -> None:
        with suppress(OSError):
            if path.resolve() == self.path or path.samefile(self.path):
                raise UsageError(f"{path} is the file that lmdesk works in; choose another.")

    def _replace_rows(self, draft: Path) -> Path | None:
        """In one transaction, so that another lmdesk that has the file open simply sees it."""
        with closing(backups.open_copy(draft)) as copy:
            tables = {table: copy.run(f"SELECT * FROM {table}") for table in TABLES}
        changes = [Change(f"DELETE FROM {table}", [()]) for table in tables]
        changes += [
            Change(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
            for table, rows in tables.items()
            if rows
        ]
        kept = self.copies.before_restore if self.path.exists() else None
        db = self._connected(writes=True)
        if kept is not None:
            backups.write_copy(db, kept)
        _apply(db, changes)
        return kept

    def _replace_file(self, draft: Path) -> Path:
        """Returns where the damaged file is kept."""
        self._disconnect()
        kept = self.copies.directory / time.strftime("damaged-%Y-%m-%d-%H%M%S.sqlite")
        for suffix in ("", "-journal", "-wal"):
            if side_file(self.path, suffix).exists():
                shutil.copy(side_file(self.path, suffix), side_file(kept, suffix))
        backups.put_in_place(draft, self.path)
        return kept

    def _use(self, work: Callable[[Database], Result], *, writes: bool) -> Result:
        with self._lock:
            try:
                return work(self._connected(writes=writes))
            except DamagedUserDataError:
                if not self._fall_back():
                    raise
            return work(self._connected(writes=writes))

    def _fall_back(self) -> bool:
        """Put the newest whole copy in the damaged file's place, if there is one."""
        # Imported here because it is slow to load, and almost never needed.
        from filelock import FileLock

        self._disconnect()
        if not self.copies.daily():
            return False
        try:
            with FileLock(self.copies.directory / "fallback.lock", timeout=BUSY_SECONDS):
                # Another process may have done it meanwhile, and have written since.
                with suppress(DamagedUserDataError):
                    self._connected(writes=False).verify()
                    return True
                self._disconnect()
                return any(self._fall_back_on(copy) for copy in self.copies.daily())
        except OSError as error:
            raise unusable_store(self.path.parent, error) from error

    def _fall_back_on(self, copy: Path) -> bool:
        try:
            with backups.checked_draft(copy, self.copies.directory) as draft:
                kept = self._replace_file(draft)
        except (UnusableCopyError, NewerIndexError):
            return False
        made = time.strftime("%Y-%m-%d %H:%M", time.localtime(copy.stat().st_mtime))
        POLICY.warn(
            f"Your labels, marks and history were damaged, so the automatic copy of {made} is in "
            f"use; later changes are missing. The damaged file is kept as {kept}."
        )
        return True

    def _copy(self) -> None:
        # The write itself has succeeded, and the next one tries this again.
        with suppress(OSError, StoreError):
            self.copies.refresh(self._connected(writes=True))
            self._owes_a_copy = False

    def _connected(self, *, writes: bool) -> Database:
        """An older format is read as it is, and migrated by the first write."""
        try:
            # An open connection would not notice that another file was put in its place.
            state = self._state()
            is_stale = state != self._opened_at or (writes and not self._can_write)
            if self._db is None or self._db.is_frozen or is_stale:
                self._disconnect()
                self._db = self._open(writes)
                self._opened_at, self._can_write = state, writes
        except OSError as error:
            raise unusable_store(self.path.parent, error) from error
        return self._db

    def _open(self, writes: bool) -> Database:
        make_private_directory(self.path.parent)
        if self.path.exists():
            # SQLite takes an empty file for a new database.
            if not self.path.stat().st_size and self.copies.daily():
                raise self._damaged(EOFError("the file is empty"))
            if side_file(self.path, "-wal").exists() and not backups.uses_a_log(self.path):
                # It is the log of the file that this one was copied over.
                side_file(self.path, "-wal").unlink(missing_ok=True)
                side_file(self.path, "-shm").unlink(missing_ok=True)
        return Database(
            self.path,
            USER_DATA_STEPS,
            self._damaged,
            create=writes,
            migrate=writes,
            log=False,
            busy_seconds=POLICY.busy_seconds,
        )

    def _disconnect(self) -> None:
        if self._db is not None:
            self._db.close()
        self._db = None

    def _state(self) -> tuple[int, ...] | None:
        try:
            status = self.path.stat()
        except FileNotFoundError:
            return None
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _damaged(self, error: Exception) -> StoreError:
        return DamagedUserDataError(
            f"Your labels, marks and history in {self.path} are damaged ({error}), and there is no "
            "whole automatic copy; restore a backup, or move that file away to start again."
        )


def _apply(db: Database, changes: Sequence[Change]) -> None:
    db.run("PRAGMA secure_delete = ON")
    with db.transaction():
        for change in changes:
            db.run_each(*change)
