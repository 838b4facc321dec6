import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from lmdesk import Index
from lmdesk.app import classify
from lmdesk.app.classify import FileOrder
from lmdesk.errors import StoreError
from lmdesk.gui.classify import labeller
from lmdesk.gui.classify.offer_dialog import OfferDialog
from lmdesk.gui.session.indexer import Freshness
from tests.classify.folders import PAPERS
from tests.gui.menus import answer

SORTED = {name: name.split("/")[0] for name in PAPERS if not name.startswith("inbox")}


class Labeller:
    """A user at the Classify tab."""

    def __init__(self, user, qtbot):
        self.user, self._qtbot = user, qtbot

    def open(self, files=PAPERS, labels=None):
        self.user.open(files)
        self.user.index.user.set_labels(labels or {})
        self.tab = self.user.window.tabs.go_to("Classify")
        self.page = self.tab.page
        self.settle()
        self.tab.focus_hits()

    def settle(self):
        QApplication.processEvents()
        self.user.settle()

    def press(self, *keys, modifier=Qt.NoModifier):
        for key in keys:
            self._qtbot.keyClick(self.user.window.focusWidget(), key, modifier)
        self.settle()

    def show(self, listing):
        self.page.listing.setCurrentText(listing.value)
        self.settle()

    def offer(self, act):
        act()
        self.settle()
        return [one for one in self.tab.findChildren(OfferDialog) if one.isVisible()][-1]

    def undo(self):
        self.tab.undo.trigger()
        self.settle()

    @property
    def labels(self):
        return self.user.index.user.labels()

    @property
    def rows(self):
        model = self.page.files.model()
        return [
            (model.index(row, 0).data(), model.index(row, 1).data())
            for row in range(model.rowCount())
        ]

    @property
    def text(self):
        return self.page.reader.preview.text_view.text.toPlainText()


@pytest.fixture
def me(user, qtbot):
    return Labeller(user, qtbot)


def test_from_no_labels_to_suggestions_by_keyboard(me):
    me.open({name: PAPERS[name] for name in ("bills/gas.txt", "food/cake.txt", "inbox/pie.txt")})
    assert me.text == PAPERS["bills/gas.txt"]
    assert "Label a few files" in me.page.pad.advice.text()
    me.press(*"Money", Qt.Key_Return)
    assert "The only label is “Money”" in me.page.pad.advice.text()
    me.press(*"Cooking", Qt.Key_Return)
    assert me.rows == [("inbox/pie.txt", "Cooking")]
    assert "fewer than 3 examples" in me.page.pad.advice.text()
    assert me.page.pad.keyed == ["Money", "Cooking"]
    me.press(Qt.Key_Return)
    assert me.labels == {
        "bills/gas.txt": "Money",
        "food/cake.txt": "Cooking",
        "inbox/pie.txt": "Cooking",
    }
    assert me.page.notice.title.text() == "Every file has a label"


def test_the_least_certain_is_shown_first_with_its_text_and_reasons(me):
    me.open(labels=SORTED)
    assert [name for name, _ in me.rows] == ["inbox/salt.txt", "inbox/phone.txt", "inbox/pie.txt"]
    assert me.text == PAPERS["inbox/salt.txt"]
    marks = me.page.reader.preview.text_view.text.extraSelections()
    assert [one.cursor.selectedText() for one in marks] == ["salt"]
    assert [row.cells[0] for row in me.page.reader.table.table.rows] == ["prior", "salt", "total"]
    me.show(FileOrder.MOST_CERTAIN)
    assert me.text == PAPERS["inbox/pie.txt"]


def test_one_key_corrects_and_undo_comes_back_to_the_file(me):
    me.open(labels=SORTED)
    me.press("1")
    assert me.labels == SORTED | {"inbox/salt.txt": "bills"}
    assert me.text != PAPERS["inbox/salt.txt"]
    me.press(Qt.Key_Z, modifier=Qt.ControlModifier)
    assert (me.labels, me.text) == (SORTED, PAPERS["inbox/salt.txt"])


def test_a_hasty_second_key_labels_nothing_unseen(me):
    me.open(labels=SORTED)
    me.press("1", "2")
    assert me.labels == SORTED | {"inbox/salt.txt": "bills"}


def test_a_typed_label_takes_the_spelling_that_is_in_use(me):
    me.open(labels=SORTED)
    me.press(*"BILLS ", Qt.Key_Return)
    assert me.labels["inbox/salt.txt"] == "bills"


