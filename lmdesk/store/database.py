"""An SQLite file with a versioned schema, durable transactions and errors that people can read."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lmdesk.errors import NewerIndexError, StoreError

# Takes a database from one format to the next, inside a transaction that is opened for it.
Step = Callable[["Database"], None]

_BUSY_SECONDS = 10


class RefusedStatementError(StoreError):
    """A statement that does not fit the schema, or this SQLite. It is no sign of damage."""


class Database:
    """One connection, for one thread at a time. An older schema is migrated on opening.

    One that ``is_frozen`` could only be opened for reading, and sees no later change.
    """

    def __init__(
        self,
        path: Path,
        steps: Sequence[Step],
        on_damage: Callable[[Exception], StoreError],
        *,
        create: bool,
    ) -> None:
        self._path, self._on_damage = path, on_damage
        self.is_frozen = False
        with self._translated_errors():
            if create and not path.exists():
                path.touch(0o600)
        try:
            self._open(str(path), steps, create)
        except StoreError as error:
            # Even a reader makes a small file beside it, for which a full disk has no room.
            log = path.with_name(f"{path.name}-wal")
            if create or type(error) is not StoreError or (log.exists() and log.stat().st_size):
                raise
            self._open(f"{path.as_uri()}?immutable=1", steps, create)
            self.is_frozen = True

    def _open(self, name: str, steps: Sequence[Step], create: bool) -> None:
        with self._translated_errors():
            self._db = sqlite3.connect(
                name,
                timeout=_BUSY_SECONDS,
                isolation_level=None,
                check_same_thread=False,
                uri=name.startswith("file:"),
            )
        try:
            self.has_schema = self._prepare(steps, create)
        except BaseException:
            self._db.close()
            raise

    def close(self) -> None:
        self._db.close()

    def run(self, statement: str, *values: object) -> list[Any]:
        with self._translated_errors():
            return self._db.execute(statement, values).fetchall()

    def run_each(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._translated_errors():
            self._db.executemany(statement, rows)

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

    def verify(self) -> None:
        ((verdict,),) = self.run("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise self._on_damage(sqlite3.DatabaseError(f"{self._path.name} is malformed"))

    def _prepare(self, steps: Sequence[Step], create: bool) -> bool:
        version = self._version()
        if version > len(steps):
            raise NewerIndexError(
                f"{self._path} is from a newer lmdesk (format {version}); upgrade lmdesk to use it."
            )
        # This reads the schema, so it also tells a damaged file from a new one.
        self.run("PRAGMA synchronous = FULL")
        if version == 0 and not create:
            return False
        if version == 0:
            self.run("PRAGMA journal_mode = WAL")
        while self._version() < len(steps):
            with self.transaction():
                # Read again: another process may have taken this step meanwhile.
                if (version := self._version()) < len(steps):
                    steps[version](self)
                    self.run(f"PRAGMA user_version = {version + 1}")
        return True

    def _version(self) -> int:
        return int(self.run("PRAGMA user_version")[0][0])

    @contextmanager
    def _translated_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise self._on_damage(error) from error
            if code in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT):
                raise RefusedStatementError(
                    f"SQLite {sqlite3.sqlite_version} refused a statement on {self._path} "
                    f"({error}). The file is left as it was; please report this."
                ) from error
            raise unusable_store(self._path.parent, error) from error


def unusable_store(directory: Path, error: Exception) -> StoreError:
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    return StoreError(
        f"Cannot use {directory}: {cause}. Check the free space and the permissions there, or set "
        "LMDESK_HOME to another place."
    )
