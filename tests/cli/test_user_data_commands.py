"""Marks, backups, and a folder that moves, is purged or is forgotten, from the command line."""

import io
import json
import os
import shutil
import sys

import pytest

import lmdesk
from lmdesk import locations
from lmdesk.cli import main
from tests.engine import OpenIndex
from tests.folders import WARS, files_holding, write_files

MARKS = {"deadliest": {"plague.txt": True}}


@pytest.fixture
def marked(cli, folder):
    write_files(folder, WARS)
    assert cli("mark", folder, "deadliest", "plague.txt")[0] == 0


def marks(folder):
    with lmdesk.Index(folder) as index:
        return index.marks()


def test_a_mark_steers_feedback_and_is_taken_back(cli, cli_json, folder):
    def found():
        hits = cli_json("search", folder, "deadliest", "--model", "rm3")["hits"]
        return [hit["id"] for hit in hits]

    write_files(folder, WARS)
    assert "garden.txt" not in found()
    cli("mark", folder, "deadliest", "plague.txt", "--not")
    said = cli_json("mark", folder, " deadliest", folder / "garden.txt")
    assert (said["id"], said["relevant"]) == ("garden.txt", True)
    assert "garden.txt" in found()
    assert marks(folder) == {"deadliest": {"garden.txt": True, "plague.txt": False}}
    (folder / "garden.txt").unlink()
    for id_ in ("garden.txt", "plague.txt"):
        assert "has no mark" in cli("mark", folder, "deadliest", id_, "--clear", "--update")[1]
    assert marks(folder) == {}


def test_a_wrong_mark_is_refused(cli, folder, marked):
    assert cli("mark", folder, "war", "absent.txt")[0] == 1
    assert cli("mark", folder, " ", "long.txt")[0] == 2
    assert cli("mark", folder, "war", "long.txt", "--not", "--clear")[0] == 2
    with lmdesk.Index(folder) as index, pytest.raises(lmdesk.UsageError):
        index.mark("war", "long.txt", "no")
    assert marks(folder) == MARKS


def test_a_backup_is_restored_in_another_data_directory(
    cli, cli_json, folder, marked, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert cli_json("backup", "mine")["marks"] == 1
    monkeypatch.setenv("LMDESK_HOME", str(tmp_path / "new home"))
    assert cli_json("restore", "mine")["replaced"] is None
    assert marks(folder) == MARKS
    status, _, said = cli("restore", folder / "long.txt")
    assert (status, said.count("\n"), marks(folder)) == (1, 1, MARKS)


def test_falling_back_on_a_copy_is_told(cli, folder, marked, home):
    (home / "user.sqlite").write_bytes(b"junk" * 999)
    status, _, said = cli("index", folder)
    assert (status, marks(folder)) == (0, MARKS)
    assert said.startswith("lmdesk: Your labels, marks and history were damaged")


@pytest.mark.parametrize("was_opened", [False, True])
def test_a_moved_folder_takes_over_its_index_and_data(cli_json, folder, marked, home, was_opened):
    cli_json("index", folder, "--exclude", "garden*")
    with OpenIndex(folder) as index:
        index.user.remember_query("war")
    (home / "window.json").write_text(json.dumps({"recent": ["/a", str(folder)]}))
    new = folder.rename(folder.with_name("new place"))
    if was_opened:
        cli_json("mark", new, "war", "short.txt")
    report = cli_json("index", new, "--moved-from", folder)
    assert (report["documents"], report["added"], report["updated"]) == (3, 0, 0)
    with OpenIndex(new) as index:
        assert index.marks() == MARKS | ({"war": {"short.txt": True}} if was_opened else {})
        assert index.user.history() == {"war": 1}
    assert len(list(home.glob("indexes/*"))) == 1
    assert json.loads((home / "window.json").read_text()) == {"recent": ["/a", str(new)]}
    with pytest.raises(lmdesk.SourceError):
        lmdesk.Index(folder)


def test_marks_are_taken_over_without_an_index(cli, folder, marked):
    cli("forget", folder)
    new = folder.rename(folder.with_name("new place"))
    assert cli("index", new, "--moved-from", folder)[0] == 0
    assert marks(new) == MARKS


def test_a_wrong_move_changes_nothing(cli, folder, marked, tmp_path):
    (tmp_path / "empty").mkdir()
    assert cli("index", folder, "--moved-from", tmp_path / "typo")[0] == 1
    assert cli("index", folder, "--moved-from", folder)[0] == 2
    assert cli("index", tmp_path / "empty", "--moved-from", folder)[0] == 1
    with lmdesk.Index(folder) as index:
        assert (len(index.ids()), index.marks()) == (4, MARKS)


def test_user_data_is_forgotten_after_the_folder_and_its_index(cli, folder, marked, home):
    cli("forget", folder)
    shutil.rmtree(folder)
    assert cli("forget", folder, "--user-data")[0] == 0
    assert files_holding(home, b"plague") == []
    assert cli("forget", folder, "--user-data")[0] == 1


def test_the_window_no_longer_remembers_a_forgotten_folder(cli, folder, marked, home):
    name = str(folder)
    joined = {name: ["/a"], "/a": [name], "/b": ["/a", name]}
    stored = {"recent": [name, "/a"], "paused": [name], "joined": joined, "later": 1}
    (home / "window.json").write_text(json.dumps(stored))
    cli("forget", folder)
    left = {"recent": ["/a"], "paused": [], "joined": {"/b": ["/a"]}, "later": 1}
    assert json.loads((home / "window.json").read_text()) == left


def test_purge_erases_a_deleted_file(cli, folder, home):
    write_files(folder, WARS | {f"{at}.txt": "filler" for at in range(20)})
    cli("index", folder)
    (folder / "garden.txt").unlink()
    assert cli("index", folder, "--purge")[0] == 0
    assert files_holding(home, b"tulip") + files_holding(home, b"garden") == []


def test_on_macos_a_path_in_another_case_is_the_same_folder(folder, marked, monkeypatch):
    monkeypatch.setattr(locations, "_ON_MACOS", True)
    assert marks(folder.with_name(folder.name.upper())) == MARKS


def test_on_windows_a_pipe_gets_utf_8(folder, monkeypatch):
    write_files(folder, {"письмо.txt": "war", "b.txt": "peace"})
    monkeypatch.setattr(main, "_ON_WINDOWS", True)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    main.run(["search", str(folder), "war", "--model", "jm"], open_window=None)
    assert {"−", "ь"} <= set(pipe.buffer.getvalue().decode())


def test_what_was_taken_over_is_forgotten_in_older_copies_too(cli, folder, marked, home):
    shutil.copy(home / "user.sqlite", home / "backups" / "user-2020-01-01.sqlite")
    new = folder.rename(folder.with_name("new place"))
    cli("index", new, "--moved-from", folder)
    cli("forget", new, "--user-data")
    assert files_holding(home, b"plague") == []


def test_on_windows_the_old_path_may_be_typed_in_another_case(cli, folder, monkeypatch):
    monkeypatch.setattr(os.path, "normcase", lambda path: os.fspath(path).lower())
    write_files(folder, WARS)
    cli("mark", folder, "deadliest", "plague.txt")
    new = folder.rename(folder.with_name("new place"))
    assert (
        cli(
            "index",
            new,
            "--moved-from",
            folder.parent.with_name(folder.parent.name.upper()) / folder.name,
        )[0]
        == 0
    )
    assert marks(new) == MARKS
