import re

import pytest
from PIL import Image
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QUrl
from PySide6.QtGui import QFont, QTextOption, QWheelEvent
from PySide6.QtWidgets import QApplication

from lmdesk.gui.preview import missing_fonts
from lmdesk.gui.state import sheets
from lmdesk.gui.state.text_shape import needs_fixed_width
from tests.gui.menus import choose
from tests.readers.builders import pdf, pptx, protected_pdf, rows, xlsx, zipped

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


def highlighted(view):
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
        assert highlighted(view) == ["walrus"]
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
    book = {"Costs": rows(cell("fish")), "Herd": rows(cell("narwhal"))}
    pane = preview_of(user, {"a.pptx": pptx("seal", "walrus"), "b.xlsx": xlsx(book)})
    assert pane.title.full_text == "Preview · Slide 2"
    user.type("narwhal")
    assert pane.title.full_text == "Preview · Sheet Herd"


def test_right_to_left_text_is_highlighted_from_its_first_line(user):
    view = preview_of(user, {"a.txt": "שלום עולם זהו walrus ועוד חיות\n" * 2}).text_view
    assert highlighted(view) == ["walrus", "walrus"]
    assert view.text.cursorRect().left() > view.text.width() / 2


def test_code_gets_a_fixed_width_and_the_preview_can_be_enlarged(user):
    files = {"a.py": "def walrus():\n    a = 1\n    return a\n", "b.txt": "A narwhal swims."}
    pane = preview_of(user, files)
    assert pane.text_view.text.font().styleHint() == QFont.StyleHint.Monospace
    user.type("narwhal")
    assert pane.text_view.text.font() == pane.font()
    height = pane.height()
    choose(user, user.window.menus.own, "Enlarge the preview, or shrink it")
    user.wait(lambda: pane.height() > 1.3 * height)
    user.start()
    assert user.search.details.explanation.isHidden()


def test_markdown_is_rendered_and_loads_nothing(user, folder):
    picture = folder / "a.png"
    source = (
        f"# 😀 The *walrus*\n\n![a tusk]({picture}) <img src='{picture}'>\n\n"
        "| kind | size |\n| --- | --- |\n| [walrus](https://a.example/walrus) | **3** |\n"
    )
    Image.new("RGB", (80, 80), "red").save(picture)
    pane = preview_of(user, {"a.md": source})
    view = pane.markdown_view
    shown = view.toPlainText().split()
    assert shown == [
        "😀",
        "The",
        "walrus",
        "[a",
        "tusk]",
        "<img",
        f"src='{picture}'>",
        "kind",
        "size",
        "walrus",
        "3",
    ]
    assert view.document().firstBlock().blockFormat().headingLevel() == 1
    assert view.document().resource(2, QUrl.fromLocalFile(picture)) == b" "
    places = set()
    for _ in range(3):
        assert [one.cursor.selectedText() for one in view.extraSelections()] in (["walrus"], [])
        places |= {one.cursor.position() for one in view.extraSelections()}
        pane.next.click()
    assert len(places) == 2
    pane.as_text.click()
    assert pane.text_view.text.toPlainText() == source


def test_what_would_stall_the_layout_is_shown_more_plainly(user):
    table = "|a|b|\n|-|-|\n|walrus|2|\n" + "|1|2|\n" * 1100
    pane = preview_of(user, {"a.md": table, "b.txt": "narwhal " + "x" * 6000})
    assert pane.text_view.isVisible()
    user.type("narwhal")
    assert pane.text_view.text.wordWrapMode() == QTextOption.WrapMode.WrapAnywhere


def grid_of(pane):
    model = pane.sheet_view.grid.model()
    columns = range(model.columnCount())
    return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]


def test_a_sheet_is_a_table_whose_cells_keep_their_columns(user):
    cell = '<c r="{}" t="inlineStr"><is><t>{}</t></is></c>'.format
    book = {
        "Costs": rows(cell("A1", "walrus")),
        "Herd": rows(cell("A1", "kind") + cell("C1", "note"), cell("C2", "an old walrus")),
    }
    pane = preview_of(user, {"a.xlsx": xlsx(book)})
    assert grid_of(pane) == [["walrus"]]
    pane.next.click()
    assert grid_of(pane) == [["kind", "", "note"], ["", "", "an old walrus"]]
    assert pane.sheet_view.grid.currentIndex().data() == "an old walrus"


