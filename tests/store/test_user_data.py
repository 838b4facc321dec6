"""What the user made survives moves, rebuilds, and the forgetting of a folder."""

import shutil
import sqlite3
from contextlib import closing

import pytest

import lmdesk
from tests.engine import OpenIndex
from tests.folders import WARS, ids, write_files


@pytest.fixture
def index(indexed):
    index = indexed(WARS)
    index.user.set_labels({"garden.txt": "plants"})
    index.user.judge({" deadliest  war": {"long.txt": 1, "garden.txt": 0}})
    return index


def test_labels_and_marks_follow_a_moved_file_and_a_renamed_folder(index, folder):
    (folder / "a").mkdir()
    (folder / "garden.txt").rename(folder / "a" / "flowers.txt")
    index.update()
    (folder / "a").rename(folder / "b")
    index.update(rebuild=True)
    assert index.user.labels() == {"b/flowers.txt": "plants"}
    assert index.user.judgments("deadliest war") == {"long.txt": 1, "b/flowers.txt": 0}


def test_they_wait_for_a_file_that_is_away_and_stay_with_one_that_is_edited(index, folder):
    write_files(folder, {"garden.txt": "now orchids", "backup.txt": WARS["garden.txt"]})
    index.update()
    assert index.user.labels() == {"garden.txt": "plants"}
    (folder / "garden.txt").unlink()
    index.update()
    write_files(folder, {"back.txt": "now orchids"})
    index.update()
    assert ids(index.search("label:PLANTS")) == ["back.txt"]


def test_of_two_copies_the_one_with_its_name_gets_them(index, folder):
    write_files(folder, dict.fromkeys(["a/copy.txt", "z/garden.txt"], WARS["garden.txt"]))
    (folder / "garden.txt").unlink()
    index.update()
    assert index.user.labels() == {"z/garden.txt": "plants"}


def test_forgetting_takes_the_text_and_the_history_and_keeps_the_labels(index, folder, home):
    index.user.remember_query("tulips")
    index.search("tulips", "lsi")
    with lmdesk.Index(folder) as other:
        other.forget()
    assert not any(b"tulip" in path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert index.ids() == []
    assert index.user.labels() == {"garden.txt": "plants"}
    index.forget(user_data=True)
    assert (index.user.labels(), index.user.all_judgments()) == ({}, {})


def test_each_folder_has_its_own_and_text_stays_text(index, tmp_path):
    odd = "'; DROP TABLE labels; -- \udce9"
    write_files(tmp_path / "other", {"a.txt": "word"})
    with OpenIndex(tmp_path / "other") as other:
        other.user.set_labels({odd: odd})
        assert other.user.labels() == {odd: odd}
    assert index.user.labels() == {"garden.txt": "plants"}


def test_newer_user_data_or_damaged_with_no_copy_is_left_alone_and_search_goes_on(index, home):
    index.close()
    path = home / "user.sqlite"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    for content, said in ((path.read_bytes(), "newer"), (b"junk" * 999, "damaged")):
        path.write_bytes(content)
        with pytest.raises(lmdesk.StoreError, match=said):
            index.user.set_labels({"a": "b"})
        assert index.update().documents == 4
        assert index.search("war").total == 2
        assert path.read_bytes() == content
        shutil.rmtree(home / "backups", ignore_errors=True)
