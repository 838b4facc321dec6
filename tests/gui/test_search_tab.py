import json
import math
import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from lmdesk.gui.widgets.colours import TermColours
from lmdesk.gui.widgets.file_chooser import FileChooser
from lmdesk.gui.widgets.highlighted_line import first_lines
from lmdesk.ranking.registry import MODELS
from tests.folders import WARS, ids, random_text
from tests.readers.builders import eml


def cells(table_view):
    return [row.cells for row in table_view.table.rows]


def number(text):
    return float(text.replace("−", "-"))


def click_row(qtbot, view, row, modifier=Qt.KeyboardModifier.NoModifier):
    centre = view.visualRect(view.model().index(row, 0)).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, centre)


def test_typing_ranks_and_explains_the_top_hit(user):
    user.open(WARS)
    user.type("deadliest war")
    expected = user.index.search("deadliest war")
    assert user.ids == ids(expected)
    *terms, total = cells(user.search.details.explanation.table)
    assert [row[0] for row in terms] == ["deadliest", "war", "other evidence"]
    assert number(total[-1]) == pytest.approx(expected.hits[0].score, abs=1e-3)
    assert user.search.details.explanation.sentence.text().startswith("Ranks 1st of 3")


def test_the_compact_table_still_adds_up_to_the_score(user):
    user.open(WARS | {"deadliest war.txt": "the deadliest war"})
    user.type("deadliest war")
    *parts, total = cells(user.search.details.explanation.table)
    assert [row[0] for row in parts] == ["deadliest", "war", "other evidence"]
    assert sum(number(row[-1]) for row in parts) == pytest.approx(number(total[-1]), abs=2e-3)


def test_an_unfinished_word_finds_hits_and_says_which_word(user):
    user.open(WARS)
    user.type("tuli")
    assert user.ids == ["garden.txt"]
    assert user.search.count.full_text == "1 hit for “tulips”"


def test_no_hits_says_so(user):
    user.open(WARS)
    user.type("zebra")
    assert user.search.placeholder.isVisible()
    assert user.search.placeholder.title.text() == "No hits for “zebra”"
    assert user.search.placeholder.advice.text() == "No document holds “zebra”."


def test_enter_goes_to_the_hits_and_opens_nothing(user, qtbot, opened):
    user.open(WARS)
    user.type("zebra")
    user.window.search_box.setText("roses")
    qtbot.keyClick(user.window.search_box, Qt.Key.Key_Return)
    user.settle()
    assert (user.search.hit_list.hasFocus(), user.ids, opened) == (True, ["garden.txt"], [])


@pytest.mark.parametrize(
    ("tab", "after"),
    [
        ("Folder", "Search"),
        ("Evaluate", "Search"),
        ("Compare", "Compare"),
        ("Classify", "Classify"),
    ],
)
def test_typing_on_a_tab_that_ignores_the_query_goes_to_search(user, tab, after):
    user.open(WARS)
    user.window.tabs.go_to(tab)
    user.type("roses")
    assert (user.window.tabs.current_title, user.session.query) == (after, "roses")


def test_the_default_model_is_stored_as_not_chosen(user, home):
    user.open(WARS)
    for name, stored in (("jm", "jm"), ("auto", "")):
        user.search.picker.select(name)
        user.start()
        assert json.loads((home / "window.json").read_text())["model"] == stored
        assert str(user.search.picker.spec) == name


def test_arrows_and_enter_open_a_file_with_no_mouse(user, qtbot, opened, folder):
    user.open(WARS)
    user.type("war")
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        qtbot.keyClick(QApplication.focusWidget(), key)
    assert opened == [folder / user.ids[1]]


def test_opening_a_file_that_is_gone_gets_a_line(user, folder):
    user.open(WARS | {"vanished.txt": "gone"})
    user.session.indexing.pause()
    (folder / "vanished.txt").unlink()
    user.session.open_document("vanished.txt")
    assert "no longer there" in user.window.banner.label.text()


def test_scrolling_loads_more_and_keeps_the_place(user):
    rng = random.Random(0)
    user.open({f"{at}.txt": "common " + random_text(rng) for at in range(70)})
    user.type("common")
    bar = user.search.hit_list.verticalScrollBar()
    assert len(user.ids) < 30
    while len(user.ids) < 70:
        expected = min(70, len(user.ids) + 20)
        bar.setValue(bar.maximum())
        position = bar.value()
        user.settle()
        assert (len(user.ids), bar.value()) == (expected, position)
    assert user.ids == ids(user.index.search("common", k=70))


