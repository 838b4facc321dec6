"""What the user made: one database for all folders, which no rebuild touches."""

import json
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lmdesk.errors import StoreError
from lmdesk.locations import data_home, make_private_directory
from lmdesk.store.database import Database, unusable_store
from lmdesk.store.migrations import USER_DATA_STEPS
from lmdesk.store.strings import from_blob, to_blob

FILE_NAME = "user.sqlite"
_ABOUT_DOCUMENTS = ("judgments", "labels", "opens")
_REMEMBERED_QUERIES = 2000


class Trace(NamedTuple):
    """Where a document was last seen, and the digest of its text."""

    path: str
    digest: int


class UserData:
    """The data about one source, or with ``None`` that which belongs to no source.

    Safe to share between threads. Reading creates nothing, and always sees the latest write.
    """

    def __init__(self, source: Path | None) -> None:
        self._source = to_blob("" if source is None else str(source))
        self._path = data_home() / FILE_NAME
        self._lock = threading.RLock()
        self._db: Database | None = None

    def close(self) -> None:
        with self._lock:
            if self._db is not None:
                self._db.close()
            self._db = None

    def judgments(self, query: str) -> dict[str, int]:
        """The relevance of each marked document: 0 for not relevant, above 0 for relevant."""
        rows = self._read("id, relevance FROM judgments", "AND query = ?", _query_key(query))
        return {from_blob(id_): relevance for id_, relevance in rows}

    def all_judgments(self) -> dict[str, dict[str, int]]:
        judged: dict[str, dict[str, int]] = {}
        for query, id_, relevance in self._read("query, id, relevance FROM judgments"):
            judged.setdefault(from_blob(query), {})[from_blob(id_)] = relevance
        return judged

    def judge(self, judgments: Mapping[str, Mapping[str, int | None]]) -> None:
        """Store relevances by query and id. ``None`` takes a mark back."""
        rows = [
            (_query_key(query), to_blob(id_), relevance)
            for query, marks in judgments.items()
            for id_, relevance in marks.items()
        ]
        self._put("judgments", ("query", "id"), rows)

    def labels(self) -> dict[str, str]:
        rows = self._read("id, label FROM labels")
        return {from_blob(id_): from_blob(label) for id_, label in rows}

    def set_labels(self, labels: Mapping[str, str | None]) -> None:
        """``None`` takes a label away."""
        rows = [(to_blob(id_), to_blob(label) if label else None) for id_, label in labels.items()]
        self._put("labels", ("id",), rows)

    def opens(self) -> dict[str, int]:
        return {from_blob(id_): count for id_, count in self._read("id, count FROM opens")}

    def count_open(self, id_: str) -> None:
        with self._writing() as db:
            db.run(
                "INSERT INTO opens VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1",
                self._source,
                to_blob(id_),
            )

    def history(self) -> dict[str, int]:
        """How often each query was used, the latest first."""
        rows = self._read("query, count FROM history", "ORDER BY time DESC")
        return {from_blob(query): count for query, count in rows}

    def remember_query(self, query: str) -> None:
        with self._writing() as db:
            db.run(
                "INSERT INTO history VALUES (?, ?, 1, ?) "
                "ON CONFLICT DO UPDATE SET count = count + 1, time = excluded.time",
                self._source,
                _query_key(query),
                time.time(),
            )
            rows = self._read("query FROM history", "ORDER BY time DESC")
            db.run_each(
                "DELETE FROM history WHERE source = ? AND query = ?",
                [(self._source, old) for (old,) in rows[_REMEMBERED_QUERIES:]],
            )

    def clear_history(self) -> None:
        """Forget the queries, and which files were opened."""
        self._clear("history", "opens")

    def entries(self, kind: str) -> dict[str, Any]:
        """The JSON values of one kind, such as presets or saved searches, by name."""
        rows = self._read("name, json FROM entries", "AND kind = ? ORDER BY name", kind)
        return {from_blob(name): json.loads(value) for name, value in rows}

    def set_entry(self, kind: str, name: str, value: object) -> None:
        """``None`` deletes the entry."""
        row = (kind, to_blob(name), None if value is None else json.dumps(value))
        self._put("entries", ("kind", "name"), [row])

    def clear_everything(self) -> None:
        self._clear(*_ABOUT_DOCUMENTS, "documents", "history", "entries")

    def traces(self) -> dict[str, Trace | None]:
        """Every document that there is data about, with its trace if it has ever been seen."""
        ids = [id_ for table in _ABOUT_DOCUMENTS for (id_,) in self._read(f"id FROM {table}")]
        rows = self._read("id, path, digest FROM documents")
        known = {id_: Trace(from_blob(path), digest) for id_, path, digest in rows}
        return {from_blob(id_): known.get(id_) for id_ in ids}

    def move(self, new_ids: Mapping[str, str], traces: Mapping[str, Trace]) -> None:
        """Give data to other ids, all at once so that two may swap, and replace the traces."""
        moves = {to_blob(old): to_blob(new) for old, new in new_ids.items()}
        with self._writing() as db:
            for table in _ABOUT_DOCUMENTS if moves else ():
                # No UTF-8 text begins with the byte FF, so the halfway ids are all free.
                update = f"UPDATE OR REPLACE {table} SET id = ? WHERE source = ? AND id = ?"
                db.run_each(update, [(b"\xff" + old, self._source, old) for old in moves])
                db.run_each(update, [(moves[old], self._source, b"\xff" + old) for old in moves])
            db.run("DELETE FROM documents WHERE source = ?", self._source)
            db.run_each(
                "INSERT INTO documents VALUES (?, ?, ?, ?)",
                [(self._source, to_blob(i), to_blob(t.path), t.digest) for i, t in traces.items()],
            )

    def _read(self, what: str, rest: str = "", *values: object) -> list[Any]:
        with self._lock:
            if self._db is None and not self._path.exists():
                return []
            db = self._connected(to_write=False)
            query = f"SELECT {what} WHERE source = ? {rest}"
            rows = db.run(query, self._source, *values) if db.has_schema else []
            if db.is_frozen or not db.has_schema:
                self.close()
            return rows

    def _put(self, table: str, keys: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        """Each row is its keys and a value; without a value, the row is deleted."""
        matches = "".join(f" AND {key} = ?" for key in keys)
        with self._writing() as db:
            db.run_each(
                f"DELETE FROM {table} WHERE source = ?{matches}",
                [(self._source, *row[:-1]) for row in rows if row[-1] is None],
            )
            db.run_each(
                f"INSERT OR REPLACE INTO {table} VALUES (?{', ?' * (len(keys) + 1)})",
                [(self._source, *row) for row in rows if row[-1] is not None],
            )

    def _clear(self, *tables: str) -> None:
        if self._path.exists():
            with self._writing() as db:
                for table in tables:
                    db.run(f"DELETE FROM {table} WHERE source = ?", self._source)
            with self._lock:
                # The log would otherwise keep a copy of what was deleted.
                db.run("PRAGMA wal_checkpoint(TRUNCATE)")

    @contextmanager
    def _writing(self) -> Iterator[Database]:
        with self._lock, (db := self._connected(to_write=True)).transaction():
            yield db

    def _connected(self, *, to_write: bool) -> Database:
        if self._db is None:
            try:
                make_private_directory(self._path.parent)
            except OSError as error:
                raise unusable_store(self._path.parent, error) from error
            self._db = Database(self._path, USER_DATA_STEPS, self._damaged, create=to_write)
            self._db.run("PRAGMA secure_delete = ON")
        return self._db

    def _damaged(self, error: Exception) -> StoreError:
        return StoreError(
            f"Your labels, marks and history in {self._path} are damaged ({error}); restore that "
            "file from a backup, or move it away to start again."
        )


def _query_key(query: str) -> bytes:
    return to_blob(" ".join(query.split()))
