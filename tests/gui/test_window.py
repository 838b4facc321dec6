import json
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QObject, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QColor, QDropEvent, QPalette
from PySide6.QtWidgets import QApplication, QSplitter

from lmdesk.app import indexing, search
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.bundle_environment import outside_environment
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.startup.crash_dialog import CrashDialog
from lmdesk.gui.state.preferences import Preferences
from lmdesk.gui.widgets.model_list import ModelList
from lmdesk.indexing import planning
from tests.folders import WARS, write_files


def test_the_sample_opens_with_suggestions(user):
    assert user.window.welcome.isVisible()
    user.window.welcome.sample.click()
    user.settle()
    assert user.window.status_bar.summary.text() == "30 documents · up to date"
    user.search.placeholder.suggestions[0].click()
    user.settle()
    assert user.window.search_box.text() == "deadliest war"
    assert len(user.ids) > 5


def test_a_dropped_folder_opens(user, folder):
    write_files(folder, WARS)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(folder))])
    drop = QDropEvent(
        QPointF(9, 9),
        Qt.DropAction.CopyAction,
        data,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    user.window.dropEvent(drop)
    user.settle()
    assert user.session.indexing.status.documents == 4


def test_a_missing_folder_gets_one_line(user, tmp_path):
    user.window.open_folder(str(tmp_path / "nowhere"))
    assert user.window.welcome.isVisible()
    assert "does not exist" in user.window.banner.label.text()


def test_folders_model_and_layout_are_remembered(user, folder):
    user.open(WARS)
    user.type("war")
    user.search.picker.select("dirichlet")
    user.search.picker.controls["mu"].slider.setValue(0)
    splitter = user.search.findChild(QSplitter)
    splitter.moveSplitter(splitter.sizes()[0] - 20, 1)
    sizes = splitter.sizes()
    user.start()
    assert str(user.search.picker.spec) == "dirichlet:mu=1"
    assert user.session.preferences.recent == [str(folder)]
    user.window.menus.folder.aboutToShow.emit()
    user.window.menus.recent.actions()[0].trigger()
    user.type("war")
    left, right = user.search.findChild(QSplitter).sizes()
    assert left / right == pytest.approx(sizes[0] / sizes[1], abs=0.02)


def test_damaged_preferences_lose_only_what_is_damaged(home):
    stored = {
        "model": "gone:x=1",
        "recent": ["/kept"],
        "compared": [3],
        "log_base": "7",
        "later": 1,
    }
    (home / "window.json").write_text(json.dumps(stored))
    preferences = Preferences.load()
    preferences.check_ranking()
    compared = ["dirichlet", "jm", "absolute"]
    assert preferences == Preferences(["/kept"], "", compared, log_base="e")
    preferences.save()
    assert json.loads((home / "window.json").read_text())["later"] == 1


def test_indexing_can_be_searched_cancelled_and_resumed(user, folder, monkeypatch):
    monkeypatch.setattr(planning, "_LARGEST_BATCH", 1)
    real_update, paused = indexing._run, []

    def pausing_update(workspace, request):
        def pause(news):
            request.progress(news)
            if news.searchable == 2 and not paused:
                paused.append(request.cancel.wait(30))

        return real_update(workspace, replace(request, progress=pause))

    monkeypatch.setattr(indexing, "_run", pausing_update)
    write_files(folder, {f"{at}.txt": f"word {at}" for at in range(5)})
    user.window.open_folder(str(folder))
    bar = user.window.status_bar
    user.window.search_box.setText("word")
    user.wait(lambda: len(user.ids) == 2 and "2 of 5 files" in bar.indexing.activity.text())
    bar.indexing.cancel.click()
    user.settle()
    assert (user.session.indexing.freshness, len(user.ids)) == (Freshness.PAUSED, 2)
    bar.resume.click()
    user.settle()
    assert (user.session.indexing.freshness, len(user.ids)) == (Freshness.CURRENT, 5)


def test_a_stale_answer_is_never_delivered(qtbot):
    owner, answers, started, release = QObject(), [], threading.Event(), threading.Event()
    latest = LatestRequest(owner)
    latest.ask(lambda: started.set() or release.wait(30), answers.append)
    started.wait(30)
    latest.ask(lambda: "overtaken", answers.append)
    latest.ask(lambda: "newest", answers.append)
    release.set()
    qtbot.waitUntil(lambda: not latest.is_busy)
    latest.stop()
    assert answers == ["newest"]


def test_an_unexpected_error_is_logged_and_shown(user, home, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    dialog = CrashDialog(user.window)
    dialog.catch_unexpected_errors()
    user.open(WARS)
    monkeypatch.setattr(search, "finish_word", lambda *_: 1 / 0)
    user.type("war")
    user.wait(dialog.isVisible)
    log = home / "logs" / "lmdesk.log"
    assert str(log) in dialog.text()
    assert "ZeroDivisionError" in log.read_text()


def test_a_bundles_libraries_do_not_reach_the_viewer(monkeypatch):
    monkeypatch.setattr(sys, "_MEIPASS", "/bundle", raising=False)
    monkeypatch.setenv("LD_LIBRARY_PATH", "/bundle:/mine")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "/mine")
    monkeypatch.setenv("QT_PLUGIN_PATH", "/bundle/plugins")
    environment = outside_environment()
    assert environment["LD_LIBRARY_PATH"] == "/mine"
    assert not any("/bundle" in value for value in environment.values())


def test_a_tabs_key_leaves_the_focus_in_the_search_box(user):
    user.open({"a.txt": "war"})
    user.type("war")
    user.search.hit_list.setFocus()
    next(one for one in user.window.findChildren(QAction) if one.text() == "&2 Compare").trigger()
    assert user.window.focusWidget() is user.window.search_box


def test_widgets_with_a_style_sheet_follow_a_change_of_theme(user):
    user.open({"a.txt": "war"})
    styled = [user.window.findChild(ModelList), user.window.welcome.sample]
    light = QApplication.palette()
    try:
        QApplication.setPalette(QPalette(QColor("#323232")))
        QApplication.processEvents()
        user.settle()
        assert [one.palette().button().color().name() for one in styled] == ["#323232"] * 2
    finally:
        QApplication.setPalette(light)
