"""The Classify tab: its two pages, and the commands that bring labels in and take them out."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QMenu,
    QMessageBox,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
)

from lmdesk.display import counted
from lmdesk.gui.classify import exports, requests
from lmdesk.gui.classify.accuracy_page import AccuracyPage
from lmdesk.gui.classify.files_page import FilesPage
from lmdesk.gui.classify.offer_dialog import OfferDialog
from lmdesk.gui.classify.sorter import Sorter
from lmdesk.gui.session import Session
from lmdesk.gui.view import View
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.text import ElidedLabel, em, hinted, named

_LABEL_FILES = "Label files (*.csv *.tsv *.txt);;All files (*)"


class ClassifyTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._offer = session, session.new_request()
        self.sorter = sorter = Sorter(session, self)
        self.page, self.accuracy = FilesPage(session, sorter), AccuracyPage(session, sorter)
        self.switch = named(QTabBar(drawBase=False), "Page")
        self.standing = ElidedLabel()
        self.sorting_bar, self.measuring_bar = JobBar(sorter.job), JobBar(self.accuracy.job)
        self.menu = QMenu(self)
        self._fill_menu()
        self._lay_out()
        self._wants_focus = False
        self.page.use_subfolders.clicked.connect(self.use_subfolders)
        self.page.import_file.clicked.connect(self.import_file)
        self.sorting_bar.cancel.clicked.connect(sorter.stop)
        self.measuring_bar.cancel.clicked.connect(self.accuracy.stop)
        sorter.changed.connect(self._show_standing)
        session.query_changed.connect(self._leave_focus)
        self._show_standing()

    def _fill_menu(self) -> None:
        self.undo = self._add("&Undo labelling", self.page.undo)
        self.undo.setShortcuts(QKeySequence.StandardKey.Undo)
        self._add("&Open the selected file", self.page.open_current).setShortcut("Ctrl+Return")
        self.menu.addSeparator()
        self._add("Use &subfolders as labels…", self.use_subfolders)
        self._add("&Import labels…", self.import_file)
        self.export = export = ExportMenu(self)
        export.failed.connect(self._session.problem)
        sorter, accuracy = self.sorter, self.accuracy
        export.offer_csv(
            "Labels", lambda: (sorter.sorting and sorter.sorting.labels) or None, exports.label_rows
        )
        export.offer_csv(
            "Suggestions",
            lambda: sorter.sorting.classifier if sorter.sorting else None,
            exports.suggestion_rows,
        )
        export.offer_csv("Accuracy", lambda: accuracy.validation, exports.measure_rows)
        export.offer_csv("Confusion matrix", lambda: accuracy.validation, exports.confusion_rows)
        self.menu.addMenu(export)
        self.menu.addSeparator()
        self.remove_all = self._add("&Remove all labels…", self._confirm_removal)

    def _add(self, text: str, act: Callable[[], object]) -> QAction:
        action = new_action(self, text, act)
        self.menu.addAction(action)
        return action

    def _lay_out(self) -> None:
        pages = QStackedWidget()
        for title, page in (("Label files", self.page), ("Accuracy", self.accuracy)):
            self.switch.addTab(title)
            pages.addWidget(page)
        self.switch.currentChanged.connect(pages.setCurrentIndex)
        button = hinted(QPushButton("Labels"), "Undo, import and export")
        button.setMenu(self.menu)
        top = QHBoxLayout()
        top.addWidget(self.switch)
        top.addSpacing(em(self, 0.5))
        top.addWidget(self.standing, 1)
        for widget in (self.sorting_bar, self.measuring_bar, button):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(pages, 1)

    def menu_actions(self) -> list[QAction]:
        return self.menu.actions()

    def focus_hits(self) -> None:
        self.page.files.setFocus()

    def open_current(self) -> None:
        self.page.open_current()

    def showEvent(self, event: QShowEvent) -> None:
        self._wants_focus = not event.spontaneous()
        self.sorter.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.sorter.set_wanted(False)

    def use_subfolders(self) -> None:
        if (index := self._session.index) is not None:
            self._offer.ask(partial(requests.offer_subfolders, index), self._show_offer)

    def import_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Import labels", str(Path.home()), _LABEL_FILES)
        if path and (index := self._session.index) is not None:
            self._offer.ask(partial(requests.offer_file, index, path), self._show_offer)

    def _show_offer(self, offer: requests.Offer) -> None:
        dialog = OfferDialog(offer, self)
        dialog.agreed.connect(self._store_offered)
        self._session.folder_changed.connect(dialog.reject)
        dialog.open()

    def _store_offered(self, labels: dict[str, str]) -> None:
        if self.sorter.sorting is None or self.sorter.is_changing:
            self._session.problem.emit("No label was stored; try again when the files are listed.")
        else:
            self._wants_focus = self.sorter.set_labels(labels)

    def _confirm_removal(self) -> None:
        if (sorting := self.sorter.sorting) is None:
            return
        question = (
            f"Remove the labels of {counted(len(sorting.labels), 'file')}? The files are not "
            "touched, and you can undo this until you close the folder."
        )
        answers = QMessageBox.StandardButton
        answer = QMessageBox.question(
            self, "Remove all labels", question, answers.Yes | answers.Cancel, answers.Cancel
        )
        if answer == answers.Yes:
            self.sorter.set_labels(dict.fromkeys(sorting.labels))

    def _leave_focus(self) -> None:
        """Whoever is typing in the search box is left to it."""
        self._wants_focus = False

    def _show_standing(self) -> None:
        sorting = self.sorter.sorting
        self.undo.setEnabled(sorting is not None and self.sorter.can_undo)
        self.remove_all.setEnabled(sorting is not None and bool(sorting.labels))
        if sorting is None:
            self.standing.set_text("")
            return
        parts = [
            f"{len(sorting.examples):,} labelled",
            f"{len(sorting.examples.unlabelled):,} to go",
        ]
        if sorting.query:
            parts.append(f"listing the {len(sorting.listed):,} that match “{sorting.query}”")
        self.standing.set_text(" · ".join(parts))
        if self._wants_focus and self.page.isVisible():
            self.page.take_focus()
        self._wants_focus = False
