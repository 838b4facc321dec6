import errno
import itertools
import logging
import os
import queue
import shutil
import threading
import time
from types import SimpleNamespace

import pytest
from watchdog.events import EventsLostEvent

import lmdesk
from lmdesk import SourceError, UpdateReport
from lmdesk.indexing import changes, scan, update, watch
from tests.folders import ids, indexes_in, write_files
from tests.wine import wine_fault


class Watching:
    def __init__(self, index):
        self.index, self.news, self.heard = index, queue.SimpleQueue(), []
        self.watcher = index.watcher(None)
        self.thread = threading.Thread(
            target=lambda: [self.news.put(n) for n in self.watcher.run()]
        )
        self.thread.start()
        self.until(lambda: self.heard)

    def until(self, condition):
        while not condition():
            self.heard.append(self.news.get(timeout=30))

    def until_found(self, query, expected):
        self.until(lambda: sorted(ids(self.index.search(query, k=10**4))) == sorted(expected))

    def until_told(self, words):
        self.until(lambda: any(words in str(one) for one in self.heard))


@pytest.fixture
def watching(indexed, monkeypatch):
    monkeypatch.setattr(watch, "_SHORTEST_RESCAN_SECONDS", 0.05)
    monkeypatch.setattr(watch, "_LOOK_SECONDS", 0.05)
    monkeypatch.setitem(watch._RETRY_SECONDS, SourceError, 0.05)
    started = []

    def start(files, **options):
        started.append(Watching(indexed(files, **options)))
        return started[-1]

    yield start
    for one in started:
        one.watcher.stop()
        one.thread.join()


@pytest.fixture
def listeners(monkeypatch):
    made = []
    real = changes.ChangeListener
    monkeypatch.setattr(watch, "ChangeListener", lambda *a: made.append(real(*a)) or made[-1])
    return made


def test_every_kind_of_change_is_picked_up(watching, folder):
    watched = watching({"a.txt": "apple", "keep.txt": "kept"})
    write_files(folder, {"new/deep/b.txt": "banana"})
    watched.until_found("banana", ["new/deep/b.txt"])
    write_files(folder, {".a.txt.swp": "cherry"})
    (folder / ".a.txt.swp").replace(folder / "a.txt")
    watched.until_found("cherry", ["a.txt"])
    (folder / "new").rename(folder / "moved")
    watched.until_found("banana", ["moved/deep/b.txt"])
    shutil.rmtree(folder / "moved")
    watched.until_found("banana apple", [])


@wine_fault("hears no edit in a subfolder that was there before, and names a renamed one as it was")
def test_edits_are_heard_in_a_subfolder_before_and_after_it_is_renamed(watching, folder):
    watched = watching({"old/deep/a.txt": "apple"})
    write_files(folder, {"old/deep/a.txt": "banana"})
    watched.until_found("banana", ["old/deep/a.txt"])
    (folder / "old").rename(folder / "new")
    watched.until_found("banana", ["new/deep/a.txt"])
    write_files(folder, {"new/deep/a.txt": "cherry"})
    watched.until_found("cherry", ["new/deep/a.txt"])


def test_a_burst_is_read_in_a_few_updates(watching, folder):
    watched = watching({"keep.txt": "kept"})
    files = {f"{at % 7}/{at}.txt": "burst" for at in range(3000)}
    write_files(folder, files)
    watched.until_found("burst", files)
    assert sum(isinstance(one, UpdateReport) for one in watched.heard) < 30


def test_what_is_left_out_wakes_nothing(watching, folder, monkeypatch):
    monkeypatch.setenv("LMDESK_HOME", str(folder / "store"))
    watched = watching({"keep.txt": "kept", ".git/a": "", "node_modules/a": ""}, exclude=["*.log"])
    write_files(folder, {".git/a": "x", "node_modules/a": "x", "b.log": "x"})
    (folder / "keep.txt").read_text()
    with pytest.raises(queue.Empty):
        watched.news.get(timeout=0.7)


