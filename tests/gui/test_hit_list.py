import csv
import json
import os
import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog

from lmdesk.query.similar import like_query
from tests.folders import WARS, ids, write_files
from tests.gui.menus import choose, entries

FILES = {
    "b.txt": "war war war",
    "old/a.md": "war and peace and much else besides",
    "old/deep/c.txt": "war war and a truce",
    "new/copy of b.txt": "war war war",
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
    assert "hides every hit" in user.search.hint.text()
    choose(user, menu, "Clear the filters")
    assert user.ids == ["old/a.md"]


def test_sorting_and_folding(user, menu, opened, folder):
    assert user.search.count.full_text == "4 hits, 1 copy folded"
    (copy,) = user.search.page.listed[0].copies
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
    as_csv = list(csv.DictReader(out.read_text("utf-8-sig").splitlines()))
    choose(user, menu, "Export the hits", "As JSON…")
    for rows in (as_csv, json.loads(out.read_bytes())["hits"]):
        assert [(row["id"], float(row["score"])) for row in rows] == [
            (hit.id, hit.score) for hit in expected
        ]
    choose(user, menu, "Copy the path")
    assert QApplication.clipboard().text() == str(folder / user.ids[0])
    dragged = user.search.hit_list.dragged()
    assert [url.toLocalFile() for url in dragged.urls()] == [(folder / user.ids[0]).as_posix()]


def test_marks_feed_a_model_whose_added_words_can_be_struck(user, qtbot):
    user.open(WARS)
    user.type("deadliest")
    press(user, qtbot, user.ids.index("plague.txt"), Qt.Key.Key_R)
    press(user, qtbot, user.ids.index("long.txt"), Qt.Key.Key_N)
    judgments, strip = user.index.user.judgments, user.search.feedback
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
