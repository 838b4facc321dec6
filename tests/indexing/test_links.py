"""With links followed, every file that they reach is read once, and no loop is entered."""

import os

import pytest

import lmdesk
from lmdesk.cli.main import run
from tests.folders import ids, write_files
from tests.indexing.test_watching import watching  # noqa: F401

pytestmark = pytest.mark.skipif(os.name != "posix", reason="making a link needs a privilege")


@pytest.fixture
def outside(folder):
    path = folder.with_name("outside")
    write_files(path, {"papers/a.txt": "apple", "papers/deep/b.txt": "banana", "c.txt": "cherry"})
    (folder / "papers").symlink_to(path / "papers")
    (folder / "note.txt").symlink_to(path / "c.txt")
    return path


def skipped(index):
    return {one.path: one.reason for one in index.status().skipped}


def test_the_option_is_remembered_and_can_be_switched_off(indexed, outside):
    assert indexed({"own.txt": "own"}).ids() == ["own.txt"]
    indexed({}, follow_links=True)
    index = indexed({})
    assert index.ids() == ["note.txt", "own.txt", "papers/a.txt", "papers/deep/b.txt"]
    assert (index.search("cherry").hits[0].snippet, skipped(index)) == ("cherry", {})
    assert indexed({}, follow_links=False).ids() == ["own.txt"]
    assert skipped(index) == {"note.txt": "link", "papers": "link"}


def test_loops_second_paths_and_pipes_are_not_entered(indexed, folder, outside, home):
    os.mkfifo(outside / "pipe")
    refused = {
        "self": folder / "self",
        "here": folder,
        "up": folder.parent,
        "twin.txt": folder / "own.txt",
        "a part": outside / "papers/deep",
        "nowhere": outside / "absent",
        "data": home,
        "papers/back": folder,
        "papers/deep/round": outside / "papers",
        "papers/above": outside,
    }
    for name, target in (refused | {"pipe.txt": outside / "pipe"}).items():
        (folder / name).symlink_to(target)
    index = indexed({"own.txt": "own"}, follow_links=True)
    assert index.ids() == ["note.txt", "own.txt", "papers/a.txt", "papers/deep/b.txt"]
    assert skipped(index) == dict.fromkeys(refused, "link") | {"pipe.txt": "not a file"}


def test_a_linked_folder_is_excluded_as_a_folder(indexed, outside):
    assert indexed({}, follow_links=True, exclude=["papers/"]).ids() == ["note.txt"]


def test_changes_behind_links_are_heard(watching, folder, outside):  # noqa: F811
    watched = watching({}, follow_links=True)
    write_files(outside, {"papers/deep/d.txt": "damson"})
    watched.until_found("damson", ["papers/deep/d.txt"])
    write_files(outside, {"c.txt": "elder"})
    watched.until_found("elder", ["note.txt"])
    (folder / "papers").unlink()
    watched.until_found("damson", [])


def test_the_flags(outside, folder):
    for flag, expected in (("--follow-links", ["papers/a.txt"]), ("--no-follow-links", [])):
        assert run(["index", str(folder), flag], open_window=None) == 0
        with lmdesk.Index(folder) as index:
            assert ids(index.search("apple")) == expected
