"""Updates one index in the background."""

import threading

from PySide6.QtCore import QObject, Qt, Signal

from lmdesk.errors import LmdeskError
from lmdesk.index import Index
from lmdesk.indexing.progress import Progress, UpdateReport


class Indexer(QObject):
    """One run. The thread only scans and commits; worker processes read the files."""

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    _reported = Signal(object)

    def __init__(self, index: Index, rebuild: bool, parent: QObject) -> None:
        super().__init__(parent)
        self._cancel = threading.Event()
        self._abandoned = False
        self._reported.connect(self._relay, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._run, args=(index, rebuild), name="indexer")
        self._thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def abandon(self) -> None:
        """Cancel, wait for the thread, and say no more."""
        self._abandoned = True
        self._cancel.set()
        self._thread.join()
        self.deleteLater()

    def _run(self, index: Index, rebuild: bool) -> None:
        try:
            report = index.update(
                progress=self._reported.emit, cancel=self._cancel, rebuild=rebuild
            )
        except Exception as error:
            self._reported.emit(error)
        else:
            self._reported.emit(report)

    def _relay(self, news: Progress | UpdateReport | Exception) -> None:
        if self._abandoned:
            return
        if isinstance(news, Progress):
            self.progressed.emit(news)
        elif isinstance(news, UpdateReport):
            self.finished.emit(news)
        else:
            self.failed.emit(news)
            if not isinstance(news, LmdeskError):
                raise news
