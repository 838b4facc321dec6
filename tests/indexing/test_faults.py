"""After any fault the index opens at a whole commit, passes check, resumes, and scores as new."""

import errno
import os
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import psutil
import pytest

import lmdesk
from lmdesk.app import folders
from lmdesk.indexing import planning
from lmdesk.store import array_file
from tests.folders import assert_same_as_fresh, ids, random_text, scores, write_files

QUERY = "w0 w3 w9"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def version(rng, name, numbers, longest=60):
    return {f"{at}.txt": f"{name} {random_text(rng, longest=longest)} {name}end" for at in numbers}


@pytest.fixture
def changed(indexed, folder, monkeypatch):
    """An index of five segments whose next update deletes, adds, replaces and merges."""
    rng = random.Random(7)
    for first in range(0, 15, 3):
        index = indexed(version(rng, "old", range(first, first + 3)))
    index.close()
    (folder / "0.txt").unlink()
    write_files(folder, version(rng, "new", [4, 7, 15, 16, 17, 18]))
    monkeypatch.setattr(planning, "_LARGEST_BATCH", 4000)
    return index


def assert_whole(index):
    """No document is half there, twice there, or lost before its successor came."""
    assert index.check() == []
    old, new = (set(scores(index, f"+{name} +{name}end", "mle")) for name in ("old", "new"))
    assert sorted([*old, *new]) == index.ids()
    assert {f"{at}.txt" for at in range(1, 15)} <= old | new


class Faults:
    """Fails the n-th write, sync, rename or SQL statement that changes anything."""

    def __init__(self, patch, failing):
        self.left, self.failed = failing, None
        for name in ("fsync", "replace"):
            patch.setattr(os, name, self.failing(name, getattr(os, name)))
        patch.setattr(Path, "write_text", self.failing("write", Path.write_text))
        real_parts, real_connect, faults = array_file._parts, sqlite3.connect, self

        def parts(arrays):
            for at, part in enumerate(real_parts(arrays)):
                if at in (0, 5):
                    self.step("write", OSError(errno.ENOSPC, "No space left on device"))
                yield part

        class Connection(sqlite3.Connection):
            def execute(self, statement, *values):
                if self.in_transaction and self.total_changes and statement == "COMMIT":
                    faults.step("commit", sqlite3.OperationalError("disk I/O error"))
                return super().execute(statement, *values)

            def executemany(self, statement, rows):
                if statement.startswith(("INSERT INTO runs", "DELETE FROM files")):
                    faults.step("statement", sqlite3.OperationalError("database or disk is full"))
                return super().executemany(statement, rows)

        patch.setattr(array_file, "_parts", parts)
        patch.setattr(sqlite3, "connect", lambda *a, **k: real_connect(*a, factory=Connection, **k))

    def step(self, kind, error):
        self.left -= 1
        if self.left == -1:
            self.failed = kind
            raise error

    def failing(self, kind, function):
        def call(*arguments):
            self.step(kind, OSError(errno.EIO, "Input/output error"))
            return function(*arguments)

        return call


def test_each_write_sync_and_rename_fails_in_turn(changed, folder, home, tmp_path):
    saved = shutil.copytree(home, tmp_path / "saved")
    changed.update()
    assert_same_as_fresh(changed)
    expected, kinds = scores(changed, QUERY, "auto"), set()
    changed.close()
    for failing in count():
        shutil.rmtree(home)
        shutil.copytree(saved, home)
        with pytest.MonkeyPatch.context() as patch, lmdesk.Index(folder, exclude=["x"]) as index:
            faults = Faults(patch, failing)
            try:
                index.update()
            except lmdesk.StoreError as error:
                assert "free space" in str(error)
        if faults.failed is None:
            break
        kinds.add(faults.failed)
        with lmdesk.Index(folder) as index:
            assert_whole(index)
        # Opened anew, since Windows keeps the segments that a search has mapped.
        with lmdesk.Index(folder) as index:
            assert not index.update().repaired
            assert scores(index, QUERY, "auto") == expected
            status = index.status()
            assert len(list(status.store.glob("*.segment"))) == status.segments
    assert kinds == {"write", "fsync", "replace", "commit", "statement"}


def test_files_that_cannot_be_deleted_go_next_time(changed, monkeypatch):
    def refuse(*arguments, **options):
        raise PermissionError(errno.EACCES, "The file is in use by another process")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        changed.update()
        assert_whole(changed)
    status = changed.status()
    assert len(list(status.store.glob("*.segment"))) > status.segments
    assert_same_as_fresh(changed)
    changed.update()
    assert len(list(status.store.glob("*.segment"))) == status.segments


