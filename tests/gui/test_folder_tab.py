import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.state.skipped_file import file_of_skipped
from tests.folders import WARS, write_files
from tests.gui.menus import answer, choose
from tests.readers.builders import protected_pdf

SKIPPED = {"photo.bin": bytes(range(256)), "secret.pdf": protected_pdf()}


@pytest.fixture
def tab(user):
    user.open(WARS | SKIPPED | {"notes.md": "war notes", ".hidden.txt": "a hidden war"})
    user.type("war")
    return user.window.tabs.go_to("Folder")


def test_types_and_skipped_files_are_listed_and_retried(user, tab, folder):
    assert tab.summary.text().startswith("5 documents")
    assert tab.types.rows == [(".txt", "4"), (".md", "1")]
    skipped = tab.skipped
    assert [row[:2] for row in skipped.table.rows] == [
        ("photo.bin", "binary"),
        ("secret.pdf", "password"),
    ]
    assert skipped.table.model().headerData(5, Qt.Orientation.Vertical) is None
    choose(user, user.window.menus.folder, "Pause indexing")
    write_files(folder, {"photo.bin": "words after all"})
    skipped.table.selectRow(0)
    assert skipped.table.rows[0][2] in skipped.detail.text()
    skipped.retry.click()
    user.wait(lambda: [row[0] for row in skipped.table.rows] == ["secret.pdf"])


def test_a_skipped_file_is_opened_by_a_double_click_and_has_a_menu(
    user, tab, folder, opened, qtbot
):
    table = tab.skipped.table
    user.wait(lambda: table.rows)
    row = [row[0] for row in table.rows].index("secret.pdf")
    point = table.visualRect(table.model().index(row, 0)).center()
    qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=point)
    qtbot.mouseDClick(table.viewport(), Qt.LeftButton, pos=point)
    assert opened == [folder / "secret.pdf"]
    click = QContextMenuEvent(QContextMenuEvent.Mouse, point, table.mapToGlobal(point))
    QApplication.sendEvent(table.viewport(), click)
    menu = QApplication.activePopupWidget()
    choose(user, menu, "Copy the path")
    menu.close()
    assert QApplication.clipboard().text() == str(folder / "secret.pdf")


def test_a_skipped_part_leads_to_the_file_that_holds_it(folder):
    write_files(folder, {"notes #2.zip": "x"})
    for path in ("notes #2.zip", "notes #2.zip#inner.zip#a/b.pdf"):
        assert file_of_skipped(folder, path) == folder / "notes #2.zip"


def test_options_are_applied_and_reverted(user, tab):
    options = tab.options
    options.hidden.click()
    options.revert.click()
    assert not options.hidden.isChecked()
    assert not options.apply.isEnabled()
    options.hidden.click()
    options.exclude.setPlainText("*.md\nlong.txt")
    options.apply.click()
    user.wait(lambda: sorted(user.ids) == [".hidden.txt", "short.txt"])
    user.wait(lambda: not options.apply.isEnabled())


def test_a_saved_file_is_found_unless_indexing_is_paused(user, tab, folder):
    write_files(folder, {"fresh.txt": "a fresh war"})
    user.wait(lambda: "fresh.txt" in user.ids)
    choose(user, user.window.menus.folder, "Pause indexing")
    write_files(folder, {"later.txt": "a later war"})
    user.start()
    user.open({})
    user.type("war")
    assert user.session.indexing.freshness is Freshness.PAUSED
    assert "later.txt" not in user.ids
    choose(user, user.window.menus.folder, "Resume indexing")
    user.wait(lambda: "later.txt" in user.ids)


def test_check_rebuild_and_forget(user, tab, folder):
    menu, before = user.window.menus.folder, user.ids
    choose(user, menu, "Check")
    box = user.window.findChild(QMessageBox)
    assert box.text() == "The index is whole."
    box.accept()
    updated = user.session.indexing.status.updated_at
    choose(user, menu, "Rebuild")
    user.wait(
        lambda: (user.session.indexing.status.updated_at or 0) > updated and user.ids == before
    )
    choose(user, menu, "Forget…")
    answer(user, "Forget")
    assert user.window.welcome.isVisible()
    assert user.session.preferences.recent == []
    assert (folder / "short.txt").exists()