def test_at_the_watch_limit_it_rescans_and_says_so(watching, folder, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(errno.ENOSPC, "inotify watch limit reached")

    monkeypatch.setattr(changes.Observer, "schedule", refuse)
    watched = watching({"keep.txt": "kept"})
    watched.until_told("limit on watched folders")
    write_files(folder, {"late.txt": "late"})
    watched.until_found("late", ["late.txt"])


def test_a_limit_that_is_reached_later_is_told_too(watching):
    watched = watching({"keep.txt": "kept"})
    logging.getLogger("watchdog.observers.inotify").warning("Unable to watch %r: %s", "a", "limit")
    watched.until_told("scanned for changes every")


def test_lost_events_bring_a_rescan(watching, listeners, folder, monkeypatch):
    monkeypatch.setattr(changes, "_KINDS", [EventsLostEvent])
    watched = watching({"keep.txt": "kept"})
    write_files(folder, {"missed.txt": "missed"})
    listeners[0].dispatch(EventsLostEvent(str(folder)))
    watched.until_found("missed", ["missed.txt"])
    watched.until_told("scanned again")


@wine_fault("does not tell a watcher that its folder is deleted, which so keeps the name taken")
def test_a_folder_that_goes_and_comes_back_is_followed_again(watching, folder, tmp_path):
    watched = watching({"keep.txt": "kept"})
    shutil.copytree(folder, tmp_path / "drive")
    shutil.rmtree(folder)
    watched.until(lambda: any(isinstance(one, SourceError) for one in watched.heard))
    assert ids(watched.index.search("kept")) == ["keep.txt"]
    (tmp_path / "drive").rename(folder)
    watched.until(lambda: isinstance(watched.heard[-1], UpdateReport))
    write_files(folder, {"back.txt": "back"})
    watched.until_found("back", ["back.txt"])


@pytest.mark.parametrize("how", ["moved", "removed", "parent moved"])
def test_a_folder_that_is_replaced_is_followed_again(watching, folder, tmp_path, how):
    watched = watching({"keep.txt": "kept"})
    if how == "moved":
        folder.rename(tmp_path / "old")
    elif how == "removed":
        shutil.rmtree(folder)
    else:
        tmp_path.rename(tmp_path.with_name(tmp_path.name + " old"))
    write_files(folder, {"first.txt": "first"})
    watched.until_found("first kept", ["first.txt"])
    write_files(folder, {"second.txt": "second"})
    watched.until_found("second", ["second.txt"])


def test_a_change_of_attributes_alone_is_heard(watching, folder):
    watched = watching({"a.txt": "apple"})
    (folder / "a.txt").chmod(0o444)
    watched.until(lambda: getattr(watched.heard[-1], "updated", 0))


def test_a_slow_rescan_finds_what_the_system_never_told(watching, folder, monkeypatch):
    monkeypatch.setattr(changes, "_KINDS", [EventsLostEvent])
    monkeypatch.setattr(watch, "_SLOW_RESCAN_SECONDS", 0.1)
    monkeypatch.setattr(watch, "_SLOW_RESCAN_TIME_SHARE", 1)
    watched = watching({"keep.txt": "kept"})
    write_files(folder, {"missed.txt": "missed"})
    watched.until_found("missed", ["missed.txt"])


def test_waking_from_sleep_brings_a_rescan(watching, folder, monkeypatch):
    monkeypatch.setattr(changes, "_KINDS", [EventsLostEvent])
    hours = itertools.count(step=3600)
    watched = watching({"keep.txt": "kept"})
    write_files(folder, {"missed.txt": "missed"})
    clocks = SimpleNamespace(monotonic=time.monotonic, time=lambda: time.time() + next(hours))
    monkeypatch.setattr(watch, "time", clocks)
    watched.until_found("missed", ["missed.txt"])


def test_without_a_change_time_a_file_that_is_reported_is_read(watching, folder, monkeypatch):
    def stamped(path, status):
        return real(path, status)._replace(stamp=f"{status.st_size} {status.st_mtime_ns}")

    real = scan._stamped
    monkeypatch.setattr(scan, "_stamped", stamped)
    monkeypatch.setattr(update, "_STAMPS_MISS_OVERWRITES", True)
    watched = watching({"a.txt": "apple"})
    before = (folder / "a.txt").stat()
    write_files(folder, {"a.txt": "melon"})
    os.utime(folder / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    watched.until_found("melon", ["a.txt"])


def test_a_forgotten_folder_is_not_indexed_again(watching, folder, home):
    watched = watching({"keep.txt": "kept"})
    with lmdesk.Index(folder) as other:
        other.forget()
    write_files(folder, {"later.txt": "later"})
    watched.until_told("has forgotten this folder")
    watched.thread.join()
    assert indexes_in(home) == []
