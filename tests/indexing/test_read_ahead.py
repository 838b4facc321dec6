"""Files are asked for ahead of their turn, but only while the disk is being read."""

import os
import sys
from itertools import count

import pytest

from lmdesk.indexing import read_ahead
from lmdesk.indexing.scan import FoundFile

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux takes this advice.")


def asked_for(folder, files, monkeypatch, blocks_read):
    asked = []

    def advise(descriptor, start, size, advice):
        asked.append((os.path.basename(os.readlink(f"/proc/self/fd/{descriptor}")), size))

    monkeypatch.setattr(os, "posix_fadvise", advise)
    monkeypatch.setattr(read_ahead, "_blocks_read", blocks_read)
    monkeypatch.setattr(read_ahead, "_FILES_AT_ONCE", 2)
    ahead = read_ahead.ReadAhead(f"{folder}/", files)
    for position in range(len(files)):
        ahead.reach(position)
    return asked


@pytest.fixture
def files(tmp_path):
    sizes = {"a.txt": 5, "b.txt": 5, "c.txt": 5, "film.mp4": 10**9, "huge.log": 10**9, "away": 5}
    for name in sizes:
        (tmp_path / name).touch()
    *found, away = [FoundFile(name, "stamp", size) for name, size in sizes.items()]
    return [*found, away._replace(refusal=("online only", "")), FoundFile("gone.txt", "stamp", 5)]


def test_only_what_will_be_read_is_asked_for(tmp_path, files, monkeypatch):
    asked = asked_for(tmp_path, files, monkeypatch, count().__next__)
    assert asked == [("c.txt", 5), ("film.mp4", 8192), ("huge.log", 1 << 20)]


def test_nothing_is_asked_for_while_the_files_are_in_memory(tmp_path, files, monkeypatch):
    assert asked_for(tmp_path, files, monkeypatch, lambda: 7) == []