def start(folder, prelude="", command=("index",)):
    """The real program, with several batches and workers for a small folder."""
    script = (
        "import sys, lmdesk.__main__\nfrom lmdesk.indexing import planning, reading, maintenance\n"
        f"{prelude}\nsys.exit(lmdesk.__main__.main())"
    )
    return subprocess.Popen(
        # Under a limit on file sizes, Python would leave byte code that is cut short.
        [sys.executable, "-c", script, command[0], str(folder), *command[1:]],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONDONTWRITEBYTECODE": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )


@posix_only
@pytest.mark.parametrize("room", [2000, 40_000])
def test_a_full_disk_gets_one_line_and_loses_nothing(changed, folder, room):
    write_files(folder, version(random.Random(1), "new", range(15, 30), longest=5000))
    limit = f"import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))"
    process = start(folder, limit)
    _, said = process.communicate()
    assert (process.returncode, said.count("\n")) == (1, 1)
    assert "free space" in said
    for command in (["check"], ["search", "old", "--update"]):
        with start(folder, limit, command) as reader:
            assert reader.wait() == 0, reader.stderr.read()
    assert_whole(changed)
    changed.update()
    assert_same_as_fresh(changed)


def test_a_kill_at_any_moment_loses_nothing_and_leaves_no_worker(changed, folder):
    rng = random.Random(11)
    prelude = "planning._LARGEST_BATCH = 9000\n"
    prelude += "reading._IN_PROCESS_BYTES = maintenance.IN_PROCESS_WORDS = 0"
    workers_seen = 0
    for round_ in range(5):
        write_files(folder, version(rng, "new", range(15 + round_, 160)))
        before = folders.fingerprint(changed.workspace)
        with start(folder, prelude) as process:
            while folders.fingerprint(changed.workspace) == before and process.poll() is None:
                time.sleep(0.002)
            time.sleep(rng.uniform(0, 0.1) + 0.5 * (round_ == 0))
            workers = psutil.Process(process.pid).children() if process.poll() is None else []
            process.kill()
        workers_seen += len(workers)
        deadline = time.monotonic() + 30
        while any(map(is_running, workers)):
            assert time.monotonic() < deadline, "a worker outlived its parent"
            time.sleep(0.01)
        assert_whole(changed)
    assert workers_seen
    assert not changed.update().repaired
    assert_same_as_fresh(changed)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def flip_a_byte(path, *, keep_date):
    before, data = path.stat(), bytearray(path.read_bytes())
    data[len(data) * 3 // 4] ^= 0x55
    path.write_bytes(data)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns + (not keep_date) * 10**9))


def test_check_finds_rot_and_the_next_update_reads_only_what_was_lost(changed):
    changed.update(rebuild=True)
    changed.close()
    store = changed.status().store
    changed.close()
    victim = next(store.glob("*.segment"))
    flip_a_byte(victim, keep_date=True)
    assert changed.check() == [f"{victim.name} is missing or has been changed."]
    assert changed.update().repaired
    assert changed.check() == []
    assert_same_as_fresh(changed)


def test_a_merge_does_not_vouch_for_rot(changed):
    store = changed.status().store
    changed.close()
    for victim in store.glob("*.segment"):
        flip_a_byte(victim, keep_date=True)
    assert changed.update().repaired
    assert_same_as_fresh(changed)


def test_a_segment_that_was_written_over_is_named_without_a_check(changed):
    store = changed.status().store
    changed.close()
    flip_a_byte(next(store.glob("*.segment")), keep_date=False)
    with pytest.raises(lmdesk.DamagedIndexError):
        changed.search("old")
    report = changed.update()
    assert report.repaired
    assert report.added < report.documents


def test_a_lost_catalog_keeps_the_exclusions_and_the_users_data(indexed, folder):
    index = indexed({"a.txt": "word", "secret.txt": "word"}, exclude=["secret*"])
    index.user.set_labels({"a.txt": "mine"})
    store = index.status().store
    index.close()
    (store / "catalog.sqlite").write_bytes(b"junk" * 5000)
    with lmdesk.Index(folder) as reopened:
        assert reopened.check() == ["catalog.sqlite is malformed."]
        assert reopened.update().repaired
        assert ids(reopened.search("word")) == ids(reopened.search("label:mine")) == ["a.txt"]


def test_a_damaged_cache_is_built_again(changed):
    changed.update()
    expected, store = scores(changed, QUERY, "auto"), changed.status().store
    changed.close()
    for path in store.glob("caches/*"):
        flip_a_byte(path, keep_date=True)
    assert scores(changed, QUERY, "auto") == expected
