"""An SQLite file with a versioned schema, durable transactions and errors that people can read."""

import os
import random
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from lmdesk.errors import NewerIndexError, StoreError

# Takes a database from one format to the next, inside a transaction that is opened for it.
Step = Callable[["Database"], None]

BUSY_SECONDS = 10.0
_ROWS_AT_ONCE = 200


class RefusedStatementError(StoreError):
    """A statement that does not fit the schema, or this SQLite. It is no sign of damage."""


class LockedError(StoreError):
    """Another program holds the database for longer than this one waits."""


class Database:
    """One connection, for one thread at a time. An older schema is migrated on opening.

    One that ``is_frozen`` could only be opened for reading, and sees no later change. It is not
    migrated, nor is one opened without ``migrate``; ``version`` is then the format that it has.

    With a write-ahead ``log``, readers never wait. Without, every commit is in the file itself.
    """

    def __init__(
        self,
        path: Path,
        steps: Sequence[Step],
        on_damage: Callable[[Exception], StoreError],
        *,
        create: bool,
        migrate: bool = True,
        log: bool = True,
        busy_seconds: float = BUSY_SECONDS,
    ) -> None:
        self._path, self._steps, self._on_damage = path, steps, on_damage
        self._has_log, self._busy_seconds = log, busy_seconds
        self.is_frozen = False
        with self._translated_errors():
            if create and not path.exists():
                path.touch(0o600)
        try:
            self._open_when_free(create, migrate)
        except StoreError as error:
            # Even a reader makes a small file beside it, for which a full disk has no room.
            if create or type(error) is not StoreError or _has_unfinished_writes(path):
                raise
            self._open(f"{file_uri(path)}?immutable=1", create=False, migrate=False)
            self.is_frozen = True

    def _open_when_free(self, create: bool, migrate: bool) -> None:
        """SQLite does not wait for a change of journal, as two that waited would both hang."""
        deadline = time.monotonic() + self._busy_seconds
        while True:
            try:
                return self._open(str(self._path), create, migrate)
            except LockedError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(random.uniform(0.01, 0.05))

    def _open(self, name: str, create: bool, migrate: bool) -> None:
        with self._translated_errors():
            self._db = sqlite3.connect(
                name,
                timeout=self._busy_seconds,
                isolation_level=None,
                check_same_thread=False,
                uri=name.startswith("file:"),
            )
        try:
            self._prepare(create, migrate)
        except BaseException:
            self._db.close()
            raise

    @property
    def has_schema(self) -> bool:
        return self.version > 0

    def close(self) -> None:
        self._db.close()

    def run(self, statement: str, *values: object) -> list[Any]:
        with self._translated_errors():
            return self._db.execute(statement, values).fetchall()

    def run_each(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._translated_errors():
            self._db.executemany(statement, rows)

    def insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        """Many rows to a statement, which takes half the time."""
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[start : start + _ROWS_AT_ONCE]
            marks = ", ".join([f"({', '.join('?' * len(some[0]))})"] * len(some))
            self.run(f"INSERT INTO {table} VALUES {marks}", *chain.from_iterable(some))

    @contextmanager
    def transaction(self, *, writes: bool = True) -> Iterator[None]:
        """The changes made inside become visible and durable together, or not at all."""
        self.run("BEGIN IMMEDIATE" if writes else "BEGIN")
        try:
            yield
            self.run("COMMIT")
        finally:
            with self._translated_errors():
                self._db.rollback()

    def tables(self) -> list[str]:
        return [name for (name,) in self.run("SELECT name FROM sqlite_master WHERE type = 'table'")]

    def verify(self) -> None:
        ((verdict,),) = self.run("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise self._on_damage(sqlite3.DatabaseError(f"{self._path.name} is malformed"))

    def compact(self) -> None:
        """Leave no trace of deleted rows, in the file or in its log."""
        self.run("VACUUM")
        ((is_blocked, _, _),) = self.run("PRAGMA wal_checkpoint(TRUNCATE)")
        if is_blocked:
            raise self._locked()

    def copy_into(self, empty_file: Path) -> None:
        """Write the last commit there, without what was deleted. The caller syncs the file."""
        # As bytes, because a path need not be valid Unicode.
        self.run("VACUUM INTO CAST(? AS TEXT)", os.fsencode(empty_file))

    def _prepare(self, create: bool, migrate: bool) -> None:
        if self._read_version() > len(self._steps):
            raise NewerIndexError(
                f"{self._path} is from a newer lmdesk (format {self.version}); upgrade lmdesk to "
                "use it."
            )
        # This reads the schema, so it also tells a damaged file from a new one. Without a log,
        # deleting the journal is the commit, and only EXTRA syncs that.
        self.run("PRAGMA synchronous = EXTRA")
        if not migrate or not (create or self.has_schema):
            return
        if not self._has_log:
            self.run("PRAGMA journal_mode = DELETE")
        elif not self.has_schema:
            self.run("PRAGMA journal_mode = WAL")
        while self._read_version() < len(self._steps):
            with self.transaction():
                # Read again: another process may have taken this step meanwhile.
                if self._read_version() < len(self._steps):
                    self._steps[self.version](self)
                    self.run(f"PRAGMA user_version = {self.version + 1}")

    def _read_version(self) -> int:
        self.version = int(self.run("PRAGMA user_version")[0][0])
        return self.version

    def _locked(self) -> LockedError:
        return LockedError(
            f"Another program has {self._path} locked; close it, or try again in a moment."
        )

    @contextmanager
    def _translated_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise self._on_damage(error) from error
            if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                raise self._locked() from error
            if code in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT):
                raise RefusedStatementError(
                    f"SQLite {sqlite3.sqlite_version} refused a statement on {self._path} "
                    f"({error}). The file is left as it was; please report this."
                ) from error
            raise unusable_store(self._path.parent, error) from error


def side_file(path: Path, suffix: str) -> Path:
    """One of SQLite's own files for this database: ``-journal``, ``-wal`` or ``-shm``."""
    return path.with_name(path.name + suffix)


def file_uri(path: PurePath) -> str:
    """SQLite takes no host in a URI, so the server of a UNC path stays a part of the path."""
    text = path.as_posix()
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


def _has_unfinished_writes(path: Path) -> bool:
    sides = [side_file(path, "-wal"), side_file(path, "-journal")]
    return any(side.exists() and side.stat().st_size for side in sides)


def unusable_store(directory: Path, error: Exception) -> StoreError:
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    return StoreError(
        f"Cannot use {directory}: {cause}. Check the free space and the permissions there, or set "
        "LMDESK_HOME to another place."
    )
