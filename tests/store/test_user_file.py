"""The user's database is complete by itself, is copied, and comes back from its copies."""

import re
import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from lmdesk import StoreError, UsageError
from lmdesk.store import user_data, user_file
from lmdesk.store.user_data import UserData

FORMAT_1 = Path(__file__).with_name("formats") / "1" / "user.sqlite"
LABELS = {f"{at}.txt": f"label {at}" for at in range(200)}


@pytest.fixture
def user(folder):
    with closing(UserData(folder)) as user:
        for id_ in list(LABELS)[:3]:
            user.set_labels({id_: LABELS[id_]})
        user.set_labels(LABELS)
        yield user


@pytest.fixture
def file():
    with closing(user_file.UserFile()) as file:
        yield file


def count_labels(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("SELECT count(*) FROM labels").fetchone()[0]


def crash_in_format_1(directory, scratch):
    """Leaves a file with one label, and a log in which that label is replaced by two others."""
    working = shutil.copy(FORMAT_1, scratch / "working.sqlite")
    with closing(sqlite3.connect(working, isolation_level=None)) as db:
        db.execute("DELETE FROM labels")
        db.execute("INSERT INTO labels VALUES (x'', x'61', x'61'), (x'', x'62', x'62')")
        for suffix in ("", "-wal", "-shm"):
            shutil.copy(f"{working}{suffix}", directory / f"user.sqlite{suffix}")


def test_a_plain_copy_of_the_open_file_holds_everything(user, home, tmp_path):
    assert count_labels(shutil.copy(home / "user.sqlite", tmp_path)) == 200


def test_a_copy_put_beside_a_leftover_log_opens_whole(user, home, tmp_path):
    user.close()
    good = shutil.copy(home / "user.sqlite", tmp_path / "good")
    crash_in_format_1(home, tmp_path)
    shutil.copy(good, home / "user.sqlite")
    assert user.labels() == LABELS


def test_the_log_of_format_1_is_taken_into_the_file(home, tmp_path):
    crash_in_format_1(home, tmp_path)
    with closing(UserData(None)) as user:
        user.set_labels({"c": "c"})
        assert user.labels() == {"a": "a", "b": "b", "c": "c"}
        assert count_labels(shutil.copy(home / "user.sqlite", tmp_path)) == 3


def test_every_upsert_names_its_target_as_sqlite_before_3_35_demands(user, monkeypatch):
    def connect(*arguments, **options):
        db = real(*arguments, **options)
        db.set_trace_callback(statements.append)
        return db

    real, statements = sqlite3.connect, []
    user.close()
    monkeypatch.setattr(sqlite3, "connect", connect)
    monkeypatch.setattr(user_data, "_REMEMBERED_QUERIES", 2)
    for query in ("one", "two", "three", "three"):
        user.remember_query(query)
        user.count_open("a.txt")
    assert (user.history(), user.opens()) == ({"three": 2, "two": 1}, {"a.txt": 4})
    assert set(re.findall(r"ON CONFLICT (.)", " ".join(statements))) == {"("}


def test_a_lock_is_named_as_one(user, home, monkeypatch):
    user.close()
    monkeypatch.setattr(user_file.POLICY, "busy_seconds", 0.01)
    with closing(sqlite3.connect(home / "user.sqlite", isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        for attempt in (user.labels, lambda: user.set_labels({"a": "b"})):
            with pytest.raises(StoreError, match=r"Another program has .* locked"):
                attempt()
    assert user.labels() == LABELS


@pytest.mark.parametrize("intact_bytes", [0, 4096, None])
def test_damage_falls_back_on_the_copy_and_says_so(user, home, caplog, intact_bytes):
    user.close()
    path = home / "user.sqlite"
    whole = path.read_bytes()
    damaged = b"" if intact_bytes is None else whole[:intact_bytes].ljust(len(whole), b"j")
    path.write_bytes(damaged)
    user.set_labels({"new.txt": "new"})
    assert user.labels() == LABELS | {"new.txt": "new"}
    (kept,) = home.glob("backups/damaged-*.sqlite")
    assert kept.read_bytes() == damaged
    assert [str(kept) in message for message in caplog.messages] == [True]


def test_a_few_days_are_kept_and_a_damaged_copy_is_passed_over(folder, home, monkeypatch):
    real = time.strftime
    for day in range(1, 9):
        today = (2026, 3, day, 0, 0, 0, 0, 1, -1)
        monkeypatch.setattr(time, "strftime", lambda form, when=today: real(form, when))
        with closing(UserData(folder)) as user:
            user.set_labels({"a.txt": f"day {day}"})
    names = sorted(path.name for path in home.glob("backups/*"))
    assert names == [f"user-2026-03-0{day}.sqlite" for day in range(4, 9)]
    for path in (home / "user.sqlite", home / "backups" / names[-1]):
        path.write_bytes(b"junk" * 999)
    with closing(UserData(folder)) as user:
        assert user.labels() == {"a.txt": "day 7"}


def test_what_is_cleared_leaves_the_copies_too(user, file, home, tmp_path):
    user.remember_query("tulips")
    user.close()
    shutil.copy(file.copies.daily()[0], home / "backups" / "user-2020-01-01.sqlite")
    file.back_up(tmp_path / "backup")
    file.restore(tmp_path / "backup")
    user.clear_history()
    assert not any(b"tulips" in path.read_bytes() for path in home.rglob("*.sqlite"))
    assert [count_labels(copy) for copy in file.copies.all()] == [200] * 3


def test_a_restore_is_seen_by_whoever_has_the_file_open_and_can_be_undone(user, file, tmp_path):
    file.back_up(backup := tmp_path / "my backup #1")
    user.set_labels({"0.txt": None, "later.txt": "later"})
    later = user.labels()
    replaced = file.restore(backup)
    assert user.labels() == LABELS
    file.restore(replaced)
    assert user.labels() == later


def test_a_restore_replaces_a_damaged_file_and_its_log(user, file, home, tmp_path):
    file.back_up(tmp_path / "backup")
    user.close()
    file.close()
    crash_in_format_1(home, tmp_path)
    (home / "user.sqlite-wal").write_bytes(b"junk" * 999)
    (home / "user.sqlite").write_bytes(b"junk" * 999)
    assert file.restore(tmp_path / "backup").read_bytes() == b"junk" * 999
    assert user.labels() == LABELS


def test_a_file_of_format_1_is_restored_with_its_log_and_left_as_it_is(file, folder, tmp_path):
    crash_in_format_1(folder, tmp_path)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert file.restore(folder / "user.sqlite") is None
    assert count_labels(file.path) == 2
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("kind", ["empty", "text", "cut", "foreign", "newer", "absent"])
def test_what_is_no_whole_backup_is_not_restored(user, file, tmp_path, kind):
    file.back_up(path := tmp_path / "backup")
    whole = path.read_bytes()
    if kind in ("foreign", "newer"):
        with closing(sqlite3.connect(path)) as db:
            db.execute("DROP TABLE labels" if kind == "foreign" else "PRAGMA user_version = 99")
    elif kind == "absent":
        path.unlink()
    else:
        path.write_bytes({"empty": b"", "text": b"words" * 99, "cut": whole[:-5000]}[kind])
    with pytest.raises(StoreError, match=re.escape(str(path))):
        file.restore(path)
    assert user.labels() == LABELS


def test_a_backup_replaces_an_earlier_one_and_nothing_else(file, folder, tmp_path):
    file.back_up(backup := tmp_path / "backup")
    assert count_labels(backup) == 0
    with closing(UserData(folder)) as user:
        user.set_labels(LABELS)
    file.back_up(backup)
    assert count_labels(backup) == 200
    (thesis := tmp_path / "thesis.txt").write_text("years of work")
    for target in (thesis, folder, file.path):
        with pytest.raises(UsageError):
            file.back_up(target)
    assert thesis.read_text() == "years of work"
    with pytest.raises(StoreError, match="Cannot write"):
        file.back_up(tmp_path / "absent" / "backup")
