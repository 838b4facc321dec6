"""What indexing makes of time: a file system's coarse clock, and the time that is left."""

import os
import time
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from lmdesk.indexing.meter import Meter
from lmdesk.indexing.scan import FoundFile
from tests.folders import ids

TICK_NS = 1_700_000_000 * 10**9


class StoppedClockEntry:
    """A directory entry whose times are all the same tick, as on FAT within two seconds."""

    def __init__(self, entry):
        self._entry = entry

    def __getattr__(self, name):
        return getattr(self._entry, name)

    def stat(self, **options):
        status = self._entry.stat(**options)
        fields = {name: getattr(status, name) for name in dir(status) if name.startswith("st_")}
        return SimpleNamespace(**fields | {"st_mtime_ns": TICK_NS, "st_ctime_ns": TICK_NS})


def test_a_second_save_within_one_tick_of_a_coarse_clock_is_seen(indexed, folder, monkeypatch):
    scandir = os.scandir

    @contextmanager
    def on_fat(path):
        with scandir(path) as entries:
            yield map(StoppedClockEntry, entries)

    monkeypatch.setattr(
        os, "scandir", lambda at: (on_fat if str(at) == str(folder) else scandir)(at)
    )
    monkeypatch.setattr(time, "time_ns", lambda: TICK_NS + 10**9)
    indexed({"a.txt": "first"})
    assert ids(indexed({"a.txt": "later"}).search("later")) == ["a.txt"]


def test_the_time_left_follows_the_pace_so_far(monkeypatch):
    files = [FoundFile(f"{at}.txt", "stamp", 1000) for at in range(4)]
    monkeypatch.setattr(time, "monotonic", lambda: 100)
    meter = Meter(files)
    assert meter.progress().seconds_left is None
    monkeypatch.setattr(time, "monotonic", lambda: 130)
    meter.commit(files[:3])
    assert (meter.progress().fraction, meter.progress().seconds_left) == pytest.approx((0.75, 10))
