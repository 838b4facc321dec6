"""Every list calls a message by its subject, and opens it alone."""

import pytest
from PySide6.QtCore import Qt

from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.widgets.file_chooser import FileChooser
from tests.folders import MEDIA, write_files
from tests.gui.menus import choose
from tests.readers import builders as build

RENEWAL, ADDRESS = "Mail/Old.mbox › Renewal", "Mail/Old.mbox › New address"
FILES = {
    "Mail/Old.mbox": build.mbox(
        build.eml("the ferry pass ends", "Renewal"), build.eml("near the ferry", "New address")
    ),
    "a.zip": build.zipped({"d/plan.txt": "a pier", "Box": build.mbox(build.eml("a quay", "Hi"))}),
    "c #1.txt": "a buoy",
}
NAMES = {RENEWAL, ADDRESS, "a.zip › d/plan.txt", "a.zip › Box › Hi", "c #1.txt"}


def test_classify_lists_subjects_and_opens_the_message(user, opened):
    user.open(FILES)
    page = user.window.tabs.go_to("Classify").page
    model = page.files.model()
    user.wait(model.rowCount)
    rows = [model.index(row, 0).data() for row in range(model.rowCount())]
    assert set(rows) == NAMES
    page.files.selectRow(rows.index(RENEWAL))
    page.open_current()
    user.settle()
    assert [path.name for path in opened] == ["Renewal.eml"]


def test_judging_names_and_opens_the_message_without_counting_a_use(user, opened):
    user.open(FILES)
    user.type("pass")
    user.window.tabs.go_to("Evaluate").focus_hits()
    judge = user.window.tabs.current.details.judge
    user.wait(lambda: judge.hits)
    assert judge.path.full_text == RENEWAL
    judge.open_current()
    user.settle()
    assert [path.name for path in opened] == ["Renewal.eml"]
    assert user.index.user.history() == {}


def test_the_language_tab_finds_a_message_by_its_subject(user, qtbot):
    user.open(FILES)
    tab = user.window.tabs.go_to("Language")
    tab.document.setFocus()
    user.wait(tab.document.hasFocus)
    user.settle()
    tab.document.setText("new addr")
    qtbot.keyClick(tab.document, Qt.Key.Key_Return)
    assert (tab.document.text(), tab.subject.choice.document) == (ADDRESS, "Mail/Old.mbox#2")


@pytest.mark.parametrize("typed", ["renewal", "mbox#1"])
def test_why_not_offers_subjects_and_numbers_those_that_repeat(user, typed):
    user.open(FILES | {"Sent": build.mbox(build.eml("yes", "Re"), build.eml("never", "Re"))})
    user.type("buoy")
    user.search.choose_any_file()
    user.settle()
    chooser = user.search.findChild(FileChooser)
    offered = {chooser.files.item(row).text() for row in range(chooser.files.count())}
    assert offered >= NAMES | {"Sent › Re (#1)", "Sent › Re (#2)"}
    chooser.filter.setText(typed)
    chooser.accept()
    user.settle()
    assert [one.id for one in user.search.details.explanation.explanations] == ["Mail/Old.mbox#1"]


def test_why_not_offers_the_pictures_of_a_joined_folder(user, tmp_path):
    write_files(other := tmp_path / "Photos", {"beach.jpg": MEDIA["beach.jpg"]})
    user.open({"a.txt": "a buoy"})
    user.session.folders.join(str(other))
    user.type("buoy")
    user.search.choose_any_file()
    user.settle()
    files = user.search.findChild(FileChooser).files
    offered = {files.item(row).text() for row in range(files.count())}
    assert offered == {"folder/a.txt", "Photos/beach.jpg"}


def test_two_messages_of_one_mailbox_are_told_apart_when_compared(user):
    user.open(FILES)
    user.type("ferry")
    user.search.hit_list.selectAll()
    user.settle()
    note = user.search.details.explanation.note.text()
    assert RENEWAL in note
    assert ADDRESS in note


def test_a_hit_names_its_copies_by_their_subjects(user):
    letter = build.eml("a ferry", "Renewal")
    user.open({"All": build.mbox(letter), "Inbox": build.mbox(letter)})
    user.type("ferry")
    tip = user.search.hit_list.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert "All › Renewal" in tip
    assert "Inbox › Renewal" in tip
    menu = user.search.hit_actions.menu()
    assert [one.text() for one in menu.actions()[-1].menu().actions()] == ["Inbox › Renewal"]


def test_a_member_that_is_named_with_digits_is_no_message(user):
    members = {"diary/take#2": "# Tuesday\n\na walrus", "2019": "a walrus too"}
    user.open({"a.zip": build.zipped(members)})
    user.type("walrus")
    hits = user.window.findChild(HitList)
    hits.selectAll()
    assert {one.name.text: one.extension for one in hits.selected} == {"2019": "", "take#2": ""}


def test_skipped_parts_are_named_opened_and_retried_by_themselves(user, opened, qtbot):
    secret = b"Subject: Plans\nContent-Type: application/pkcs7-mime\n\nciphertext"
    user.open(
        {
            "Old.mbox": build.mbox(build.eml("a pier", "Hi"), secret),
            "a.zip": build.zipped({"d/cut.pdf": b"%PDF-1.4", "b.txt": "a buoy"}),
        }
    )
    pane = user.window.tabs.go_to("Folder").skipped
    user.wait(lambda: len(pane.table.rows) == 2)
    assert [row[0] for row in pane.table.rows] == ["Old.mbox › Plans", "a.zip › d/cut.pdf"]
    for row in range(2):
        pane.table.selectRow(row)
        choose(user, pane.menu, "Open")
        user.settle()
    assert [path.name for path in opened] == ["Plans.eml", "cut.pdf"]
    with qtbot.waitSignal(pane.retry_wanted) as retried:
        pane.retry.click()
    assert retried.args == [{"a.zip#d/cut.pdf"}]
