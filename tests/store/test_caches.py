"""How long a cache is kept, and what it says of files that are newer than it."""

import os
import time

import pytest

from lmdesk.indexing import maintenance
from tests.folders import WARS, scores, write_files


@pytest.mark.parametrize(
    ("days", "is_used_again", "is_kept"), [(13, False, True), (15, False, False), (15, True, True)]
)
def test_a_cache_is_deleted_after_two_unused_weeks(indexed, home, days, is_used_again, is_kept):
    with indexed(WARS) as index:
        index.search("war", "lsi")
    (cache,) = home.rglob("latent-space*")
    os.utime(cache, (time.time() - days * 86_400,) * 2)
    if is_used_again:
        with index:
            index.search("war", "lsi")
    indexed({"new.txt": "another war"})
    assert len(list(home.rglob("latent-space*"))) == is_kept


def test_an_old_cache_says_nothing_of_a_rewritten_file(indexed, folder, monkeypatch):
    index = indexed(WARS)
    assert scores(index, "war", "lsi")["short.txt"] > 0.5
    write_files(folder, {"short.txt": "tulips, not war"})
    # Only a folder that counts as large leaves its caches as they are.
    monkeypatch.setattr(maintenance, "IN_PROCESS_WORDS", 0)
    index.catch_up(None)
    found = scores(index, "war", "lsi")
    assert found["short.txt"] == 0 < found["long.txt"]
