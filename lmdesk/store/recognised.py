"""The recognised text of scanned pages, by the digest of their file, whatever its path.

It lies beside the catalog and outlives a rebuild, as a page takes seconds to recognise. Workers
write it without the writer's lock: each claims a page first, so that no other takes it too.
"""

from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple, Self

from lmdesk.errors import DamagedIndexError, StoreError
from lmdesk.locations import data_home
from lmdesk.store.array_file import damaged
from lmdesk.store.catalog import RETRY_STAMP
from lmdesk.store.database import Database
from lmdesk.store.strings import from_blob, to_blob

FILE_NAME = "recognised.sqlite"
_KEY = "file = ? AND number = ? AND languages = ?"


def _create(db: Database) -> None:
    # A page has its words, or the reason why it has none, or the claim of the job that is on it.
    db.run("""
        CREATE TABLE pages (
            file BLOB NOT NULL, number INTEGER NOT NULL, languages TEXT NOT NULL,
            picture BLOB, words BLOB, reason TEXT, detail TEXT, claim TEXT,
            PRIMARY KEY (file, number, languages)
        )
    """)
    db.run("CREATE INDEX pages_by_picture ON pages (picture)")
    db.run("CREATE INDEX pages_by_claim ON pages (claim) WHERE claim IS NOT NULL")
    db.run("""
        CREATE TABLE uses (
            path BLOB NOT NULL, stamp TEXT NOT NULL, file BLOB NOT NULL,
            PRIMARY KEY (path, stamp, file)
        ) WITHOUT ROWID
    """)


_STEPS = (_create,)


class PageKey(NamedTuple):
    file: bytes
    number: int
    languages: str


class StoredPage(NamedTuple):
    """What is known of a scanned page.

    With neither ``words`` nor a ``reason``, it is being recognised now. ``picture`` is the digest
    of its pixels, by which it is known again in a file that has changed.
    """

    picture: bytes | None = None
    words: bytes | None = None
    reason: str | None = None
    detail: str | None = None


class RecognisedTexts:
    """The recognised pages of one index. For one thread at a time."""

    def __init__(self, directory: Path) -> None:
        self._db = Database(directory / FILE_NAME, _STEPS, damaged, create=True)

    @classmethod
    def existing(cls, directory: Path) -> Self | None:
        return cls(directory) if (directory / FILE_NAME).exists() else None

    @classmethod
    def taken_over(cls, directory: Path) -> Self:
        """For whoever holds the recognition lock: without old claims, and replaced if damaged."""
        try:
            with closing(cls(directory)) as texts:
                texts._db.verify()
                texts._db.run("DELETE FROM pages WHERE claim IS NOT NULL")
        except DamagedIndexError:
            _remove(directory)
        return cls(directory)

    def close(self) -> None:
        self._db.close()

    def find(self, key: PageKey) -> StoredPage | None:
        return self._first(_KEY, *key)

    def find_by_picture(self, picture: bytes, languages: str) -> StoredPage | None:
        return self._first("picture = ? AND languages = ?", picture, languages)

    def find_in_any_language(self, file: bytes, number: int) -> StoredPage | None:
        """The one that was recognised last."""
        condition = "file = ? AND number = ? AND words IS NOT NULL ORDER BY rowid DESC"
        return self._first(condition, file, number)

    def claim(self, key: PageKey, job: str) -> bool:
        """False if the page is done, or another job's."""
        insert = "INSERT OR IGNORE INTO pages (file, number, languages, claim) VALUES (?, ?, ?, ?)"
        self._db.run(insert, *key, job)
        return bool(self._db.run("SELECT changes()")[0][0])

    def save(self, key: PageKey, page: StoredPage) -> None:
        self._db.run("INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?, ?, ?, ?, NULL)", *key, *page)

    def fail_claim(self, job: str, reason: str, detail: str) -> bool:
        """Blame the page that a job was on. False if it was on none."""
        update = "UPDATE pages SET reason = ?, detail = ?, claim = NULL WHERE claim = ?"
        self._db.run(update, reason, detail, job)
        return bool(self._db.run("SELECT changes()")[0][0])

    def note_use(self, path: str, stamp: str, file: bytes) -> None:
        """The file at this path is that file, or holds it."""
        self._db.run("INSERT OR IGNORE INTO uses VALUES (?, ?, ?)", to_blob(path), stamp, file)

    def _first(self, condition: str, *values: object) -> StoredPage | None:
        query = f"SELECT picture, words, reason, detail FROM pages WHERE {condition} LIMIT 1"
        return next((StoredPage(*row) for row in self._db.run(query, *values)), None)


def texts_of_every_index() -> Iterator[RecognisedTexts]:
    """A scan may have come from another folder. Each is closed when the next is asked for."""
    for path in sorted(data_home().glob(f"indexes/*/{FILE_NAME}")):
        with suppress(StoreError), closing(RecognisedTexts(path.parent)) as texts:
            yield texts


def forget_failed_pages(directory: Path) -> None:
    with suppress(DamagedIndexError):
        if texts := RecognisedTexts.existing(directory):
            with closing(texts):
                texts._db.run("DELETE FROM pages WHERE reason IS NOT NULL")


def drop_unused_pages(directory: Path, stamps: Mapping[str, str]) -> None:
    """Leave no trace of the pages, or the paths, of any file but those with these stamps."""
    try:
        if texts := RecognisedTexts.existing(directory):
            with closing(texts):
                _drop_unused(texts._db, stamps)
    except DamagedIndexError:
        _remove(directory)


def _drop_unused(db: Database, stamps: Mapping[str, str]) -> None:
    with db.transaction():
        gone = [
            (path, stamp)
            for path, stamp in db.run("SELECT DISTINCT path, stamp FROM uses")
            if stamps.get(from_blob(path)) not in (stamp, RETRY_STAMP)
        ]
        db.run_each("DELETE FROM uses WHERE path = ? AND stamp = ?", gone)
        db.run("DELETE FROM pages WHERE claim IS NULL AND file NOT IN (SELECT file FROM uses)")
    db.compact()


def _remove(directory: Path) -> None:
    for path in directory.glob(f"{FILE_NAME}*"):
        path.unlink()
