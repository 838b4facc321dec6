import os
import subprocess
import sys
from contextlib import closing

import pytest
from PySide6.QtCore import Qt

from lmdesk import Index
from lmdesk.gui.frame.main_window import MainWindow
from lmdesk.gui.startup.engine_loader import EngineLoader
from lmdesk.gui.startup.single_instance import LaunchListener
from lmdesk.gui.state.preferences import Preferences
from tests.folders import write_files

FILES = {"heron.txt": "a grey heron", "owl.txt": "a grey owl"}
FIRST_STAGE = """
import sys
import lmdesk.__main__, lmdesk.cli.main, lmdesk.gui.startup.application
from lmdesk.cli.arguments import parse_arguments
from lmdesk.gui.frame.main_window import MainWindow
from lmdesk.gui.state.preferences import Preferences
from PySide6.QtWidgets import QApplication

application = QApplication([])
window = MainWindow(Preferences(layout={"tab": "Compare"}), frame_only=True)
window.expect_folder(parse_arguments(["."]).folder)
window.show()
window.search_box.insert("heron")
window.search_box.submit()
window.tabs.setCurrentIndex(2)
window.grab()
print("numpy" in sys.modules)
import lmdesk.app.workspace
print("numpy" in sys.modules)
"""
UP_TO_THE_HITS = """
import sys
import lmdesk.__main__, lmdesk.cli.main, lmdesk.gui.startup.application
from lmdesk.gui.frame.main_window import MainWindow
from lmdesk.gui.startup.engine_loader import EngineLoader
from lmdesk.gui.state.preferences import Preferences
from PySide6.QtWidgets import QApplication

application = QApplication([])
window = MainWindow(Preferences(paused=[sys.argv[1]]), frame_only=True)
window.expect_folder(sys.argv[1])
window.show()
window.search_box.setText("heron")
loader = EngineLoader(window, lambda: print(*sys.modules))
while window.session.workspace is None or window.search_tab.page is None:
    application.processEvents()
print(*sys.modules)
window.close()
"""
NOT_BEFORE_THE_HITS = {
    *("scipy", "numpy.ma", "PIL", "pypdfium2", "lxml", "pyqtgraph", "watchdog", "psutil"),
    *("lmdesk.cli.arguments", "lmdesk.indexing.update", "lmdesk.readers.plain.plain_text"),
    *("lmdesk.app.compare", "lmdesk.gui.frame.about_dialog", "lmdesk.gui.preview.pane"),
    *("lmdesk.ranking.language_models.likelihood", "lmdesk.ranking.learned.learner"),
    *("lmdesk.readers.plain.titles", "lmdesk.indexing.workers.pool"),
    *("lmdesk.gui.frame.welcome", "lmdesk.gui.widgets.parameter_control", "subprocess"),
}


@pytest.fixture
def frame(qtbot, folder):
    write_files(folder, FILES)
    with Index(folder) as index:
        index.update()
    window = MainWindow(Preferences.load(), frame_only=True)
    qtbot.addWidget(window)
    window.expect_folder(str(folder))
    window.show()
    yield window
    window.close()


def found_in(window):
    return [hit.id for hit in window.search_tab.hit_list.hits]


def test_the_frame_takes_typing_without_numpy():
    variables = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    said = subprocess.check_output([sys.executable, "-c", FIRST_STAGE], env=variables, text=True)
    assert said.split() == ["False", "True"]


def test_the_start_loads_what_a_search_needs_and_no_heavy_module_besides(folder):
    write_files(folder, FILES)
    with Index(folder) as index:
        index.update()
    command = [sys.executable, "-c", UP_TO_THE_HITS, str(folder.resolve())]
    variables = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    said = subprocess.check_output(command, env=variables, text=True, timeout=60)
    when_able, with_hits = (set(line.split()) for line in said.splitlines())
    assert with_hits & NOT_BEFORE_THE_HITS == set()
    layers = tuple(f"lmdesk.{one}." for one in ("query", "ranking", "excerpts"))
    assert [one for one in with_hits - when_able if one.startswith(layers)] == []


def test_typing_goes_on_while_the_engine_loads(qtbot, frame, folder):
    assert frame.search_box.isVisible()
    assert frame.folder_button.text() == folder.name
    qtbot.keyClicks(frame.search_box, "grey")
    with qtbot.waitCallback() as completed:
        opening = EngineLoader(frame, completed)
    opening.stop()
    qtbot.waitUntil(lambda: len(found_in(frame)) == 2)
    qtbot.keyClicks(frame.search_box, " -owl")
    assert frame.search_box.text() == "grey -owl"
    qtbot.waitUntil(lambda: found_in(frame) == ["heron.txt"])


def test_an_early_enter_finishes_the_window_and_opens_nothing(qtbot, frame, opened):
    qtbot.keyClicks(frame.search_box, "owl")
    qtbot.keyClick(frame.search_box, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: found_in(frame) == ["owl.txt"])
    assert opened == []


def test_an_early_choice_of_a_missing_folder_leads_to_the_welcome(frame, tmp_path):
    frame.open_folder(str(tmp_path / "gone"))
    frame.complete()
    assert frame.welcome.isVisible()
    assert "gone" in frame.banner.label.text()
    assert frame.windowTitle() == "lmdesk"


@pytest.mark.parametrize("names_a_folder", [True, False])
def test_a_second_launch_hands_over_to_the_running_window(user, folder, names_a_folder):
    write_files(folder, FILES)
    heard = []
    with closing(LaunchListener(user.window)) as listener:
        listener.launched.connect(user.window.come_forward)
        listener.launched.connect(heard.append)
        second = subprocess.Popen(
            [sys.executable, "-m", "lmdesk", *["."] * names_a_folder],
            cwd=folder,
            env=os.environ
            | {"QT_QPA_PLATFORM": "offscreen", "PYTHONPATH": os.pathsep.join(sys.path)},
        )
        try:
            user.wait(lambda: second.poll() is not None)
        finally:
            second.kill()
    assert second.wait() == 0
    assert heard == [str(folder.resolve()) * names_a_folder]
    assert user.window.welcome.isVisible() != names_a_folder
    if names_a_folder:
        user.type("heron")
        assert user.ids == ["heron.txt"]
