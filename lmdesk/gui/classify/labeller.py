"""Keeps the suggestions up to date with the labels, and changes labels so that it can be undone."""

import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from lmdesk.app import classify, user_data
from lmdesk.app.classify import FileOrder, Labelling
from lmdesk.gui.session.session import Session
from lmdesk.reporting import Reporter

Answer = TypeVar("Answer")

# Storing more labels than this would hold up the window.
_STORED_AT_ONCE = 2000
# A progress bar that flashed up after every label would only distract.
_QUIET_SECONDS = 0.5


class LabelChange(NamedTuple):
    before: dict[str, str | None]
    after: dict[str, str | None]


class Labeller(QObject):
    """The tab's labelling, kept up to date while it is wanted. ``changed`` also follows a stop.

    From a change of labels until the suggestions show it, it ``is_changing`` and takes no other,
    so that a hasty key never lands on a file that the user has yet to see.
    """

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.job, self._writing = session.tasks.new_job(), session.tasks.new_request()
        self.labelling: Labelling | None = None
        self.is_changing = self.is_stopped = False
        self._order = FileOrder.LEAST_CERTAIN
        self._is_wanted, self._is_outdated = False, True
        self._history: list[LabelChange] = []
        self.job.failed.connect(self.stop)
        self._writing.failed.connect(self.refresh)
        session.folders.changed.connect(self._start_anew)
        for signal in (
            session.indexing.documents_changed,
            session.user_data_changed,
            session.query_changed,
        ):
            signal.connect(self.refresh)

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def set_wanted(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        if is_wanted:
            # The command line may have saved labels meanwhile.
            self.refresh()

    def set_order(self, order: FileOrder) -> None:
        self._order = order
        self.refresh()

    def refresh(self) -> None:
        """Work under way is let finish, or a folder that keeps changing would never be shown."""
        self._is_outdated = True
        workspace, query = self._session.workspace, self._session.query
        if workspace is not None and self._is_wanted and not self.job.is_busy:
            self._is_outdated = self.is_stopped = False
            all_words = self._session.preferences.all_words
            work = partial(
                classify.labelling_of, workspace, self._order, query, all_words, self.labelling
            )
            self.job.start(quiet_at_first(work), self._show)

    def stop(self) -> None:
        """On failure or Cancel. What is shown may be behind the labels, so it goes."""
        self.job.cancel()
        self.labelling, self.is_changing, self.is_stopped = None, False, True
        self.changed.emit()

    def set_labels(self, labels: Mapping[str, str | None]) -> bool:
        """``None`` takes a label away. Says whether anything is changing for it."""
        if self.labelling is None or self.is_changing:
            return False
        own = self.labelling.labels
        after = {id_: label for id_, label in labels.items() if own.get(id_) != label}
        if after:
            change = LabelChange({id_: own.get(id_) for id_ in after}, after)
            self._store(after, partial(self._history.append, change))
        return self.is_changing

    def undo(self) -> list[str]:
        """Gives the ids whose labels go back. One that has since changed otherwise is left."""
        if self.labelling is None or self.is_changing or not self._history:
            return []
        own, (before, after) = self.labelling.labels, self._history[-1]
        restored = {id_: label for id_, label in before.items() if own.get(id_) == after[id_]}
        self._store(restored, self._history.pop)
        return list(restored)

    def _store(self, labels: Mapping[str, str | None], then: Callable[[], object]) -> None:
        session = self._session
        if (workspace := session.workspace) is None:
            return
        write = partial(user_data.set_labels, workspace, labels)

        def write_and_note() -> None:
            write()
            self.is_changing = True
            then()

        if len(labels) <= _STORED_AT_ONCE:
            session.change_user_data(write_and_note)
        else:
            self.is_changing = True
            self._writing.ask(write, lambda _: session.change_user_data(then))

    def _show(self, labelling: Labelling) -> None:
        self.labelling = labelling
        self.is_changing &= self._is_outdated or self._writing.is_busy
        self.changed.emit()
        if self._is_outdated:
            self.refresh()

    def _start_anew(self) -> None:
        self.labelling, self.is_changing, self.is_stopped = None, False, False
        self._history.clear()
        self.changed.emit()
        self.refresh()


def quiet_at_first(work: Callable[[Reporter], Answer]) -> Callable[[Reporter], Answer]:
    def run(report: Reporter) -> Answer:
        heard_from = time.monotonic() + _QUIET_SECONDS
        return work(lambda *news: report(*news) if time.monotonic() > heard_from else None)

    return run
