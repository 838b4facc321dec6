"""What differs on Windows, macOS and network drives, as far as stand-ins can show it."""

import os
import queue
import stat
import sys
import threading
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest
from watchdog.events import EventsLostEvent

import lmdesk
from lmdesk import locations
from lmdesk.indexing import changes, scan
from lmdesk.indexing.workers.process import WorkerProcess
from lmdesk.limits import Limits
from tests.folders import write_files


@pytest.mark.parametrize(
    ("mounts", "is_remote"),
    [
        ([("autofs", "rw"), ("nfs4", "rw")], True),
        ([("fuse.gvfsd-fuse", "rw")], True),
        ([("NTFS", "rw,remote")], True),
        ([("autofs", "rw"), ("ext4", "rw,errors=remount-ro")], False),
        ([], False),
    ],
)
def test_network_folders_are_known_by_their_topmost_mount(folder, monkeypatch, mounts, is_remote):
    table = [SimpleNamespace(mountpoint=folder.anchor, fstype="ext4", opts="rw")]
    table += [SimpleNamespace(mountpoint=str(folder), fstype=f, opts=o) for f, o in mounts]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: table)
    listener = changes.ChangeListener(folder, lambda path: None)
    listener.stop()
    assert ("network" in (listener.failure or "")) == is_remote


def test_events_that_macos_drops_are_reported_as_lost():
    class Emitter:
        watch = SimpleNamespace(path="/notes")

        def queue_event(self, event):
            queued.append(type(event))

        def queue_events(self, timeout, events):
            queued.append(len(events))

    queued = []
    emitter = changes._reporting_losses(Emitter)()
    emitter.queue_events(1, [SimpleNamespace(must_scan_subdirs=False)])
    emitter.queue_events(1, [SimpleNamespace(must_scan_subdirs=one) for one in (False, True)])
    assert queued == [1, EventsLostEvent, 2]


def test_a_path_is_spelled_as_the_disk_has_it(folder):
    write_files(folder, {"Mes Idées/Notes/a.txt": ""})
    typed = folder / "mes ide\u0301es" / "NOTES" / "absent"
    assert locations.stored_spelling(typed) == folder / "Mes Idées" / "Notes" / "absent"


@pytest.mark.parametrize("pattern", ["[z-a]", "a[9-0]*", "trailing\\"])
def test_a_malformed_exclusion_is_wrong_usage(folder, monkeypatch, pattern):
    monkeypatch.setattr(scan, "_ON_WINDOWS", False)
    with pytest.raises(lmdesk.UsageError, match="write exclusions like"):
        lmdesk.Index(folder, exclude=["*.log", pattern])


@pytest.mark.parametrize("ignores_case", [False, True])
def test_exclusions_ignore_case_where_the_system_does(indexed, monkeypatch, ignores_case):
    monkeypatch.setattr(scan, "_IGNORES_CASE", ignores_case)
    files = dict.fromkeys(["Private/a.txt", "b.log", "Ide\u0301es/c.txt", "d.txt"], "word")
    index = indexed(files, exclude=["private/", "*.LOG", "idées"])
    assert index.ids() == (["d.txt"] if ignores_case else sorted(files))


def test_on_windows_a_backslash_in_an_exclusion_parts_folders(monkeypatch):
    monkeypatch.setattr(scan, "_ON_WINDOWS", True)
    is_excluded = scan.exclusion_test(["drafts\\old", ".\\tmp\\"])
    assert is_excluded("drafts/old/") and is_excluded("tmp/")
    assert not is_excluded("drafts/new/")


def test_a_folder_that_is_listed_but_cannot_be_entered_is_named(indexed, folder, monkeypatch):
    def scandir(path):
        if str(path).endswith("deep"):
            raise FileNotFoundError(2, "The system cannot find the path specified")
        return real(path)

    real = os.scandir
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", scandir)
        index = indexed({"a.txt": "word", "deep/b.txt": "word"})
    assert [one.path for one in index.status().skipped] == ["deep"]


@pytest.mark.parametrize(
    ("path", "extended"),
    [
        ("C:\\notes/a/b.txt", "\\\\?\\C:\\notes\\a\\b.txt"),
        ("\\\\server\\share\\a/b.txt", "\\\\?\\UNC\\server\\share\\a\\b.txt"),
        ("\\\\?\\C:\\notes/a", "\\\\?\\C:\\notes\\a"),
        ("notes/a.txt", "notes/a.txt"),
    ],
)
def test_windows_is_given_paths_that_may_be_long(monkeypatch, path, extended):
    monkeypatch.setattr(locations, "_ON_WINDOWS", True)
    assert locations.long_path(path) == extended


def test_a_data_directory_on_a_missing_drive_is_an_ordinary_error():
    class OnMissingDrive(PureWindowsPath):
        def is_dir(self):
            return False

        def mkdir(self, mode, exist_ok):
            raise FileNotFoundError(2, "The system cannot find the path specified")

    with pytest.raises(FileNotFoundError):
        locations.make_private_directory(OnMissingDrive("Q:/data/lmdesk"))


@pytest.mark.skipif(os.name != "posix", reason="the launcher is a shell script")
def test_the_memory_limit_watches_a_worker_behind_a_launcher(
    indexed, workers, tmp_path, monkeypatch
):
    launcher = Path(tmp_path, "python")
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o700)
    (tmp_path / "sitecustomize.py").write_text(
        "import time\nfrom lmdesk.indexing import batch\n"
        "batch.read_documents = lambda *a, **k: [b'x' * (300 << 20), time.sleep(600)]"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "executable", str(launcher))
    index = indexed({"hog.txt": "word"}, limits={"memory_mb": 256, "read_seconds": 10})
    assert [one.reason for one in index.status().skipped] == ["out of memory"]


@pytest.mark.skipif(os.name != "posix", reason="the launcher is a shell script")
def test_a_worker_behind_a_launcher_is_stopped_before_it_has_started(tmp_path, monkeypatch):
    launcher, launched = tmp_path / "python", tmp_path / "launched"
    os.mkfifo(launched)
    launcher.write_text(f'#!/bin/sh\n(: >"{launched}"; exec "{sys.executable}" "$@")\nexit $?\n')
    launcher.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(launcher))
    worker = WorkerProcess(queue.SimpleQueue(), Limits())
    launched.read_text()
    stopping = threading.Thread(target=worker.stop, daemon=True)
    stopping.start()
    stopping.join(20)
    assert not stopping.is_alive()


def test_a_worker_keeps_its_jobs_off_standard_input():
    """On Windows, NumPy's import hangs while another thread is reading a pipe there."""
    worker = WorkerProcess(messages := queue.SimpleQueue(), Limits())
    try:
        worker.send(standard_input_is_a_pipe)
        assert messages.get(timeout=60)[1:] == ("done", False)
    finally:
        worker.stop()


def standard_input_is_a_pipe(progress):
    return stat.S_ISFIFO(os.fstat(0).st_mode)
