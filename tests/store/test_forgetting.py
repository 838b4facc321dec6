"""What is forgotten or purged is gone from the disk, also where files in use cannot be deleted."""

import errno
import random
from pathlib import Path

import pytest

import lmdesk
from lmdesk.app import indexing
from tests.folders import assert_same_as_fresh, files_holding, ids, random_files, write_files

SECRETS = {"zebrafile.txt": "zebraword w0 w3", "private/b.txt": "zebraword w1", "zebra.bin": b"\0"}


@pytest.fixture
def index(indexed):
    """So few of its documents are secret that no merge is due when they go."""
    index = indexed(random_files(random.Random(3), 40) | SECRETS)
    index.search("zebraword", "lsi")
    return index


def refuse_to_delete(monkeypatch, *endings):
    def unlink(path, missing_ok=False):
        if path.name.endswith(endings):
            raise PermissionError(errno.EACCES, "The file is in use by another process")
        real(path, missing_ok)

    real = Path.unlink
    monkeypatch.setattr(Path, "unlink", unlink)


def remove_secrets(folder):
    for name in SECRETS:
        (folder / name).unlink()


def test_a_purge_leaves_no_word_and_no_name(index, indexed, folder, home):
    for name in ("zebrafile.txt", "zebra.bin"):
        (folder / name).unlink()
    excluding = indexed({}, exclude=["private/"])
    assert files_holding(home, b"zebra")
    # On Windows, it would keep the old files from being deleted.
    index.close()
    indexing.update(excluding.workspace, None, purge=True)
    assert files_holding(home, b"zebra") == []
    assert index.check() == []
    (folder / "private/b.txt").unlink()
    assert_same_as_fresh(index)


def test_a_purge_that_cannot_delete_says_so(index, folder, home, monkeypatch):
    remove_secrets(folder)
    with monkeypatch.context() as patch, pytest.raises(lmdesk.StoreError, match="purge again"):
        refuse_to_delete(patch, ".segment")
        indexing.update(index.workspace, None, purge=True)
    indexing.update(index.workspace, None, purge=True)
    assert files_holding(home, b"zebra") == []


@pytest.mark.parametrize("in_use", [(".segment", ".cache"), (".segment", ".cache", ".sqlite")])
def test_forgetting_blanks_what_is_in_use(index, folder, home, monkeypatch, in_use):
    with monkeypatch.context() as patch, lmdesk.Index(folder) as other:
        refuse_to_delete(patch, *in_use)
        other.forget()
    assert files_holding(home, b"zebra") == []
    assert index.ids() == []
    assert not index.update().repaired
    assert ids(index.search("zebraword", "lsi", k=1))[0] in SECRETS


def test_blanked_files_go_when_any_folder_is_next_forgotten(index, home, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        refuse_to_delete(patch, ".segment")
        index.forget()
    write_files(tmp_path / "other", {"a.txt": "word"})
    with lmdesk.Index(tmp_path / "other") as other:
        other.forget()
    assert list(home.glob("indexes/*")) == []