def test_with_many_labels_the_keys_go_to_the_likeliest(me):
    files = {f"{at:02}.txt": f"word{at}" for at in range(12)}
    me.open(files | {"new.txt": "word11 word11 word10"}, {name: name[:2] for name in files})
    me.press("2")
    assert me.labels["new.txt"] == "10"


def test_a_search_narrows_the_list_and_all_of_it_is_accepted_at_once(me):
    me.open(labels=SORTED)
    me.user.session.set_all_words(True)
    me.user.type("invoice recipe")
    assert me.rows == []
    me.user.session.set_all_words(False)
    me.settle()
    me.tab.focus_hits()
    me.press(Qt.Key_A, modifier=Qt.ControlModifier)
    me.press(Qt.Key_Return)
    assert me.labels == SORTED | {"inbox/phone.txt": "bills", "inbox/pie.txt": "food"}


def test_labels_are_removed_one_by_one_or_all_and_come_back(me):
    me.open(labels=SORTED)
    me.show(FileOrder.LABELLED)
    me.press(Qt.Key_Delete)
    assert set(SORTED) - set(me.labels) == {"bills/gas.txt"}
    me.tab.remove_all.trigger()
    answer(me.user, "Remove")
    me.settle()
    assert me.labels == {}
    me.undo()
    me.undo()
    assert me.labels == SORTED


@pytest.mark.parametrize("stored_at_once", [0, 100])
def test_subfolders_replace_own_labels_only_if_asked_and_can_be_undone(
    me, monkeypatch, stored_at_once
):
    monkeypatch.setattr(labeller, "_STORED_AT_ONCE", stored_at_once)
    own = {"bills/gas.txt": "urgent"}
    me.open(labels=own)
    for replace, expected in ((False, SORTED | own), (True, SORTED)):
        dialog = me.offer(me.page.use_subfolders.click)
        assert not dialog.replace.isChecked()
        dialog.labels.item(2).setCheckState(Qt.Unchecked)
        dialog.replace.setChecked(replace)
        dialog.agree.click()
        me.settle()
        assert me.labels == expected
        assert me.user.window.focusWidget() is me.page.files
        me.undo()
        assert me.labels == own


def test_exported_labels_import_again_and_a_bad_file_is_named(me, monkeypatch, tmp_path):
    path, labels = tmp_path / "labels.csv", SORTED | {"inbox/pie.txt": "=<b>a & b"}
    for name in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
    me.open(labels=labels)
    me.tab.export.actions()[0].trigger()
    me.tab.labeller.set_labels(dict.fromkeys(labels))
    me.offer(me.tab.import_file).agree.click()
    me.settle()
    assert me.labels == labels
    path.write_text("bills/gas.txt\tx\nbroken\n")
    me.tab.import_file()
    me.settle()
    assert "labels.csv, line 2" in me.user.window.banner.label.text()
    assert me.labels == labels


def test_a_label_follows_its_file_and_filters_a_search(me, folder):
    me.open(labels=SORTED)
    me.press(*"Price lists", Qt.Key_Return)
    assert {name: (folder / name).read_text() for name in PAPERS} == PAPERS
    (folder / "inbox/salt.txt").rename(folder / "moved.txt")
    me.user.session.indexing.update()
    me.show(FileOrder.LABELLED)
    me.user.wait(lambda: ("moved.txt", "Price lists") in me.rows)
    me.user.window.tabs.go_to("Search")
    me.user.type('label:"price lists"')
    assert me.user.ids == ["moved.txt"]


def test_a_label_shows_on_a_file_that_was_listed_before_the_label_moved(me, folder, slow_ending):
    me.open(labels={"inbox/salt.txt": "Prices"})
    me.show(FileOrder.LABELLED)
    me.user.session.indexing.pause()
    slow_ending.clear()
    (folder / "inbox/salt.txt").rename(folder / "moved.txt")
    me.user.session.indexing.update()
    me.user.wait(lambda: me.tab.labeller.labelling.document("moved.txt") is not None)
    me.user.wait(lambda: not me.user.session.is_busy)
    assert me.rows == []
    slow_ending.set()
    me.settle()
    assert me.rows == [("moved.txt", "Prices")]


def test_a_label_shows_on_a_file_that_another_lmdesk_has_moved(me, folder, slow_ending):
    me.open(labels={"inbox/salt.txt": "Prices"})
    me.show(FileOrder.LABELLED)
    indexing = me.user.session.indexing
    indexing.pause()
    slow_ending.clear()
    (folder / "inbox/salt.txt").rename(folder / "moved.txt")
    with Index(folder) as other, ThreadPoolExecutor() as thread:
        thread.submit(other.update)
        me.user.wait(lambda: "moved.txt" in other.ids())
        indexing.update()
        me.user.wait(lambda: indexing.freshness is Freshness.ELSEWHERE and me.rows == [])
        slow_ending.set()
    me.user.wait(lambda: indexing.freshness is Freshness.CURRENT)
    me.settle()
    assert me.rows == [("moved.txt", "Prices")]


