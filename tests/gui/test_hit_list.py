import csv
import json
import os
import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog

from lmdesk.gui.search.hit_delegate import HitColumn
from lmdesk.query.similar import like_query
from tests.folders import WARS, ids, write_files
from tests.gui.menus import choose, entries
from tests.readers.builders import eml, mbox, zipped

FILES = {
    "b.txt": "war war and war",
    "old/a.md": "war and peace and much else besides",
    "old/deep/c.txt": "war war and a truce",
    "new/copy of b.txt": "war war and war",
}


@pytest.fixture
def menu(user, folder):
    write_files(folder, FILES)
    for seconds, name in enumerate(["old/a.md", "old/deep/c.txt"]):
        os.utime(folder / name, (10**9 - seconds, 10**9 - seconds))
    user.open({})
    user.type("war")
    return user.window.menus.own


def press(user, qtbot, row, key):
    hits = user.search.hit_list
    hits.setFocus()
    user.wait(hits.hasFocus)
    hits.setCurrentIndex(hits.model().index(row, 0))
    qtbot.keyClick(hits, key)
    user.settle()


def test_filters_count_and_narrow_the_hits(user, menu):
    menus = user.search.refinements.menus
    assert list(entries(menus["extension"])) == ["Any type", ".txt\t3", ".md\t1"]
    choose(user, menu, "Date", "Older than a year")
    assert sorted(user.ids) == ["old/a.md", "old/deep/c.txt"]
    choose(user, menu, "Subfolder", "old/")
    choose(user, menu, "Subfolder", "    deep/")
    assert (user.ids, user.search.count.full_text) == (["old/deep/c.txt"], "1 of 4 hits")
    user.type("peace")
    assert "hides every hit" in user.search.hits.hint.text()
    choose(user, menu, "Clear the filters")
    assert user.ids == ["old/a.md"]


def test_sorting_and_folding(user, menu, opened, folder):
    assert user.search.count.full_text == "4 hits, 1 copy folded"
    ((copy,),) = (one.copies for one in user.search.page.listed if one.copies)
    choose(user, user.search.hit_actions.menu(), "Open a copy", copy)
    assert opened == [folder / copy]
    choose(user, menu, "Fold identical files")
    choose(user, menu, "Sort", "By name")
    assert user.ids == ["old/a.md", "b.txt", "old/deep/c.txt", "new/copy of b.txt"]
    choose(user, menu, "Sort", "Newest first")
    assert user.ids[2:] == ["old/a.md", "old/deep/c.txt"]


def test_hits_leave_by_export_clipboard_and_drag(user, menu, monkeypatch, tmp_path, folder):
    choose(user, menu, "Type", ".txt")
    expected = [hit for hit in user.index.search("war").hits if hit.id.endswith(".txt")]
    out = tmp_path / "out"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(out), ""))
    choose(user, menu, "Export the hits", "As CSV…")
    as_csv = list(csv.DictReader(out.with_suffix(".csv").read_text("utf-8-sig").splitlines()))
    choose(user, menu, "Export the hits", "As JSON…")
    for rows in (as_csv, json.loads(out.with_suffix(".json").read_bytes())["hits"]):
        assert [(row["id"], float(row["score"])) for row in rows] == [
            (hit.id, hit.score) for hit in expected
        ]
    choose(user, menu, "Copy")
    copied = QApplication.clipboard().mimeData()
    assert copied.text() == str(folder / user.ids[0])
    assert [url.toLocalFile() for url in copied.urls()] == [(folder / user.ids[0]).as_posix()]


def test_an_empty_query_lists_the_recent_files_and_can_be_filtered(user, menu):
    user.type("")
    assert user.ids[1:] == ["old/a.md", "old/deep/c.txt"]
    assert user.search.count.full_text == "Recent files"
    assert user.search.invitation.isVisible()
    choose(user, menu, "Subfolder", "old/")
    choose(user, menu, "Type", ".txt")
    assert (user.ids, user.search.count.full_text) == (["old/deep/c.txt"], "Recent files: 1 of 4")
    user.window.search_box.hits_wanted.emit()
    user.settle()
    assert user.search.details.preview.text_view.text.toPlainText() == FILES["old/deep/c.txt"]
    assert not user.search.details.explanation.isVisible()
    assert not user.search.hit_actions.relevant.isEnabled()


def test_a_heading_sorts_the_table_and_a_second_click_turns_it_round(user, menu, qtbot):
    choose(user, menu, "Hits as a table, or a list")
    header = user.search.hit_list.horizontalHeader()

    def sizes_after_click():
        middle = QPoint(header.sectionPosition(HitColumn.SIZE) + 20, 5)
        qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=middle)
        user.settle()
        return [hit.size for hit in user.search.hit_list.hits], header.sortIndicatorOrder()

    assert sizes_after_click() == ([35, 19, 15], Qt.SortOrder.DescendingOrder)
    assert sizes_after_click() == ([15, 19, 35], Qt.SortOrder.AscendingOrder)
    user.start()
    assert not user.search.hit_list.horizontalHeader().isHidden()


