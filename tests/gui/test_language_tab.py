import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lmdesk.ngrams.corpus import MOST_WORDS, Corpus
from lmdesk.ranking.explain.narration import LogBase
from tests.folders import write_files
from tests.ngrams.texts import NOTES


@pytest.fixture
def tab(user):
    user.open(NOTES)
    tab = user.window.tabs.go_to("Language")
    user.settle()
    return tab


def shown(user, tab, page):
    tab.pages.setCurrentWidget(page)
    user.settle()
    return page.table


def choose(user, tab, qtbot, name):
    tab.document.setFocus()
    user.wait(tab.document.hasFocus)
    user.settle()
    tab.document.setText(name)
    qtbot.keyClick(tab.document, Qt.Key.Key_Return)
    user.settle()


def test_a_sentence_follows_every_control(user, tab, qtbot):
    page = tab.sentence
    assert "Type a sentence" in page.notice.text()
    qtbot.keyClicks(page.sentence, "a cat")
    user.wait(lambda: page.table)
    assert [row[0] for row in page.table.rows] == ["a", "cat", "</s>"]
    choose(user, tab, qtbot, "PETS")
    tab.order.setValue(2)
    page.estimator.setCurrentIndex(page.estimator.findData("mle"))
    user.session.set_log_base(LogBase.TWO)
    user.settle()
    assert page.table.rows[1] == ["cat", "a cat: 1 of 2", 0.5, -1, 0.5, 0, 0]
    assert "impossible" in page.summary.text()
    qtbot.keyClick(page.view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert "cat\ta cat: 1 of 2\t0.5" in QApplication.clipboard().text()
    tab.unit.setCurrentText("letters")
    user.settle()
    assert [row[0] for row in page.table.rows][:3] == ["a", "␣", "c"]


def test_an_example_comes_from_the_text(user, tab):
    tab.sentence.example.click()
    user.wait(lambda: tab.sentence.table)
    assert tab.sentence.sentence.text() in " ".join(NOTES.values()).lower()


def test_the_other_pages(user, tab, qtbot):
    assert len(shown(user, tab, tab.perplexity).rows) == 8
    first = shown(user, tab, tab.generation).rows
    assert all(text in tab.generation.view.toPlainText() for _, text in first) and len(first) == 6
    tab.generation.another.click()
    assert shown(user, tab, tab.generation).rows != first
    tab.generation.seed.setValue(0)
    assert shown(user, tab, tab.generation).rows == first
    counts = shown(user, tab, tab.counts)
    curves = {one.name(): one for one in tab.counts.plot.item.listDataItems()}
    assert curves["plain r*"].yData[1] == counts.rows[1][2]
    assert shown(user, tab, tab.distinctive) is None
    choose(user, tab, qtbot, "music")
    assert tab.distinctive.table.rows[0][:2] == ["minuets", 2]


def test_a_text_that_gives_no_answer_says_why_in_place(user, tab, qtbot):
    choose(user, tab, qtbot, "zeppelin")
    with qtbot.assertNotEmitted(user.session.problem):
        assert shown(user, tab, tab.perplexity) is None
        assert "one sentence" in tab.perplexity.notice.text()
        choose(user, tab, qtbot, "<b>nowhere")
        assert "“<b>nowhere” is not in the index" in tab.perplexity.notice.text()
    tab.document.clear()
    assert shown(user, tab, tab.perplexity) is not None


def test_it_follows_the_folder_and_declares_a_sample(user, tab, folder, monkeypatch):
    assert shown(user, tab, tab.counts) and not tab.counts.sample.full_text
    monkeypatch.setitem(MOST_WORDS, "words", 1000)
    write_files(folder, {"long.txt": "on and on it goes. " * 1000})
    user.session.indexing.update()
    user.wait(lambda: "in a sample of" in tab.counts.sample.full_text)


def test_cancelled_work_can_be_started_again(user, tab, monkeypatch):
    def endless(self, unit, order, estimators, progress):
        while True:
            progress("Trying", 0.5)
            threading.Event().wait(0.01)

    page = tab.perplexity
    with monkeypatch.context() as patch:
        patch.setattr(Corpus, "perplexities", endless)
        tab.pages.setCurrentWidget(page)
        user.wait(page.progress.isVisible)
        page.progress.cancel.click()
    assert page.table is None and page.again.isVisible()
    page.again.click()
    assert shown(user, tab, page) is not None


def test_what_was_committed_before_the_end_of_an_update_is_counted(user, tab, folder, slow_ending):
    before, indexing = shown(user, tab, tab.counts), user.session.indexing
    indexing.pause()
    slow_ending.clear()
    write_files(folder, {"new.txt": "Seven quite unheard words stand here now."})
    indexing.update()
    user.wait(lambda: indexing.total.documents > len(NOTES) and not user.session.is_busy)
    slow_ending.set()
    user.settle()
    assert tab.counts.table.rows != before.rows
