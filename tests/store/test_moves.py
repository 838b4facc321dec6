"""Labels stay with their document: they follow it where that can be told, and never guess."""

import os
import threading
from contextlib import closing

import pytest

from tests.engine import OpenIndex
from tests.folders import write_files
from tests.readers import builders

ESSAY = "The ferry leaves at dawn and reaches the island before the market opens on Saturday."
OTHER = "Plant the tulips in October, a hand deep, where no water stands in winter."
INVOICE = "Invoice {} from the harbour office to {} for {} crates, to be paid within thirty days."


@pytest.fixture
def after(indexed, folder):
    """Labels one file, and gives the labelled ids after files are removed and written."""

    def change(files, labelled, removed, written):
        index = indexed(files | {"keep.txt": "kept"})
        index.user.set_labels({labelled: "mine"})
        for name in removed:
            (folder / name).unlink()
        write_files(folder, written)
        index.update()
        return list(index.user.labels())

    return change


def test_an_excluded_file_keeps_its_labels_from_its_copies(indexed, folder):
    indexed({"drafts/a.txt": ESSAY, "z/a.txt": ESSAY}).user.set_labels({"drafts/a.txt": "mine"})
    for exclude in (["drafts/"], []):
        assert indexed({}, exclude=exclude).user.labels() == {"drafts/a.txt": "mine"}


def test_an_older_copy_has_them_only_while_the_file_is_away(indexed, folder, tmp_path):
    index = indexed({"drafts/a.txt": ESSAY, "z/a.txt": ESSAY})
    index.mark("ferry", "drafts/a.txt")
    (folder / "drafts").rename(tmp_path / "away")
    index.update()
    index.update(rebuild=True)
    assert index.marks() == {"ferry": {"z/a.txt": True}}
    (tmp_path / "away").rename(folder / "drafts")
    index.update()
    assert index.marks() == {"ferry": {"drafts/a.txt": True}}


def test_a_renamed_file_is_preferred_to_an_older_copy(after):
    files = {"a.txt": ESSAY, "b/a.txt": ESSAY}
    assert after(files, "a.txt", ["a.txt"], {"z.txt": ESSAY}) == ["z.txt"]


def test_equal_files_in_a_renamed_folder_keep_their_own(after):
    old, new = (dict.fromkeys([f"{top}/x/a.txt", f"{top}/y/a.txt"], ESSAY) for top in "pq")
    assert after(old, "p/y/a.txt", old, new) == ["q/y/a.txt"]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ({"done/a.txt": ESSAY.replace("dawn", "noon") + " Bring a coat."}, "done/a.txt"),
        ({"trip.txt": f"Notes. {ESSAY} Bring a coat.", "b.txt": OTHER}, "trip.txt"),
        ({"done/a.txt": OTHER}, "a.txt"),
        ({"book.txt": ESSAY + OTHER * 9}, "a.txt"),
        ({"one.txt": f"{ESSAY} One.", "two.txt": f"{ESSAY} Two."}, "a.txt"),
    ],
    ids=["moved", "renamed", "only the name", "quoted", "in doubt"],
)
def test_a_file_that_is_moved_and_edited(after, written, expected):
    assert after({"a.txt": ESSAY}, "a.txt", ["a.txt"], written) == [expected]


def test_another_filling_of_one_form_is_another_document(after):
    old, new = INVOICE.format(7, "Lee", 12), INVOICE.format(8, "Kim", 40)
    assert after({"7.txt": old}, "7.txt", ["7.txt"], {"8.txt": new}) == ["7.txt"]


def test_an_edited_file_is_not_taken_for_its_deleted_sibling(after):
    files = {"v1.txt": ESSAY, "v2.txt": ESSAY.replace("Saturday", "Sunday")}
    assert after(files, "v1.txt", files, {"final.txt": files["v2.txt"] + " Yes."}) == ["v1.txt"]