@pytest.mark.parametrize("scrolls_first", [True, False])
def test_scrolling_loads_more_even_as_the_folder_changes(user, scrolls_first):
    user.open({f"{at}.txt": f"common {at}" for at in range(70)})
    user.type("common")
    bar, listed = user.search.hit_list.verticalScrollBar(), len(user.ids)
    steps = [lambda: bar.setValue(bar.maximum()), user.session.indexing.documents_changed.emit]
    for step in steps if scrolls_first else reversed(steps):
        step()
    user.settle()
    assert len(user.ids) == listed + 20


def test_a_slider_re_ranks(user):
    user.open(WARS | {"long.txt": "the deadliest war " + "peace treaty harvest " * 4})
    user.type("deadliest war")
    user.search.picker.select("jm")
    slider = user.search.picker.controls["lambda"].slider
    for position, first in ((slider.minimum(), "short.txt"), (slider.maximum(), "long.txt")):
        slider.setValue(position)
        user.settle()
        assert user.ids[0] == first
    assert user.search.page.results.model == "jm:lambda=0.99"


def test_a_value_out_of_range_gets_a_line_and_changes_nothing(user, qtbot):
    user.open(WARS)
    user.search.picker.select("jm")
    field = user.search.picker.controls["lambda"].field
    field.selectAll()
    qtbot.keyClicks(field, "7\r")
    assert user.window.banner.label.text() == "lambda cannot be “7”; it takes a number from 0 to 1."
    assert (field.text(), str(user.search.picker.spec)) == ("0.3", "jm")


def test_every_model_can_be_picked_and_explains_itself(user):
    user.open(WARS)
    user.index.user.judge({"deadliest war zebra": {"long.txt": 1, "short.txt": 0}})
    user.type("deadliest war zebra")
    for name in MODELS:
        user.search.picker.select(name)
        user.wait(lambda name=name: user.search.page and user.search.page.results.model == name)
        user.settle()
        assert user.ids == ids(user.index.search("deadliest war zebra", name))
        explained = [one.model for one in user.search.details.explanation.explanations]
        assert explained == [name] * bool(user.ids)
        assert not user.window.grab().isNull()


def test_the_log_base_changes_every_logarithm_and_the_table_copies(user):
    user.open(WARS)
    user.search.picker.select("jm")
    user.type("war")
    pane = user.search.details.explanation
    pane.working.click()
    pane.base.activated.emit(pane.base.findText("base 2"))
    pane.copy_button.click()
    header, term, total = (
        line.split("\t") for line in QApplication.clipboard().text().splitlines()
    )
    assert header == ["term", "c(w,q)", "tf", "tf/|d|", "P(w|C)", "P(w|d)", "log₂ P", "gain"]
    expected = math.log2(0.3 * 3 / 3 + 0.7 * 4 / 143)
    assert float(term[-2]) == float(total[-2]) == pytest.approx(expected, abs=1e-3)
    assert ("P(war|d)", "0.3·3/3 + (1 − 0.3)·0.02797 = 0.3196") in pane.formulas


def test_two_selected_hits_are_set_against_each_other(user, qtbot):
    user.open(WARS)
    user.type("deadliest war")
    click_row(qtbot, user.search.hit_list, 2)
    click_row(qtbot, user.search.hit_list, 0, Qt.KeyboardModifier.ControlModifier)
    user.settle()
    first, _, third = user.search.hit_list.hits
    assert user.search.details.explanation.sentence.text().startswith("A is above B")
    assert number(cells(user.search.details.explanation.table)[-1][-1]) == pytest.approx(
        first.score - third.score, abs=1e-3
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("gard", "Not retrieved: it does not hold “war”."), ("photo", "Only its name is searched")],
)
def test_why_not_this_file(user, qtbot, typed, expected):
    user.open(WARS | {"photo.bin": bytes(range(256))})
    user.type("war")
    user.search.details.explanation.why_not.click()
    user.settle()
    qtbot.keyClicks(user.search.findChild(FileChooser).filter, typed + "\r")
    user.settle()
    assert expected in user.search.details.explanation.sentence.text()


