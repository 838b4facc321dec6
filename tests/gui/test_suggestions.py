import pytest
from PySide6.QtCore import Qt

from lmdesk.gui.query.suggestion_strip import SuggestionStrip
from tests.ngrams.texts import NOTES
from tests.suggest.texts import well_attested

Key = Qt.Key


@pytest.fixture
def box(user):
    user.open(NOTES)
    box = user.window.search_box
    user.wait(box.hasFocus)
    return box


@pytest.fixture
def strip(user, box):
    return user.window.findChild(SuggestionStrip)


def test_the_grey_completion_is_taken_only_when_asked(user, box, qtbot):
    user.type("Memory ba")
    user.wait(lambda: box.grey_text == "rrier")
    assert user.session.query == "Memory ba"
    qtbot.keyClick(box, Key.Key_Left)
    assert box.grey_text == ""
    qtbot.keyClick(box, Key.Key_End)
    qtbot.keyClick(box, Key.Key_Right)
    user.settle()
    assert (user.session.query, box.hasFocus(), box.grey_text) == ("Memory barrier", True, "")


def test_tab_moves_the_focus_and_takes_no_completion(user, box, qtbot):
    user.type("Memory ba")
    user.wait(lambda: box.grey_text)
    qtbot.keyClick(box, Key.Key_Tab)
    assert (box.hasFocus(), box.text()) == (False, "Memory ba")


def test_a_whole_word_is_not_completed_to_a_rarer_one(user):
    user.open({"a.txt": "The war. A war. It was warm."})
    box = user.window.search_box
    user.wait(box.hasFocus)
    user.type("wa")
    user.wait(lambda: box.grey_text == "r")
    user.type("war")
    assert box.grey_text == ""


@pytest.mark.parametrize("key", [Key.Key_Return, Key.Key_Down])
def test_down_and_enter_take_no_completion(user, box, qtbot, key):
    user.type("haydn")
    user.wait(lambda: box.grey_text == " wrote")
    qtbot.keyClick(box, key)
    assert (user.search.hit_list.hasFocus(), box.text()) == (True, "haydn")


def test_history_comes_first_unless_it_is_switched_off(user, box, qtbot):
    user.index.user.remember_query("memory bazaar & co")
    user.type("memory ba")
    user.wait(lambda: box.grey_text == "zaar & co")
    user.session.preferences.keeps_history = False
    user.type("memory ba")
    user.wait(lambda: box.grey_text == "rrier")


def test_a_stop_word_is_offered_first_only_in_a_phrase(user, box):
    user.type("bar ")
    user.wait(lambda: box.grey_text == "serves")
    user.type('"bar ')
    user.wait(lambda: box.grey_text == "is")


def test_the_list_opens_on_request(user, box, qtbot):
    user.type("memory ba")
    user.wait(lambda: box.grey_text)
    menu = box.completions.menu
    assert not menu.isVisible()
    qtbot.keyClick(box, Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    user.wait(menu.isVisible)
    qtbot.keyClick(menu, Key.Key_Down)
    qtbot.keyClick(menu, Key.Key_Return)
    assert box.text() == "memory barrier orders"


def test_a_correction_is_offered_and_moves_nothing(user, strip, qtbot):
    height = strip.height()
    user.type("memory barier")
    user.wait(strip.correction.isVisible)
    assert (strip.correction.text(), user.session.query) == ("memory barrier", "memory barier")
    assert strip.height() == height
    both = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    qtbot.keyClick(user.window.search_box, Key.Key_M, both)
    assert user.window.search_box.text() == "memory barrier"
    assert not strip.correction.isVisible()


def test_a_related_word_is_offered_on_good_evidence_and_added_by_keyboard(user, strip, qtbot):
    user.type("cat")
    # One pause asks for the tables, and the next for the words.
    for _ in range(2):
        qtbot.wait(300)
        user.settle()
    assert strip.label.text() == ""
    user.open(well_attested("cat", "dog"))
    user.type('"cat')
    user.wait(strip.words[0].isVisible)
    qtbot.keyClick(strip.words[0], Key.Key_Space)
    assert user.session.query == '"cat" dog'


def test_nothing_is_said_while_the_tables_are_missing(user, box, strip, qtbot):
    user.session.indexing.caches.pause()
    with qtbot.assertNotEmitted(user.session.problem, wait=400):
        user.type("memroy ba")
    assert (box.grey_text, strip.label.text()) == ("", "")
    assert user.ids
    user.session.indexing.caches.resume()
    user.wait(lambda: box.grey_text and strip.correction.isVisible())