def test_a_cancelled_rebuild_gives_nothing_to_the_copies_that_it_reached(indexed, monkeypatch):
    monkeypatch.setattr("lmdesk.indexing.planning._LARGEST_BATCH", 1)
    index, cancel = indexed({"a.txt": ESSAY, "z.txt": ESSAY}), threading.Event()
    index.user.set_labels({"z.txt": "mine"})
    index.update(rebuild=True, cancel=cancel, progress=lambda now: now.searchable and cancel.set())
    assert (index.ids(), index.user.labels()) == (["a.txt"], {"z.txt": "mine"})


def test_messages_keep_theirs_when_one_before_them_is_filed_elsewhere(indexed, folder):
    first, second, third = (builders.eml(text, text) for text in ("apple", "pear", "plum"))
    index = indexed({"in.mbox": builders.mbox(first, second, third)})
    index.user.set_labels({"in.mbox#1": "apple", "in.mbox#3": "plum"})

    def labelled():
        index.update()
        return {word: [hit.title for hit in index.search(f"label:{word}").hits] for word in words}

    words = ("apple", "plum")
    write_files(folder, {"in.mbox": builders.mbox(second, third)})
    assert labelled() == {"apple": [], "plum": ["plum"]}
    write_files(folder, {"old.mbox": builders.mbox(builders.eml("fig", "fig"), first)})
    assert labelled() == {"apple": ["apple"], "plum": ["plum"]}


def test_a_file_without_text_is_followed_but_never_swapped_for_its_like(indexed, folder):
    write_files(folder, {f"{top}/x.bin": b"\0" + top.encode() for top in "abc"})
    for top in "abc":
        os.utime(folder / top / "x.bin", (1e9, 1e9))
    index = indexed({})
    index.user.set_labels({"a/x.bin": "deleted", "b/x.bin": "moved"})
    index.mark("x", "b/x.bin")
    (folder / "b").rename(folder / "d")
    index.update()
    (folder / "d/x.bin").rename(folder / "d/y.bin")
    index.update()
    (folder / "a/x.bin").unlink()
    index.update()
    assert index.user.labels() == {"a/x.bin": "deleted", "d/y.bin": "moved"}
    assert index.marks() == {"x": {"d/y.bin": True}}
    assert [hit.id for hit in index.search("label:moved").hits] == ["d/y.bin"]


@pytest.fixture
def pair(indexed, tmp_path):
    """Two folders that are searched together, with a label on each file of the second."""
    root = tmp_path.resolve() / "Downloads"
    write_files(root, {"a.txt": ESSAY, "b.jpg": b"\0b", "keep.txt": "stays"})
    first = indexed({"keep.txt": "kept"})
    with closing(OpenIndex(root)) as second:
        second.update()
        first.workspace.join([second.workspace])
        first.user.set_labels({(root / name).as_posix(): name for name in ("a.txt", "b.jpg")})
        yield first, second, root


def test_a_file_is_followed_within_a_joined_folder(pair):
    first, second, root = pair
    (root / "a.txt").rename(root / "c.txt")
    second.update()
    assert first.user.labels()[(root / "c.txt").as_posix()] == "a.txt"


@pytest.mark.parametrize("order", [1, -1])
def test_files_are_followed_between_folders_whichever_is_updated_first(pair, folder, order):
    first, second, root = pair
    before = first.user.labels()
    at_home = {"a.txt": "a.txt", "b.jpg": "b.jpg"}
    for old, new, expected in ((root, folder, at_home), (folder, root, before)):
        for name in at_home:
            (old / name).rename(new / name)
        for index in (first, second)[::order]:
            index.update()
        assert first.user.labels() == expected


def test_a_joined_folder_that_is_away_lends_nothing_to_copies(pair, folder, tmp_path):
    first, _, root = pair
    before = first.user.labels()
    write_files(folder, {"copy.txt": ESSAY})
    first.update()
    root.rename(tmp_path / "unplugged")
    for joined in (first.workspace.joined, ()):
        first.workspace.join(joined)
        write_files(folder, {f"{len(joined)}.txt": OTHER})
        first.update()
        assert first.user.labels() == before
