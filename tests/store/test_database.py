"""Migration steps, and what an error from SQLite is taken to mean."""

from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from lmdesk.errors import DamagedIndexError, StoreError
from lmdesk.store.database import Database, file_uri


def create(db):
    db.run("CREATE TABLE notes (text TEXT DEFAULT 'a; b')")
    db.run("INSERT INTO notes DEFAULT VALUES")


def opened(path, *steps):
    return closing(Database(path, (create, *steps), DamagedIndexError, create=True))


def test_a_step_runs_python_and_statements_that_hold_semicolons(tmp_path):
    def reverse(db):
        db.run("CREATE TRIGGER tidy AFTER UPDATE ON notes BEGIN SELECT 1; SELECT 2; END")
        ((text,),) = db.run("SELECT text FROM notes")
        db.run("UPDATE notes SET text = ?", text[::-1])

    for _ in range(2):
        with opened(tmp_path / "db", reverse) as db:
            assert db.run("SELECT text FROM notes") == [("b ;a",)]


def test_a_step_that_raises_leaves_the_old_format(tmp_path):
    def failing(db):
        db.run("DELETE FROM notes")
        raise KeyError

    with pytest.raises(KeyError):
        opened(tmp_path / "db", failing)
    with opened(tmp_path / "db") as db:
        assert db.run("SELECT text FROM notes") == [("a; b",)]


@pytest.mark.parametrize("statement", ["SELECT * FROM absent", "SELEKT", "SELECT later()"])
def test_a_refused_statement_is_not_damage(tmp_path, statement):
    with opened(tmp_path / "db") as db, pytest.raises(StoreError, match="left as it was") as caught:
        db.run(statement)
    assert not isinstance(caught.value, DamagedIndexError)


@pytest.mark.parametrize("intact_bytes", [0, 4096])
def test_corruption_is_damage(tmp_path, intact_bytes):
    path = tmp_path / "db"
    with opened(path):
        pass
    path.write_bytes(path.read_bytes()[:intact_bytes] + b"junk" * 1024)
    with pytest.raises(DamagedIndexError), opened(path) as db:
        db.run("SELECT * FROM notes")


def test_one_that_cannot_be_written_is_read_in_the_format_that_it_has(tmp_path):
    def on_a_full_disk(db):
        db.run("PRAGMA max_page_count = 1")
        db.run("CREATE TABLE later (a)")

    path = tmp_path / "a #1 100%.sqlite"
    with opened(path):
        pass
    with closing(Database(path, (create, on_a_full_disk), DamagedIndexError, create=False)) as db:
        assert (db.is_frozen, db.version) == (True, 1)
        assert db.run("SELECT text FROM notes") == [("a; b",)]


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PurePosixPath("/home/a?b/db"), "file:///home/a%3Fb/db"),
        (PureWindowsPath("C:/my data/db"), "file:///C:/my%20data/db"),
        (PureWindowsPath("//server/share/db"), "file:////server/share/db"),
    ],
)
def test_a_uri_names_no_host(path, uri):
    assert file_uri(path) == uri