def test_a_search_by_label_finds_a_file_that_was_read_before_its_label_moved(
    me, folder, slow_ending
):
    me.user.open(PAPERS)
    me.user.index.user.set_labels({"inbox/salt.txt": "Prices"})
    me.user.session.indexing.pause()
    me.user.type("label:Prices OR name:moved")
    slow_ending.clear()
    (folder / "inbox/salt.txt").rename(folder / "moved.txt")
    me.user.session.indexing.update()
    me.user.wait(lambda: me.user.ids == ["moved.txt"])
    me.user.session.set_query("label:Prices")
    me.user.wait(lambda: not me.user.session.is_busy)
    assert me.user.ids == []
    slow_ending.set()
    me.settle()
    assert me.user.ids == ["moved.txt"]


def test_an_update_that_changes_nothing_has_nothing_learnt_again(me):
    me.open(labels=SORTED)
    before = me.tab.labeller.labelling
    me.user.session.indexing.update()
    me.settle()
    assert me.tab.labeller.labelling is before


def test_the_notice_changes_when_an_empty_folder_has_been_read(me, folder, slow_ending):
    slow_ending.clear()
    me.user.window.open_folder(str(folder))
    tab = me.user.window.tabs.go_to("Classify")
    me.user.wait(lambda: tab.labeller.labelling and not me.user.session.is_busy)
    assert tab.page.notice.title.text() == "Getting ready"
    slow_ending.set()
    me.settle()
    assert tab.page.notice.title.text() == "Nothing to label"


def test_accuracy_follows_the_labels_and_the_model(me):
    me.open(labels={"bills/gas.txt": "bills", "food/cake.txt": "food"})
    page = me.tab.accuracy
    me.tab.switch.setCurrentIndex(1)
    me.settle()
    assert "too few labels" in page.notice.advice.text()
    me.tab.labeller.set_labels(SORTED)
    me.settle()
    assert page.headline.text().endswith("100.0 %")
    assert page.measures.table.rows[0].cells == ("bills", "3", *["100.0 %"] * 3)
    assert [page.confusion.model().index(0, at).data() for at in (0, 1)] == ["3", "·"]
    page.model.setFocus()
    me.press(Qt.Key_Down)
    assert page.validation.model.name == me.tab.labeller.labelling.model.name == "bernoulli"


def test_learning_can_be_cancelled_and_started_again(me, monkeypatch):
    me.open(labels=SORTED)
    released, sort = threading.Event(), classify.labelling_of

    def slow(*arguments):
        while not released.wait(0.01):
            arguments[-1]("Learning", 0.5)
        return sort(*arguments)

    monkeypatch.setattr(classify, "labelling_of", slow)
    me.page.accept()
    me.user.wait(me.tab.labelling_bar.isVisible)
    me.tab.labelling_bar.cancel.click()
    released.set()
    assert me.page.notice.title.text() == "Stopped"
    me.page.notice.button.click()
    me.settle()
    assert len(me.rows) == 2


def test_a_label_that_cannot_be_stored_is_reported_and_can_be_tried_again(me, monkeypatch):
    def refuse(labels):
        raise StoreError("The disk is full.")

    me.open(labels=SORTED)
    with monkeypatch.context() as patch:
        patch.setattr(me.user.index.user, "set_labels", refuse)
        me.press(*"new", Qt.Key_Return)
    assert me.user.window.banner.label.text() == "The disk is full."
    assert not me.tab.labeller.can_undo
    me.press(Qt.Key_Return)
    assert me.labels["inbox/salt.txt"] == "new"


def test_another_folder_starts_afresh(me, tmp_path):
    me.open(labels=SORTED)
    me.press("1")
    (tmp_path / "empty").mkdir()
    me.user.window.open_folder(str(tmp_path / "empty"))
    me.settle()
    assert (me.rows, me.tab.undo.isEnabled()) == ([], False)
    assert me.page.notice.title.text() == "Nothing to label"


def test_a_label_is_renamed_through_its_search(me):
    me.open(labels=SORTED)
    me.show(FileOrder.LABELLED)
    me.user.type("label:food")
    me.tab.focus_hits()
    me.press(Qt.Key_A, modifier=Qt.ControlModifier)
    me.press(*"meals", Qt.Key_Return)
    assert me.labels == {name: label.replace("food", "meals") for name, label in SORTED.items()}
