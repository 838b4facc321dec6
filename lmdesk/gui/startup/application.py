"""The Qt application around the main window."""

import gc
import os
import signal
import sys

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from lmdesk.gui.frame.main_window import MainWindow
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.startup.crash_dialog import CrashDialog
from lmdesk.gui.startup.engine_loader import EngineLoader
from lmdesk.gui.startup.single_instance import LaunchListener, hand_over
from lmdesk.gui.state.preferences import Preferences
from lmdesk.locations import resource
from lmdesk.version import __version__

_GARBAGE_THRESHOLD = 5_000
_COLLECTIONS_BEFORE_A_FULL_ONE = 40
# The window waits this long for a busy thread at each of the many calls that one repaint makes.
_TURN_SECONDS = 0.0002


def run_application(
    folder: str | None, without_display: str, *, in_background: bool = False
) -> int:
    """``without_display`` is the advice to end with if no window can be opened."""
    application = _connect_to_display(without_display)
    if hand_over(folder):
        return 0
    listener = LaunchListener(application)
    application.aboutToQuit.connect(listener.close)
    application.setApplicationName("lmdesk")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("lmdesk")
    _skip_the_fallback_theme()
    application.setWindowIcon(QIcon(str(resource("icons/lmdesk.svg"))))
    # Qt's loop would never hand Ctrl+C to Python. Every commit is whole, so dying is safe.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()
    sys.setswitchinterval(_TURN_SECONDS)
    preferences = Preferences.load()
    window = MainWindow(preferences, frame_only=True)
    listener.launched.connect(window.come_forward)
    CrashDialog(window).catch_unexpected_errors()
    first_folder = folder or next(iter(preferences.recent), None)
    if first_folder:
        window.expect_folder(first_folder)
    # With the tray icon, a closed window is not the end.
    application.setQuitOnLastWindowClosed(False)
    window.ended.connect(lambda: application.exit(0))
    if not in_background:
        window.show()
    elif not window.tray.holds_the_program:
        window.showMinimized()
    loader = EngineLoader(window, lambda: _collect_garbage_only_here(application, window.session))
    status = application.exec()
    loader.stop()
    # The system may end lmdesk while its window is closed.
    window.end()
    return status


def _skip_the_fallback_theme() -> None:
    """With no icon theme, Qt tries each of hicolor's 650 folders before it takes its own icon.

    That theme is where programs put their logos. It has none of the standard icons.
    """
    if QIcon.themeName() == "hicolor":
        QIcon.setThemeSearchPaths([":/icons"])


def _collect_garbage_only_here(application: QApplication, session: Session) -> None:
    """Python collects in whichever thread is allocating, but a widget must die in this one."""
    # What was made while starting stays to the end, and need never be looked at.
    gc.freeze()

    def collect_if_due() -> None:
        young, middle, _ = gc.get_count()
        if young > _GARBAGE_THRESHOLD:
            # An update holds an object for each file, and a full collection would visit them all.
            is_quiet = session.indexing.freshness is not Freshness.INDEXING
            gc.collect(2 if is_quiet and middle >= _COLLECTIONS_BEFORE_A_FULL_ONE else 0)

    application.eventDispatcher().aboutToBlock.connect(collect_if_due)


def _connect_to_display(advice: str) -> QApplication:
    """Qt aborts if it cannot; this turns that into one line."""
    complaints: list[str] = []

    def listen(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
        complaints.append(" ".join(message.split()))
        if kind == QtMsgType.QtFatalMsg:
            line = f"lmdesk: Cannot open a window ({complaints[0]}). {advice}"
            print(line, file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(listen)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    return application