def test_highlights_sit_on_the_word_after_emoji(user):
    user.open({"a.txt": "😀😀 東京 𝒳 naïve target 🎉 and target"})
    user.type("target")
    selections = user.search.details.preview.text_view.text.extraSelections()
    assert [one.cursor.selectedText() for one in selections] == ["target", "target"]
    layout = first_lines(
        user.search.page.listed[0].snippet, TermColours(["target"]), user.window.font(), 900, 2
    )
    units = layout.text().encode("utf-16-le")
    marked = [
        units[2 * one.start : 2 * (one.start + one.length)].decode("utf-16-le")
        for one in layout.formats()
    ]
    assert marked == ["target", "target"]


def test_users_text_is_never_markup(user):
    user.open({"a & b.eml": eml("a wombat", "<b>bold</b> <img src=x>")})
    user.type("wombat")
    tip = user.search.hit_list.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert "&lt;img" in tip
    assert "<img" not in tip
    user.type("<i>zebra</i>")
    holding = [label for label in user.window.findChildren(QLabel) if "<i>" in label.text()]
    assert holding
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in holding)


def test_the_working_and_the_sliders_are_one_click_away_and_stay_unfolded(user, folder):
    def look():
        user.open(WARS)
        user.type("deadliest plague")
        pane = user.search.details.explanation
        columns = [column.symbol for column in pane.table.table.columns]
        return columns, bool(pane.formulas), user.search.picker.sliders.isVisible()

    columns, *unfolded = look()
    assert {"term", "tf", "P(w|C)", "P(w|d)"} < set(columns)
    assert not {"c(w,q)", "tf/|d|", "gain"} & set(columns)
    assert unfolded == [False, False]
    user.search.details.explanation.working.click()
    user.search.picker.unfold.click()
    user.start()
    columns, *unfolded = look()
    assert ("gain" in columns, unfolded) == (True, [True, True])


def test_sliders_that_are_unfolded_after_a_search_show_its_estimate(user):
    user.open(WARS)
    user.type("deadliest plague")
    assert not user.search.picker.controls
    user.search.picker.unfold.click()
    shown = float(user.search.picker.controls["mu"].field.text())
    assert shown == pytest.approx(user.search.page.results.parameters["mu"], rel=0.01)


def test_with_no_hits_a_clear_correction_is_searched_and_said(user):
    user.open(WARS)
    user.type("plagoe")
    user.wait(lambda: user.ids == ["plague.txt"])
    assert (
        "Nothing matches “plagoe”, so these are the hits for <b>“plague”"
        in user.search.notice.text()
    )
    assert user.window.search_box.text() == "plagoe"
    user.search.notice.linkActivated.emit("verbatim")
    user.settle()
    assert user.search.placeholder.title.text() == "No hits for “plagoe”"
    assert not user.search.notice.isVisible()


def test_a_textbook_model_says_which_file_would_match_by_name(user):
    user.open({"invoice 7.txt": "pay by Friday", "invoice.md": "an invoice", "b.txt": "roses"})
    user.search.picker.select("dirichlet")
    user.type("invoice")
    assert user.ids == ["invoice.md"]
    assert user.search.notice.text().startswith(
        "“invoice 7.txt” would match by name, but Dirichlet"
    )
    user.search.notice.linkActivated.emit("default")
    user.settle()
    assert sorted(user.ids) == ["invoice 7.txt", "invoice.md"]
    assert not user.search.notice.isVisible()


def test_a_folder_of_files_without_text_is_searched_by_name(user):
    user.open({"walrus.bin": bytes(range(256)), "seal.bin": bytes(range(255))})
    assert sorted(user.ids) == ["seal.bin", "walrus.bin"]
    user.type("walrus")
    assert user.ids == ["walrus.bin"]
    assert user.search.hit_list.hits[0].unread in user.search.details.preview.no_view.text()


def test_a_quick_second_enter_does_not_open_a_hit_of_the_query_before(user, qtbot, opened):
    user.open(WARS)
    user.type("war")
    user.session.set_query("roses")
    qtbot.keyClick(user.search.hit_list, Qt.Key.Key_Return)
    user.settle()
    assert opened == []
