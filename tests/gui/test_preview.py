import re

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFont, QWheelEvent
from PySide6.QtWidgets import QApplication

from lmdesk.gui.state.text_shape import needs_fixed_width
from tests.gui.menus import choose
from tests.readers.builders import pdf, pptx, rows, xlsx

LINES, EVERY = 12_000, 1000
LOG = "".join(
    f"line {at} " + "of a log that wraps " * (at % 7) + "walrus" * (at % EVERY == 300) + "\n"
    for at in range(LINES)
)


def preview_of(user, files, query="walrus"):
    user.open(files)
    user.type(query)
    return user.search.details.preview


def top_line(view):
    return int(view.text.firstVisibleBlock().text().split()[1])


def marked(view):
    return [one.cursor.selectedText() for one in view.text.extraSelections()]


def turn_wheel(widget, notches):
    middle, keys = QPointF(widget.rect().center()), Qt.KeyboardModifier.NoModifier
    turn = QPoint(), QPoint(0, -120 * notches), Qt.MouseButton.NoButton, keys
    event = QWheelEvent(middle, middle, *turn, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(widget, event)
    QApplication.processEvents()


def test_next_and_previous_reach_every_hit_of_a_long_file(user):
    pane = preview_of(user, {"a.log": LOG})
    view, count = pane.text_view, LINES // EVERY
    assert len(view.text.toPlainText()) < len(LOG) / 5
    starts = [found.start() / len(LOG) for found in re.finditer("walrus", LOG)]
    assert [at for at, _ in view.bar.ticks] == pytest.approx(starts, abs=0.005)
    for hit in [*range(1, count), 0]:
        choose(user, user.window.menus.own, "Next hit in the preview")
        assert pane.position.text() == f"{hit + 1} of {count}"
        assert view.text.textCursor().block().text().startswith(f"line {hit * EVERY + 300} ")
        assert view.text.viewport().rect().contains(view.text.cursorRect())
        assert marked(view) == ["walrus"]
    pane.previous.click()
    assert pane.position.text() == f"{count} of {count}"


@pytest.mark.parametrize("direction", [1, -1])
def test_the_wheel_scrolls_from_passage_to_passage_without_a_jump(user, direction):
    pane = preview_of(user, {"a.log": LOG}, "walrus wraps")
    view = pane.text_view
    view.bar.setSliderPosition(view.bar.maximum() // 2)
    view.bar.triggerAction(view.bar.SliderAction.SliderMove)
    user.settle()
    assert top_line(view) == pytest.approx(LINES / 2, rel=0.02)
    passages = set()
    for turn in range(1000):
        before = top_line(view)
        turn_wheel(view.bar if turn % 2 else view.text.viewport(), 4 * direction)
        if user.session.is_busy:
            user.settle()
        assert 0 < direction * (top_line(view) - before) <= 13
        passages.add(view.text.document().firstBlock().text())
        if len(passages) == 3:
            break
    assert len(passages) == 3


def test_keys_go_to_both_ends(user, qtbot):
    view = preview_of(user, {"a.log": LOG}).text_view
    qtbot.keyClick(view.text, Qt.Key.Key_End, Qt.KeyboardModifier.ControlModifier)
    user.settle()
    assert top_line(view) > LINES - 30
    assert view.bar.value() == pytest.approx(view.bar.maximum(), rel=0.001)
    qtbot.keyClick(view.text, Qt.Key.Key_Home, Qt.KeyboardModifier.ControlModifier)
    user.settle()
    assert (top_line(view), view.bar.value()) == (0, 0)


def test_a_pdf_shows_the_page_of_each_hit_or_its_text(user):
    pages = ["walrus" if at in (3, 8) else f"seal {at}" for at in range(1, 11)]
    pane = preview_of(user, {"a.pdf": pdf(*pages)})
    assert pane.page_view.isVisible()
    assert [box.word for box in pane.page_view.pages[2][0].picture.boxes] == ["walrus"]
    assert pane.title.full_text == "Preview · Page 3 of 10"
    pane.next.click()
    user.settle()
    assert pane.title.full_text == "Preview · Page 8 of 10"
    assert not pane.grab().isNull()
    pane.as_text.click()
    user.settle()
    assert pane.text_view.isVisible()
    assert pane.title.full_text == "Preview · Page 8"


def test_slides_and_sheets_are_named(user):
    cell = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    sheets = {"Costs": rows(cell("fish")), "Herd": rows(cell("narwhal"))}
    pane = preview_of(user, {"a.pptx": pptx("seal", "walrus"), "b.xlsx": xlsx(sheets)})
    assert pane.title.full_text == "Preview · Slide 2"
    user.type("narwhal")
    assert pane.title.full_text == "Preview · Sheet Herd"


def test_right_to_left_text_is_marked_from_its_first_line(user):
    view = preview_of(user, {"a.txt": "שלום עולם זהו walrus ועוד חיות\n" * 2}).text_view
    assert marked(view) == ["walrus", "walrus"]
    assert view.text.cursorRect().left() > view.text.width() / 2


def test_code_gets_a_fixed_width_and_the_preview_can_be_enlarged(user):
    files = {"a.py": "def walrus():\n    a = 1\n    return a\n", "b.txt": "A narwhal swims."}
    pane = preview_of(user, files)
    assert pane.text_view.text.font().styleHint() == QFont.StyleHint.Monospace
    user.type("narwhal")
    assert pane.text_view.text.font() == pane.font()
    height = pane.height()
    choose(user, user.window.menus.own, "Enlarge the preview, or shrink it")
    user.wait(lambda: pane.height() > 1.5 * height)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("+----+----+\n| a  | b  |\n+----+----+\n", True),
        ("name\tage\nAda\t36\n", True),
        ("Title\n=====\n\nOne sentence.  Another one.\nA third.\n", False),
        (("    An indented paragraph " + "that goes on " * 20 + "\n") * 5, False),
        ("", False),
    ],
)
def test_what_is_set_in_columns(text, expected):
    assert needs_fixed_width("a.txt", text) is expected
