"""Runs inside a window's own process, and prints what it sees as lines of JSON.

python -m tests.benchmarks.window_probes empty | start FOLDER | typing FOLDER | indexing FOLDER
                                         | first_use FOLDER | saving FOLDER
"""

import os
import sys
import time

SAVED, IDLE_SECONDS = "saved by the benchmark.txt", 5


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
        if asked and tab.page is not None and tab.page.request.typed == asked["query"]:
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
        over = sum(gap > 0.016 for gap in gaps)
        say(gaps=sorted(gaps)[-5:], over_16_ms=over, seconds=sum(gaps), used=processor_seconds())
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


def processor_seconds():
    """Of this process and of the workers that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def in_steps(window, steps):
    """Runs a generator in the event loop. It yields conditions to wait for, or seconds."""
    from PySide6.QtCore import QTimer

    def go_on(awaited=None):
        if callable(awaited) and not awaited():
            QTimer.singleShot(20, lambda: go_on(awaited))
        elif callable(awaited := next(steps, None)):
            go_on(awaited)
        elif awaited is None:
            os._exit(0)
        else:
            QTimer.singleShot(int(1000 * awaited), go_on)

    QTimer.singleShot(0, go_on)


def settled(window):
    """Steps until nothing has been going on for a second, which is past every typing delay."""
    session = window.session

    def is_idle():
        indexing = session.indexing
        return indexing.status and indexing.freshness.name == "CURRENT" and not session.is_busy

    while True:
        yield is_idle
        yield 1
        if is_idle():
            return


def first_use(window):
    """Queries are typed, and the tables that their suggestions ask for are built."""
    import json

    def steps():
        yield from settled(window)
        for query in json.load(sys.stdin):
            window.search_box.clear()
            window.search_box.insert(query)
            yield from settled(window)

    in_steps(window, steps())


def saving(window):
    """A file is saved again and again, with a query on show; then the next query is typed."""
    import json
    from pathlib import Path

    def steps():
        queries = json.load(sys.stdin)
        window.search_box.insert(queries.pop())
        yield from settled(window)
        for at, query in enumerate(queries):
            before = processor_seconds()
            Path(sys.argv[1], SAVED).write_text(f"{query} {at}\n" * 500)
            yield 1
            window.search_box.setText(query)
            yield from settled(window)
            say(save=processor_seconds() - before)
        before = processor_seconds()
        yield IDLE_SECONDS
        say(idle=(processor_seconds() - before) / IDLE_SECONDS)

    in_steps(window, steps())


if __name__ == "__main__":
    if sys.argv[1] == "empty":
        empty()
    in_the_real_program(globals()[sys.argv[1]], sys.argv[2])