def test_a_hit_has_its_name_and_folder_with_the_matches_highlighted(user):
    files = {
        "Walrus trip/WalrusNotes.md": "# Tusks\n\nA walrus.",
        "top.txt": "one walrus",
        "old/a.zip": zipped({"in/deep.txt": "a walrus"}),
        "inbox.mbox": mbox(eml("a walrus", "Hello"), eml("a seal", "Again")),
    }
    user.open(files)
    user.type("walrus")
    rows = {one.name.text: one for one in user.search.page.listed}
    assert {name: (one.folder.text, one.extension) for name, one in rows.items()} == {
        "WalrusNotes.md": ("Walrus trip", "md"),
        "top.txt": ("folder", "txt"),
        "deep.txt": ("old/a.zip/in", "txt"),
        "Hello": ("inbox.mbox", "mail"),
    }
    notes = rows["WalrusNotes.md"]
    assert [one[:2] for one in (*notes.name.highlights, *notes.folder.highlights)] == [(0, 6)] * 2
    assert (notes.title.text, rows["deep.txt"].title.text) == ("Tusks", "")


def test_marks_feed_a_model_whose_added_words_can_be_struck(user, qtbot):
    user.open(WARS)
    user.type("deadliest")
    press(user, qtbot, user.ids.index("plague.txt"), Qt.Key.Key_R)
    press(user, qtbot, user.ids.index("long.txt"), Qt.Key.Key_N)
    judgments, strip = user.index.user.judgments, user.search.notice
    assert judgments("deadliest") == {"plague.txt": 1, "long.txt": 0}
    press(user, qtbot, user.ids.index("long.txt"), Qt.Key.Key_N)
    assert judgments("deadliest") == {"plague.txt": 1}

    def follow(link):
        assert f'href="{link}"' in strip.text()
        strip.linkActivated.emit(link)
        user.settle()
        return re.findall(r"(\w+)&nbsp;<", strip.text())

    added = follow("feedback")
    assert "trade" in added
    assert "trade" not in follow(str(added.index("trade")))
    assert follow("restore") == added


def test_ranking_with_marks_is_for_that_query_alone_and_keeps_names(user, qtbot):
    user.open(WARS | {"deadliest.txt": "nothing to see", "deadliest/a.txt": "nor here"})
    user.type("deadliest")
    press(user, qtbot, user.ids.index("plague.txt"), Qt.Key.Key_R)
    user.search.notice.linkActivated.emit("feedback")
    user.settle()
    assert user.search.page.added_terms
    assert {"deadliest.txt", "deadliest/a.txt"} <= set(user.ids)
    colours = user.search.hit_list.delegate.colours
    typed, added = (colours.format(term).background().color() for term in colours.terms[:2])
    assert added.alphaF() < typed.alphaF() / 2
    user.type("war")
    assert (user.search.page.results.model, user.session.preferences.model) == ("auto", "")


def test_the_cosine_with_a_file_is_for_that_query_alone(user, menu):
    choose(user, menu, "Cosine with this file")
    assert user.search.page.results.model == "tfidf:whole=true"
    user.type("war")
    assert user.search.page.results.model == "auto"


def test_more_like_this(user, qtbot):
    user.open(WARS)
    user.type("plague")
    press(user, qtbot, 0, Qt.Key.Key_M)
    assert user.window.search_box.text() == like_query("plague.txt")
    assert user.ids[0] == "long.txt"


def test_an_offer_after_no_hits_has_as_many_as_it_says(user):
    user.open(WARS)
    user.type('"war deadliest"')
    offer = user.search.placeholder.suggestions[0]
    label = offer.text()
    offer.click()
    user.settle()
    assert user.ids
    assert re.search(rf"\({len(user.ids)} hits?\)", label)


def test_saved_searches_and_history(user, opened):
    user.open(WARS)
    user.search.picker.select("bm25")
    user.type("war")
    user.search.hit_list.open_current()
    choose(user, user.window.menus.searches, "Save this search…")
    dialog = user.window.findChild(QInputDialog)
    dialog.setTextValue("Battles")
    dialog.accept()
    user.search.picker.select("jm")
    user.type("roses")
    searches = user.window.menus.searches
    assert "war" in entries(searches)
    choose(user, searches, "Battles")
    assert user.search.page.results.model == "bm25"
    assert user.ids == ids(user.index.search("war", "bm25"))
    choose(user, searches, "Clear the history")
    choose(user, searches, "Keep a history")
    user.search.hit_list.open_current()
    choose(user, searches, "Delete a saved search", "Battles")
    assert not {"war", "Battles"} & set(entries(searches))
