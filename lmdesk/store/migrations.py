"""The schema of each database, as the steps that lead to it. Never change a released step.

A database's ``user_version`` is the number of steps that it has taken. To change a format, add
a step: each runs in one transaction with the new version number, so a crash leaves the old one.
Paths and ids are blobs, because a file name need not be valid Unicode.
"""

from lmdesk.store.database import Database, Step


def _create_catalog(db: Database) -> None:
    db.run("CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID")
    db.run("""
        CREATE TABLE segments (
            name TEXT PRIMARY KEY, documents INTEGER NOT NULL, words INTEGER NOT NULL,
            size INTEGER NOT NULL, modified_ns INTEGER NOT NULL, live BLOB NOT NULL
        )
    """)
    db.run("CREATE TABLE files (path BLOB PRIMARY KEY, stamp TEXT NOT NULL) WITHOUT ROWID")
    db.run("""
        CREATE TABLE runs (
            path BLOB NOT NULL, segment TEXT NOT NULL, first INTEGER NOT NULL,
            documents INTEGER NOT NULL, PRIMARY KEY (path, segment, first)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE skipped (
            path BLOB NOT NULL, part BLOB NOT NULL, reason TEXT NOT NULL, detail BLOB NOT NULL
        )
    """)
    db.run("CREATE INDEX skipped_by_path ON skipped (path)")


def _add_languages(db: Database) -> None:
    """Older segments keep answering. The next update reads their files again, for more fields."""
    db.run("ALTER TABLE segments ADD COLUMN language TEXT NOT NULL DEFAULT ''")
    db.run("UPDATE files SET stamp = 'retry'")


def _create_user_data(db: Database) -> None:
    db.run("""
        CREATE TABLE documents (
            source BLOB NOT NULL, id BLOB NOT NULL, path BLOB NOT NULL, digest INTEGER NOT NULL,
            PRIMARY KEY (source, id)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE judgments (
            source BLOB NOT NULL, query BLOB NOT NULL, id BLOB NOT NULL, relevance INTEGER NOT NULL,
            PRIMARY KEY (source, query, id)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE labels (
            source BLOB NOT NULL, id BLOB NOT NULL, label BLOB NOT NULL, PRIMARY KEY (source, id)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE opens (
            source BLOB NOT NULL, id BLOB NOT NULL, count INTEGER NOT NULL, PRIMARY KEY (source, id)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE history (
            source BLOB NOT NULL, query BLOB NOT NULL, count INTEGER NOT NULL, time REAL NOT NULL,
            PRIMARY KEY (source, query)
        ) WITHOUT ROWID
    """)
    db.run("""
        CREATE TABLE entries (
            source BLOB NOT NULL, kind TEXT NOT NULL, name BLOB NOT NULL, json TEXT NOT NULL,
            PRIMARY KEY (source, kind, name)
        ) WITHOUT ROWID
    """)


def _add_origins(db: Database) -> None:
    db.run("ALTER TABLE documents ADD COLUMN origin BLOB")


CATALOG_STEPS: tuple[Step, ...] = (_create_catalog, _add_languages)
USER_DATA_STEPS: tuple[Step, ...] = (_create_user_data, _add_origins)
