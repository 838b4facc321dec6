"""A reader that crashes, hangs or eats memory costs one file. These run real workers."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from tests.folders import ids, write_files
from tests.indexing.test_faults import is_running
from tests.wine import wine_fault

# Python runs this as each worker starts. A file's name then says what its reader does.
SABOTAGE = """
import os, re, time
from lmdesk.indexing import batch

read_documents = batch.read_documents

def sabotaged(path, *rest):
    name = os.path.basename(path)
    with open(os.environ["READ_LOG"], "a") as log:
        print(name, getattr(os, "nice", lambda _: 10)(0), file=log)
    if name.startswith("crash"):
        os._exit(139)
    if name.startswith("hang"):
        re.fullmatch("(a*)*b", "a" * 99)
    if name.startswith("asleep"):
        time.sleep(600)
    if name.startswith("crowded"):
        for _ in range(8):
            until = time.process_time() + 0.04
            while time.process_time() < until:
                pass
            time.sleep(0.16)
    if name.startswith("hog"):
        hoard = b"x" * (400 << 20)
        time.sleep(600)
    return read_documents(path, *rest)

batch.read_documents = sabotaged
"""
GOOD = {f"{letter}.txt": f"word {letter}" for letter in "adgjz"}


@pytest.fixture
def reads(tmp_path, monkeypatch, workers):
    """Gives the files that workers have read since the last call, with their priorities."""
    (tmp_path / "sitecustomize.py").write_text(SABOTAGE)
    monkeypatch.syspath_prepend(tmp_path)
    log = tmp_path / "reads"
    log.touch()
    monkeypatch.setenv("READ_LOG", str(log))

    def take():
        lines = log.read_text().splitlines()
        log.write_text("")
        return dict(line.split() for line in lines)

    return take


@wine_fault("does not tell how much processor time another process has used")
def test_a_reader_that_other_programs_slow_down_is_given_its_time(indexed, reads):
    index = indexed({"crowded.txt": "word"}, limits={"read_seconds": 1})
    assert ids(index.search("word")) == ["crowded.txt"]


@pytest.mark.parametrize(
    ("name", "limits", "reason", "named"),
    [
        ("crash.txt", {}, "crashed", "crash"),
        ("hang.txt", {"read_seconds": 1}, "timeout", "1 s"),
        ("asleep.txt", {"read_seconds": 1}, "timeout", "1 s"),
        ("hog.txt", {"memory_mb": 256}, "out of memory", "256 MB"),
    ],
)
def test_only_that_file_is_skipped_and_it_is_left_until_it_changes(
    indexed, reads, name, limits, reason, named
):
    index = indexed(GOOD | {name: "word"}, limits=limits)
    (skipped,) = index.status().skipped
    assert (skipped.path, skipped.reason, named in skipped.detail) == (name, reason, True)
    assert sorted(ids(index.search("word"))) == sorted(GOOD)
    reads()
    index.update()
    assert reads() == {}


def test_a_change_or_a_retry_reads_it_again_and_at_low_priority(indexed, folder, reads):
    index = indexed({"a.txt": "word", "empty.txt": ""})
    reads()
    index.update(retry=True)
    ((name, priority),) = reads().items()
    assert (name, int(priority) >= 10) == ("empty.txt", True)
    write_files(folder, {"empty.txt": "word"})
    assert index.update().skipped == ()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a stuck worker ends after a minute")
def test_a_stuck_worker_dies_with_its_parent(folder, reads):
    write_files(folder, {"hang.html": "word"})
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(
        [sys.executable, "-m", "lmdesk", "index", folder], env=environment
    ) as parent:
        while not reads():
            assert parent.poll() is None
            time.sleep(0.02)
        (worker,) = psutil.Process(parent.pid).children()
        parent.kill()
    deadline = time.monotonic() + 30
    while is_running(worker):
        assert time.monotonic() < deadline, "the worker outlived its parent"
        time.sleep(0.01)
