"""Runs inside a window's own process, and prints what it sees as lines of JSON.

python -m tests.benchmarks.window_probes empty | start FOLDER | typing FOLDER | indexing FOLDER
"""

import os
import sys
import time


def say(**values):
    import json

    print(json.dumps(values), flush=True)


def after_paint(widget, then):
    """Calls ``then`` each time that the widget has been painted."""
    from PySide6.QtCore import QEvent, QObject, QTimer

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                QTimer.singleShot(0, then)
            return False

    widget.installEventFilter(Watcher(widget))


def empty():
    from PySide6.QtWidgets import QApplication, QMainWindow

    application, window = QApplication([]), QMainWindow()
    window.resize(1024, 640)
    after_paint(window, lambda: (say(shown=time.time()), os._exit(0)))
    window.show()
    application.exec()


def in_the_real_program(probe, folder):
    from lmdesk import __main__ as program

    open_window = program._open_window

    def open_with_the_probe(folder):
        from lmdesk.gui.startup.launch import _load_qt

        # In the program's own order, which matters to its start.
        _load_qt()
        from lmdesk.gui.frame.main_window import MainWindow

        show = MainWindow.show
        MainWindow.show = lambda window: (probe(window), show(window))
        return open_window(folder)

    sys.argv[1:], program._open_window = [folder], open_with_the_probe
    program.main()


def start(window):
    """A query is typed as soon as the search box is painted.

    The window is able to search when the Search tab has been painted with the folder open.
    """
    times = {}

    def on_box():
        if not times:
            times["shown"] = time.time()
            window.search_box.setText("memory barrier")

    def on_tab():
        if window.session.workspace is not None:
            times.setdefault("able", time.time())

    def on_hits():
        if window.search_tab.page is not None:
            on_tab()
            say(**times, hits=time.time())
            os._exit(0)

    def on_view(*_):
        after_paint(window.search_tab, on_tab)
        after_paint(window.search_tab.hit_list.viewport(), on_hits)

    after_paint(window.search_box, on_box)
    window.tabs.view_shown.connect(on_view)


def when_idle(session, then):
    from PySide6.QtCore import QTimer

    is_idle = (
        session.indexing.status is not None
        and session.indexing.freshness.name == "CURRENT"
        and not session.is_busy
    )
    QTimer.singleShot(10, then if is_idle else lambda: when_idle(session, then))


def typing(window):
    """From the end of the typing delay, when the query is handed over, to painted hits."""
    import json

    session, tab = window.session, window.search_tab
    waiting, asked = json.load(sys.stdin), {}

    def ask():
        if not waiting:
            os._exit(0)
        kind, query = waiting.pop()
        asked.update(kind=kind, query=query, at=time.perf_counter())
        session.set_query(query)

    def on_paint():
        if asked and tab.page is not None and tab.page.wanted.typed == asked["query"]:
            say(kind=asked["kind"], query=asked["query"], seconds=time.perf_counter() - asked["at"])
            asked.clear()
            when_idle(session, ask)

    def begin():
        for widget in (tab.hit_list.viewport(), tab.placeholder.title):
            after_paint(widget, on_paint)
        ask()

    when_idle(session, begin)


def indexing(window):
    """The gaps between the ticks of a 1 ms timer, from the first file found to the end.

    The queries that are given are typed meanwhile, over and over, at eight keys a second.
    """
    import json
    from itertools import cycle

    from PySide6.QtCore import Qt, QTimer

    gaps, last = [], []
    timer = QTimer(window, interval=1, timerType=Qt.TimerType.PreciseTimer)

    def tick():
        now = time.perf_counter()
        gaps.extend(now - before for before in last)
        last[:] = [now]

    def end():
        say(gaps=sorted(gaps)[-5:], over_16_ms=sum(gap > 0.016 for gap in gaps), seconds=sum(gaps))
        os._exit(0)

    keys = cycle([key for query in json.load(sys.stdin) for key in [*query, None]])
    typist = QTimer(window, interval=125)

    def press():
        if window.session.indexing.freshness.name == "INDEXING" and (key := next(keys, None)):
            window.search_box.insert(key)
        else:
            window.search_box.clear()

    typist.timeout.connect(press)
    typist.start()
    timer.timeout.connect(tick)
    window.session.indexing.progressed.connect(lambda _: timer.isActive() or timer.start())
    when_idle(window.session, end)


if __name__ == "__main__":
    if sys.argv[1] == "empty":
        empty()
    in_the_real_program(globals()[sys.argv[1]], sys.argv[2])
