"""The tour of the manual, followed word for word. What is typed and pressed is read from it."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QTabBar

from lmdesk.gui.state.manual import manual_pages

Key = Qt.Key


class Tourist:
    """Works a control only by the words that the current step has for it."""

    def __init__(self, user, qtbot):
        self.user, self.qtbot = user, qtbot
        parts = re.split(r"^\d+\. ", manual_pages()["tour.md"], flags=re.MULTILINE)
        self.steps = [" ".join(part.split()) for part in parts]
        self.step = 0

    @property
    def tab(self):
        return self.user.window.tabs.current

    def reads(self, words):
        assert words in self.steps[self.step]

    def press(self, label):
        """A button, a tab, an entry of a list or a link."""
        self.reads(f"**{label}**")
        self.user.wait(lambda: self._way_to(label))
        self._way_to(label)()
        # A new tab is shown, and starts its work, in the next round of events.
        self.qtbot.wait(1)
        self.user.settle()

    def type(self, text, field):
        self.reads(f"`{text}`")
        self.qtbot.keyClicks(field, text)
        self.user.settle()

    def key(self, widget, key):
        # With no window manager, nothing gives the keys back to the window after a dialog.
        widget.activateWindow()
        self.user.wait(widget.isActiveWindow)
        self.qtbot.keyClick(widget, key)
        self.user.settle()

    def click_hit(self, row, modifier=Qt.NoModifier):
        hits = self.user.search.hit_list
        point = hits.visualRect(hits.model().index(row, 0)).center()
        self.qtbot.mouseClick(hits.viewport(), Qt.LeftButton, modifier, point)
        self.user.settle()

    def _way_to(self, label):
        def shown(kind):
            found = self.user.window.findChildren(kind)
            return [one for one in found if one.isVisible() and one.isEnabled()]

        for bar in shown(QTabBar):
            for at in range(bar.count()):
                if bar.tabText(at) == label:
                    return lambda bar=bar, at=at: bar.setCurrentIndex(at)
        for button in shown(QAbstractButton):
            if button.text().replace("&", "") == label:
                return button.click
        for box in shown(QComboBox):
            if (at := box.findText(label)) >= 0:
                return lambda box=box, at=at: (box.setCurrentIndex(at), box.activated.emit(at))
        notice = self.user.search.notice
        if link := re.search(f'href="(\\w+)">{re.escape(label)}<', notice.text()):
            return lambda: notice.linkActivated.emit(link[1])
        return None


def column(table, symbol):
    """Of the typed words."""
    at = [one.symbol for one in table.columns].index(symbol)
    return [float(row.cells[at].replace("−", "-")) for row in table.rows[:2]]


def search(me, user, opened):
    me.type("deadliest war", user.window.search_box)
    me.key(user.window.search_box, Key.Key_Return)
    assert opened == []
    user.wait(user.search.hit_list.hasFocus)
    me.key(user.search.hit_list, Key.Key_Return)
    assert [path.name for path in opened] == [user.ids[0].rpartition("/")[2]]


def read_the_reasons(me, user, opened):
    pane = user.search.details.explanation
    assert pane.sentence.text()
    assert all(column(pane.table.table, "tf") + column(pane.table.table, "P(w|C)"))
    assert column(pane.table.table, "name")[1] > 2
    *parts, score = (float(row.cells[-1].replace("−", "-")) for row in pane.table.table.rows)
    assert sum(parts) == pytest.approx(score, abs=0.005)
    me.press("Working")
    assert pane.formulas


def ask_why_above(me, user, opened):
    me.click_hit(0)
    me.click_hit(1, Qt.ControlModifier)
    assert user.search.details.explanation.title.full_text == "Why A is above B"


def ask_why_not(me, user, opened):
    me.press("Why not this file?")
    field = QApplication.activeModalWidget().filter
    me.type("blue-whale", field)
    me.key(field, Key.Key_Return)
    assert user.search.details.explanation.sentence.text().startswith("Not retrieved")


def move_a_slider(me, user, opened):
    me.press("Dirichlet")
    me.click_hit(0)
    table = user.search.details.explanation.table.table
    symbols = "tf/|d|", "P(w|d)", "P(w|C)"
    for share, mix, background in zip(*(column(table, one) for one in symbols), strict=True):
        assert min(share, background) < mix < max(share, background)

    def hold_both():
        return [all(term.tf for term in hit.explanation.terms) for hit in user.search.hit_list.hits]

    assert hold_both() != sorted(hold_both(), reverse=True)
    user.search.picker.controls["mu"].slider.setValue(0)
    user.settle()
    assert hold_both() == sorted(hold_both(), reverse=True)
    me.press("Automatic")


def compare(me, user, opened):
    me.press("Compare")
    dirichlet, jelinek_mercer = (me.tab.compared.shown[at].hits[0] for at in (0, 1))
    assert (dirichlet.title, jelinek_mercer.title) == ("First World War", "Anglo-Zanzibar War")
    assert jelinek_mercer.explanation.terms[0].tf == 0
    me.press("Sweep a parameter")
    assert any(len(set(track.ranks)) > 1 for track in me.tab.sweep.sweep.tracks)


def give_feedback(me, user, opened):
    me.press("Search")
    me.click_hit(0)
    me.key(user.search.hit_list, Key.Key_R)
    me.press("Rank with these marks")
    first = user.search.page.added_terms[0]
    assert f"{first.word}&nbsp;" in user.search.notice.text()
    user.search.notice.linkActivated.emit("0")
    user.settle()
    assert first.term not in [one.term for one in user.search.page.added_terms]


def measure(me, user, opened):
    me.press("Evaluate")
    assert me.tab.origins.currentText() == "My marks: 1 query"
    me.press("Synthetic queries, made from the files")
    me.press("Evaluate the models")
    assert min(result.mean("RR") for result in me.tab.evaluation.results) > 0.9


def look_at_the_language(me, user, opened):
    me.press("Language")
    me.type("the war began in 1914", me.tab.sentence.sentence)
    user.wait(lambda: me.tab.page.table and len(me.tab.page.table.rows) >= 5)
    me.press("Generate")
    user.wait(lambda: me.tab.page is me.tab.generation and me.tab.page.table)


def sort_files(me, user, opened):
    me.reads("Clear the search box")
    user.type("")
    for label in ("Classify", "Use subfolders as labels…", "Label 30 files", "Already labelled"):
        me.press(label)
    files = me.tab.page.files
    for _ in range(3):
        me.key(files, Key.Key_Delete)
    me.press("To label: least certain first")
    assert files.model().rowCount() == 3
    assert all(files.model().index(row, 1).data() for row in range(3))


STEPS = [
    *(search, read_the_reasons, ask_why_above, ask_why_not, move_a_slider),
    *(compare, give_feedback, measure, look_at_the_language, sort_files),
]


def test_the_tour_is_right_word_for_word(user, qtbot, opened):
    me = Tourist(user, qtbot)
    assert len(me.steps) == 1 + len(STEPS)
    user.window.resize(1024, 640)
    me.press("Try the sample")
    me.reads(f"{user.session.indexing.total.documents} short articles")
    for me.step, follow in enumerate(STEPS, start=1):
        follow(me, user, opened)
        assert not user.window.banner.isVisible()
