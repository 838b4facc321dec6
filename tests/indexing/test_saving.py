"""What a saved file costs and how soon it is found, and what waits for mains power."""

import time

import pytest

import lmdesk
from lmdesk.app import indexing
from lmdesk.app.caches import defer_caches
from lmdesk.indexing import maintenance, planning, update, watch
from lmdesk.store import merge
from tests.folders import WARS, ids, scores, write_files
from tests.indexing.test_watching import watching  # noqa: F401

MANY = {f"{at:03}.txt": f"note {at} on the war " + "word " * at for at in range(200)}


def caches(home, name):
    return sorted(path.name for path in home.rglob(f"{name}*.cache"))


def test_no_update_estimates_and_the_next_search_does(indexed, home, folder):
    index = indexed(WARS)
    index.search("war")
    assert not caches(home, "estimates")
    before, built = scores(index, "war", "dirichlet"), caches(home, "estimates")
    indexed({"new.txt": "war war war and more war"})
    assert caches(home, "estimates") == built
    updated = scores(index, "war", "dirichlet")
    index.update(rebuild=True)
    assert updated == scores(index, "war", "dirichlet")
    assert updated["short.txt"] != before["short.txt"]


@pytest.mark.parametrize("saved", ["000.txt", "199.txt", "new.txt"])
@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_save_is_read_ahead_of_a_long_update(folder, monkeypatch, saved, is_deleted):
    """It comes while the first batch, already read, has yet to be committed."""
    write_files(folder, MANY)
    monkeypatch.setattr(planning, "_LARGEST_BATCH", 50_000)
    real, waiting, seen = update.read_files, [], []

    def read_files(*arguments):
        monkeypatch.setattr(update, "read_files", real)
        for at, result in enumerate(real(*arguments)):
            if at == 0:
                write_files(folder, {saved: "zebra"})
                if is_deleted:
                    (folder / saved).unlink()
                waiting.append([saved])
                yield None
            yield result

    def look(progress):
        if progress.phase == "indexing" and update.read_files is real:
            seen.append((ids(index.search("zebra")), saved in index.ids()))

    monkeypatch.setattr(update, "read_files", read_files)
    with lmdesk.Index(folder) as index:
        indexing.update(index._workspace, look, take_saved=lambda: waiting and waiting.pop())
        assert len(seen) > 3
        assert all(one == (([], False) if is_deleted else ([saved], True)) for one in seen)
        assert index.check() == []


def test_a_file_saved_during_a_merge_stays_saved(indexed, folder, monkeypatch):
    monkeypatch.setattr(merge, "_FEWEST_TO_MERGE", 99)
    for at in range(3):
        index = indexed({f"{at}a.txt": "old", f"{at}b.txt": "old"})
    monkeypatch.setattr(merge, "_FEWEST_TO_MERGE", 3)
    monkeypatch.setattr(update, "_CROWDED_SEGMENTS", 0)
    waiting = []

    def save(progress):
        if progress.phase == "finishing":
            write_files(folder, {"1a.txt": "zebra"})
            waiting.append(["1a.txt"])

    with lmdesk.Index(folder) as own:
        indexing.update(own._workspace, save, take_saved=lambda: waiting and waiting.pop())
    assert ids(index.search("zebra")) == ["1a.txt"]
    assert index.search("old").total == 5
    assert index.check() == []


def test_a_watcher_hands_over_only_a_few_settled_changes(indexed, monkeypatch):
    watcher = indexed(WARS).watcher(None)
    monkeypatch.setattr(watch, "_QUIET_SECONDS", 60)
    monkeypatch.setattr(watch, "_LONGEST_GATHERING_SECONDS", 60)
    for path in ("", "a.txt"):
        watcher._on_change(path)
    assert not watcher._request.take_saved()
    monkeypatch.setattr(watch, "_QUIET_SECONDS", 0)
    assert watcher._request.take_saved() == {"a.txt"}
    for path in MANY:
        watcher._on_change(path)
    assert not watcher._request.take_saved()


def test_caches_wait_for_more_than_one_save_and_for_mains_power(
    watching,  # noqa: F811
    folder,
    home,
    monkeypatch,
    plugged_in,
):
    monkeypatch.setattr(watch, "_ALL_CACHES_AFTER_SECONDS", 0)
    monkeypatch.setattr(watch, "POWER_LOOK_SECONDS", 0.02)
    watched = watching(MANY)
    watched.index.search("war", "tfidf")
    built = caches(home, "")
    assert built
    for count, is_plugged_in in ((1, True), (10, False)):
        plugged_in[0] = is_plugged_in
        files = {f"new{at}.txt": "zebra" for at in range(count)}
        write_files(folder, files)
        watched.until(lambda: watched.index.search("zebra").total == len(files))  # noqa: B023
        time.sleep(0.3)
        assert caches(home, "") == built
    plugged_in[0] = True
    watched.until(lambda: caches(home, "") != built)


def test_the_window_may_keep_a_cache_until_much_has_changed(indexed, folder, monkeypatch):
    indexed(MANY).search("war", "tfidf")
    monkeypatch.setattr(maintenance, "IN_PROCESS_WORDS", 100)
    wishes = []
    with lmdesk.Index(folder) as index:
        defer_caches(index._workspace, wishes.append)
        for text in ("war", "war " * 2000):
            write_files(folder, {"050.txt": text})
            indexing.catch_up(index._workspace, None)
            index.search("war", "tfidf")
    assert [wish.can_wait > 0 for wish in wishes] == [True, False]


def test_a_save_lists_the_skipped_files_again_only_if_it_changes_them(indexed, folder):
    index = indexed({"a.txt": "first", "b.jpg": b"\xff\xd8\xff\0", "c.txt": ""})
    before = index.status().skipped
    (folder / "a.txt").write_text("second version")
    assert index.update().skipped is index.status().skipped is before
    (folder / "c.txt").write_text("no longer empty")
    assert [file.path for file in index.update().skipped] == ["b.jpg"]
    (folder / "a.txt").write_text("")
    assert [file.path for file in index.update().skipped] == ["a.txt", "b.jpg"]
    (folder / "b.jpg").unlink()
    assert [file.path for file in index.update().skipped] == ["a.txt"]
