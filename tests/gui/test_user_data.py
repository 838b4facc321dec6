"""The window backs up, restores, finds a moved folder, purges, and drops a forgotten one."""

import gc
import sqlite3
import weakref
from contextlib import closing

import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

import lmdesk
from lmdesk.gui.state.preferences import Preferences
from lmdesk.indexing import watch
from lmdesk.store.user_file import POLICY
from tests.folders import WARS, files_holding, indexes_in
from tests.gui.menus import choose

MARKS = {"war": {"long.txt": True}}


@pytest.fixture
def marked(user, monkeypatch):
    monkeypatch.setattr(watch, "_LOOK_SECONDS", 0.05)
    user.open(WARS | {f"{at}.txt": "filler" for at in range(9)})
    user.index.mark("war", "long.txt")


def answer(user, button):
    """Presses it in the message box, and gives what that said."""

    def boxes():
        return [one for one in user.window.findChildren(QMessageBox) if one.isVisible()]

    user.wait(boxes)
    (box,) = boxes()
    said = box.text()
    next(one for one in box.buttons() if one.text().replace("&", "") == button).click()
    return said


def test_backup_and_restore(user, marked, tmp_path, monkeypatch):
    for dialog in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, dialog, lambda *a: (str(tmp_path / "my.sqlite"), ""))
    choose(user, user.window.menus.folder, "Back up your data…")
    assert "1 mark" in answer(user, "OK")
    user.index.mark("war", "long.txt", False)
    for button, expected in (("Cancel", {"war": {"long.txt": False}}), ("Restore", MARKS)):
        choose(user, user.window.menus.folder, "Restore your data…")
        answer(user, button)
        assert user.index.marks() == expected
    assert "before-restore" in answer(user, "OK")


def test_falling_back_on_a_copy_is_told(user, marked, home):
    (home / "user.sqlite").write_bytes(b"junk" * 999)
    user.type("war")
    assert "automatic copy" in answer(user, "OK")
    assert user.index.marks() == MARKS


def test_a_locked_database_is_named_after_a_short_wait(user, marked, home, opened):
    user.type("war")
    with closing(sqlite3.connect(home / "user.sqlite", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        user.session.remember_query()
    assert "locked" in user.window.banner.label.text()
    assert POLICY.busy_seconds < 1


def test_it_asks_where_a_missing_folder_went(user, marked, folder, tmp_path, monkeypatch):
    banner, empty = user.window.banner, tmp_path / "empty"
    empty.mkdir()
    new = folder.rename(folder.with_name("new place"))
    for chosen in (empty, new):
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *a, at=chosen: str(at))
        user.wait(banner.button.isVisible)
        banner.button.click()
        if chosen == empty:
            assert "is empty" in answer(user, "OK")
    user.type("war")
    assert (user.index.source, user.index.marks(), len(user.ids)) == (new, MARKS, 2)
    assert Preferences.load().recent == [str(new)]
    assert not banner.isVisible()


def test_a_deleted_file_is_purged_when_idle(user, marked, folder, home, monkeypatch):
    def is_purged():
        try:
            return files_holding(home, b"tulip") + files_holding(home, b"garden") == []
        # A file may be deleted meanwhile, which Windows reports as a refusal.
        except (FileNotFoundError, PermissionError):
            return False

    monkeypatch.setattr(watch, "_PURGE_AFTER_SECONDS", 0.1)
    assert not is_purged()
    (folder / "garden.txt").unlink()
    user.wait(is_purged)


def test_the_recent_files_let_go_of_what_a_purge_replaced(user, marked, folder, monkeypatch):
    """Windows deletes no file that is still mapped."""

    def is_let_go():
        gc.collect()
        return segment() is None

    user.settle()
    (segment,) = map(weakref.ref, user.session.workspace.snapshot().segments)
    monkeypatch.setattr(watch, "_PURGE_AFTER_SECONDS", 1)
    (folder / "garden.txt").unlink()
    user.wait(is_let_go)
    assert user.ids


def test_a_folder_that_is_forgotten_elsewhere_is_closed_for_good(user, marked, folder, home):
    with lmdesk.Index(folder) as other:
        other.forget()
    user.wait(user.window.welcome.isVisible)
    assert "forgotten" in user.window.banner.label.text()
    user.start()
    assert user.session.preferences.recent == []
    assert indexes_in(home) == []


def test_links_are_followed_when_the_box_is_ticked(user, marked):
    options = user.window.tabs.go_to("Folder").options
    user.wait(options.isVisible)
    options.follow_links.click()
    options.apply.click()
    user.wait(lambda: user.index.status().follow_links)
