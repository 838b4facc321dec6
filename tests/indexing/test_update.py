import os
import random
import shutil
import sqlite3
import stat
import subprocess
import sys
import threading
from contextlib import closing

import pytest

import lmdesk
from lmdesk.indexing import planning, reading
from lmdesk.indexing.scan import FoundFile
from tests.folders import WARS, assert_same_as_fresh, ids, random_files, random_text, write_files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def counts(report):
    return report.documents, report.added, report.updated, report.removed


def reasons(report):
    return {file.path: file.reason for file in report.skipped}


def test_an_update_reports_what_changed(indexed, folder):
    index = indexed(WARS)
    write_files(folder, {"new/a.txt": "fresh", "short.txt": "truce", "garden.txt": b"\0\1\2" * 99})
    (folder / "plague.txt").unlink()
    report = index.update()
    assert counts(report) == (3, 1, 1, 2)
    assert reasons(report) == {"garden.txt": "binary"}
    assert ids(index.search("war")) == ["long.txt"]


def test_nothing_is_read_when_nothing_changed(indexed, monkeypatch):
    index = indexed(WARS | {"empty.txt": ""})
    monkeypatch.setattr(reading, "index_batch", lambda *_: pytest.fail("a file was read"))
    report = index.update()
    assert counts(report) == (4, 0, 0, 0)
    assert reasons(report) == {"empty.txt": "empty"}


@posix_only
def test_a_change_that_keeps_size_and_date_is_seen(indexed, folder):
    index = indexed({"a.txt": "cat"})
    before = (folder / "a.txt").stat()
    (folder / "a.txt").write_text("dog")
    os.utime(folder / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    index.update()
    assert ids(index.search("dog")) == ["a.txt"]


def test_many_small_updates_are_merged_and_score_as_a_fresh_index(indexed, folder):
    rng = random.Random(4)
    index = indexed(random_files(rng, 10))
    for step in range(30):
        write_files(folder, {f"note{step % 12}.txt": random_text(rng)})
        index.update()
    status = index.status()
    assert status.segments == len(list(status.store.glob("*.segment"))) < 6
    assert_same_as_fresh(index)


def test_workers_report_progress_and_what_is_committed_is_searchable(folder, workers):
    write_files(folder, random_files(random.Random(1), 60))
    seen = []
    with lmdesk.Index(folder) as index:
        index.update(progress=lambda progress: seen.append((progress, len(index.ids()))))
        assert_same_as_fresh(index)
    assert list(dict.fromkeys(progress.phase for progress, _ in seen)) == [
        "scanning",
        "indexing",
        "finishing",
    ]
    indexing = [(progress, found) for progress, found in seen if progress.phase == "indexing"]
    assert all(progress.searchable == found for progress, found in indexing)
    fractions = [progress.fraction for progress, _ in indexing]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)


def test_a_cancelled_update_keeps_its_commits_and_the_next_resumes(folder, workers):
    write_files(folder, random_files(random.Random(1), 60))
    cancel = threading.Event()
    with lmdesk.Index(folder) as index:
        first = index.update(
            progress=lambda progress: progress.searchable and cancel.set(), cancel=cancel
        )
        assert first.cancelled
        assert 0 < first.documents == len(index.ids()) < 60
        assert index.status().updated_at is None
        assert counts(index.update()) == (60, 60 - first.documents, 0, 0)
        assert_same_as_fresh(index)


@pytest.mark.parametrize("sizes", [[50_000] * 200, [3_000_000], [10**7] * 20, [9] * 5])
def test_every_file_is_in_one_batch(sizes):
    files = [FoundFile(f"{at:03}.txt", "", size) for at, size in enumerate(sizes)]
    batches = planning.plan_batches(files, 3)
    assert all(batches)
    assert sorted(file for one in batches for file in one) == files


def test_a_script_needs_no_main_guard(folder, tmp_path):
    write_files(folder, {"big.txt": "needle " + "hay " * 300_000})
    script = tmp_path / "script.py"
    script.write_text(f"import lmdesk\nprint(lmdesk.Index({str(folder)!r}).update().documents)")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, env=environment)
    assert (done.stdout, done.stderr) == ("1\n", "")


def test_hits_outlive_updates_and_the_index(indexed, folder):
    index = indexed(WARS)
    (hit,) = index.search("roses").hits
    write_files(folder, {"garden.txt": "roses roses roses roses"})
    index.update(rebuild=True)
    index.close()
    assert hit.explanation.terms[0].tf == 1