@pytest.mark.parametrize(
    "text", ['kind,price\n"walrus, old","1,5"\n', "kind;price\r\nwalrus, old;1,5\r\n"]
)
def test_a_csv_file_is_a_table(user, text):
    pane = preview_of(user, {"a.csv": text.encode()})
    assert grid_of(pane) == [["kind", "price"], ["walrus, old", "1,5"]]


def test_copied_cells_keep_negative_numbers_and_run_no_formula(user, qtbot):
    grid = preview_of(user, {"a.csv": 'walrus,-6.40,"-1,150.00",-1+A1,=A1\n'}).sheet_view.grid
    grid.selectAll()
    qtbot.keyClick(grid, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "walrus\t-6.40\t-1,150.00\t'-1+A1\t'=A1\n"


def test_a_log_in_an_archive_gets_a_fixed_width(user):
    pane = preview_of(user, {"a.zip": zipped({"run.log": "A walrus started."})})
    assert pane.text_view.text.font().styleHint() == QFont.StyleHint.Monospace


def test_a_large_table_is_held_a_part_at_a_time(user, monkeypatch):
    monkeypatch.setattr(sheets, "_REACH_BYTES", 2000)
    lines = [f"{at},{'walrus' if at in (5, 8000) else 'seal'}" for at in range(9000)]
    pane = preview_of(user, {"a.csv": "\n".join(lines)})
    pane.next.click()
    user.settle()
    assert grid_of(pane)[pane.sheet_view.grid.currentIndex().row()] == ["8000", "walrus"]
    assert pane.title.full_text == "Preview · a part of it"


def test_pages_zoom_and_their_text_is_copied(user, qtbot):
    pane = preview_of(user, {"a.pdf": pdf("One old walrus\nswims far away")})
    view = pane.page_view
    width = view.pages[0][1].width()
    for _ in range(3):
        pane.zoom_in.click()
    user.settle()
    assert view.pages[0][1].width() > 1.7 * width
    view.horizontalScrollBar().setValue(0)
    view.bar.setValue(0)
    ((_, area),) = view.visible()
    picture = view.pages[0][0].picture
    old, swims = (
        (
            area.topLeft() + QPointF(box.left + 2, box.top + 4) * area.width() / picture.width
        ).toPoint()
        for box in (picture.words[1], picture.words[3])
    )
    qtbot.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=old)
    qtbot.mouseMove(view.viewport(), swims)
    qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=swims)
    view.setFocus()
    user.wait(view.hasFocus)
    qtbot.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "old walrus\nswims"
    user.start()
    assert preview_of(user, {}).page_view.zoom == 2


def test_a_picture_is_shown_whole_and_a_locked_file_says_why_it_is_not(user, folder):
    Image.new("RGB", (600, 1500), "red").save(folder / "walrus.png")
    pane = preview_of(user, {"narwhal.pdf": protected_pdf()})
    view = pane.page_view
    ((_, area),) = view.visible()
    assert QRectF(view.viewport().rect()).contains(area)
    assert view.viewport().grab().toImage().pixelColor(area.center().toPoint()).name() == "#ff0000"
    user.type("narwhal")
    assert pane.no_view.isVisible()
    assert "encrypted" in pane.no_view.text()


def test_letters_that_no_font_has_are_not_laid_out_but_are_copied(user, monkeypatch):
    monkeypatch.setattr(missing_fonts, "has_font", lambda script: script != "Korean")
    pane = preview_of(user, {"a.txt": "😀 한국어 walrus 東"})
    text = pane.text_view.text
    assert text.toPlainText() == "😀 □□□ walrus 東"
    assert pane.remark.text() == "No font for Korean is installed."
    text.selectAll()
    text.copy()
    assert QApplication.clipboard().text() == "😀 한국어 walrus 東"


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


def test_a_table_after_code_has_no_empty_line_in_its_header(user):
    source = "```\nls\n```\n\n| walrus | size |\n| --- | --- |\n| calf | 3 |\n"
    view = preview_of(user, {"a.md": source}).markdown_view
    (table,) = view.document().rootFrame().childFrames()
    assert table.cellAt(0, 0).firstCursorPosition().block().text() == "walrus"
