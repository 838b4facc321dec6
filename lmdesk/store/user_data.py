"""What the user made: one database for all folders, which no rebuild touches."""

import json
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lmdesk.store.backups import TABLES
from lmdesk.store.strings import from_blob, to_blob
from lmdesk.store.user_file import Change, UserFile

_ABOUT_DOCUMENTS = ("judgments", "labels", "opens")
_REMEMBERED_QUERIES = 2000


class Trace(NamedTuple):
    """Where a document was last seen, and the digest of its text.

    With an ``origin``, it is a copy that has the data on loan from the document with that id.
    """

    path: str
    digest: int
    origin: str | None = None


class UserData:
    """The data about one source, or with ``None`` that which belongs to no source.

    Safe to share between threads. Reading creates nothing, and always sees the latest write.
    """

    def __init__(self, source: Path | None) -> None:
        self.source = source
        self._source = to_blob("" if source is None else str(source))
        self._file = UserFile()

    def close(self) -> None:
        self._file.close()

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
        statement = (
            "INSERT INTO opens VALUES (?, ?, 1) "
            "ON CONFLICT (source, id) DO UPDATE SET count = count + 1"
        )
        self._file.write(Change(statement, [(self._source, to_blob(id_))]))

    def history(self) -> dict[str, int]:
        """How often each query was used, the latest first."""
        rows = self._read("query, count FROM history", "ORDER BY time DESC")
        return {from_blob(query): count for query, count in rows}

    def remember_query(self, query: str) -> None:
        count = (
            "INSERT INTO history VALUES (?, ?, 1, ?) "
            "ON CONFLICT (source, query) DO UPDATE SET count = count + 1, time = excluded.time"
        )
        trim = (
            "DELETE FROM history WHERE source = ? AND query IN "
            "(SELECT query FROM history WHERE source = ? ORDER BY time DESC LIMIT -1 OFFSET ?)"
        )
        self._file.write(
            Change(count, [(self._source, _query_key(query), time.time())]),
            Change(trim, [(self._source, self._source, _REMEMBERED_QUERIES)]),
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
        self._clear(*TABLES)

    def is_empty(self) -> bool:
        return not self._has_rows(TABLES)

    def is_about_documents(self) -> bool:
        return self._has_rows(_ABOUT_DOCUMENTS)

    def take_over(self, old: Path) -> None:
        """Make another source's data this one's. Where both have a value, this one's stays."""
        old_key, changes = to_blob(str(old)), []
        for table in TABLES:
            rename = f"UPDATE OR IGNORE {table} SET source = ? WHERE source = ?"
            changes.append(Change(rename, [(self._source, old_key)]))
            changes.append(Change(f"DELETE FROM {table} WHERE source = ?", [(old_key,)]))
        self._file.write_to_copies_too(*changes)

    def traces(self) -> dict[str, Trace | None]:
        """Every document that there is data about, with its trace if it has ever been seen."""
        ids = [id_ for table in _ABOUT_DOCUMENTS for (id_,) in self._read(f"id FROM {table}")]
        known = {
            # Format 1 has no column for the origin.
            id_: Trace(from_blob(path), digest, *map(from_blob, filter(None, origin)))
            for _, id_, path, digest, *origin in self._read("* FROM documents")
        }
        return {from_blob(id_): known.get(id_) for id_ in ids}

    def move(self, new_ids: Mapping[str, str], traces: Mapping[str, Trace]) -> None:
        """Give data to other ids, all at once so that two may swap, and replace the traces."""
        source, changes = self._source, []
        moves = {to_blob(old): to_blob(new) for old, new in new_ids.items()}
        for table in _ABOUT_DOCUMENTS:
            # No UTF-8 text begins with the byte FF, so the halfway ids are all free.
            update = f"UPDATE OR REPLACE {table} SET id = ? WHERE source = ? AND id = ?"
            changes.append(Change(update, [(b"\xff" + old, source, old) for old in moves]))
            changes.append(Change(update, [(moves[old], source, b"\xff" + old) for old in moves]))
        rows = [
            (source, to_blob(id_), to_blob(path), digest, origin and to_blob(origin))
            for id_, (path, digest, origin) in traces.items()
        ]
        self._file.write(
            *changes,
            Change("DELETE FROM documents WHERE source = ?", [(source,)]),
            Change("INSERT INTO documents VALUES (?, ?, ?, ?, ?)", rows),
        )

    def _has_rows(self, tables: Sequence[str]) -> bool:
        return any(self._read(f"1 FROM {table}", "LIMIT 1") for table in tables)

    def _read(self, what: str, rest: str = "", *values: object) -> list[Any]:
        return self._file.read(f"SELECT {what} WHERE source = ? {rest}", self._source, *values)

    def _put(self, table: str, keys: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        """Each row is its keys and a value; without a value, the row is deleted."""
        matches = "".join(f" AND {key} = ?" for key in keys)
        self._file.write(
            Change(
                f"DELETE FROM {table} WHERE source = ?{matches}",
                [(self._source, *row[:-1]) for row in rows if row[-1] is None],
            ),
            Change(
                f"INSERT OR REPLACE INTO {table} VALUES (?{', ?' * (len(keys) + 1)})",
                [(self._source, *row) for row in rows if row[-1] is not None],
            ),
        )

    def _clear(self, *tables: str) -> None:
        self._file.write_to_copies_too(
            *(Change(f"DELETE FROM {one} WHERE source = ?", [(self._source,)]) for one in tables)
        )


def _query_key(query: str) -> bytes:
    return to_blob(" ".join(query.split()))