def test_one_writes_and_both_search(indexed, folder):
    first, second = indexed(WARS), indexed({})
    write_files(folder, {"new.txt": "armistice"})

    def meanwhile(progress):
        if progress.searchable:
            assert ids(second.search("armistice")) == ["new.txt"]
            second.update()

    with pytest.raises(lmdesk.IndexBusyError):
        first.update(progress=meanwhile)
    assert second.update().documents == 5


def test_clutter_is_left_out_and_exclusions_are_remembered(indexed, folder, monkeypatch):
    monkeypatch.setenv("LMDESK_HOME", str(folder / "store"))
    clutter = [
        ".git/a",
        ".hidden",
        "node_modules/a",
        "env/pyvenv.cfg",
        "env/lib/a",
        "x/b.log",
        "drafts/a",
    ]
    files = dict.fromkeys([*clutter, "README", "NOTES.TXT"], "word")
    assert indexed(files, exclude=["*.log", "drafts/"]).ids() == ["NOTES.TXT", "README"]
    assert indexed({}).status().skipped == ()
    assert indexed({}).ids() == ["NOTES.TXT", "README"]
    assert len(indexed({}, exclude=[]).ids()) == 4


@posix_only
def test_links_and_pipes_are_neither_followed_nor_opened(indexed, folder):
    (folder / "loop").symlink_to(folder)
    os.mkfifo(folder / "notes.txt")
    assert reasons(indexed({"a.txt": "word"}).status()) == {
        "loop": "link",
        "notes.txt": "not a file",
    }


@pytest.mark.skipif(sys.platform != "linux", reason="needs names of any bytes")
def test_odd_names_come_back_whole(indexed, folder):
    names = [
        "<b>a & b.txt",
        "instal·lació #2.txt",
        "=1+1.txt",
        "it's; --\n.txt",
        os.fsdecode(b"caf\xe9.txt"),
    ]
    hits = indexed(dict.fromkeys(names, "word")).search("word").hits
    assert sorted(hit.id for hit in hits) == sorted(names)
    assert all((folder / hit.path).is_file() and hit.snippet == "word" for hit in hits)


def test_an_unreadable_file_is_skipped_and_tried_again(indexed, monkeypatch):
    real_open = os.open

    def refusing(path, *arguments, **options):
        if str(path).endswith("secret.txt"):
            raise PermissionError(13, "Permission denied")
        return real_open(path, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refusing)
        index = indexed({"secret.txt": "word", "open.txt": "word", "dots.txt": "..."})
    assert reasons(index.status()) == {"secret.txt": "permission", "dots.txt": "no text"}
    assert counts(index.update()) == (2, 1, 0, 0)


def test_a_missing_folder_is_refused_and_leaves_no_store(tmp_path, home):
    with pytest.raises(lmdesk.SourceError, match="does not exist"):
        lmdesk.Index(tmp_path / "nowhere")
    assert list(home.iterdir()) == []


@pytest.mark.parametrize("leaves_mount_point", [False, True])
def test_an_unplugged_drive_keeps_its_index(indexed, folder, leaves_mount_point):
    indexed(WARS)
    shutil.rmtree(folder)
    if leaves_mount_point:
        folder.mkdir()
    with lmdesk.Index(folder) as index:
        with pytest.raises(lmdesk.SourceError, match="connect its drive"):
            index.update()
        assert not index.status().available
        assert ids(index.search("roses")) == ["garden.txt"]


@posix_only
def test_the_store_is_private_and_the_folder_untouched(indexed, folder):
    store = indexed(WARS).status().store
    assert sorted(path.name for path in folder.iterdir()) == sorted(WARS)
    assert stat.S_IMODE(store.stat().st_mode) == 0o700


@pytest.mark.parametrize("pattern", ["*.segment", "catalog.sqlite"])
def test_a_damaged_index_is_named_and_rebuilt(indexed, folder, pattern):
    with indexed(WARS) as index:
        (victim,) = index.status().store.glob(pattern)
    victim.write_bytes(victim.read_bytes()[:50] + b"junk")
    with lmdesk.Index(folder) as index:
        with pytest.raises(lmdesk.DamagedIndexError):
            index.search("war")
        assert index.update().repaired
        assert index.search("war").total == 2


def test_a_newer_index_is_left_alone(indexed, folder):
    with indexed(WARS) as index:
        catalog = index.status().store / "catalog.sqlite"
    with closing(sqlite3.connect(catalog)) as database:
        database.execute("PRAGMA user_version = 99")
    before = {path.name: path.read_bytes() for path in catalog.parent.glob("*.*")}
    with lmdesk.Index(folder) as index:
        for attempt in (index.update, index.status):
            with pytest.raises(lmdesk.NewerIndexError, match="upgrade"):
                attempt()
    assert {path.name: path.read_bytes() for path in catalog.parent.glob("*.*")} == before
