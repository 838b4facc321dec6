"""The Classify tab: its two pages, and the commands that bring labels in and take them out."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
)

from lmdesk.app import classify
from lmdesk.display import counted
from lmdesk.gui.classify import exports
from lmdesk.gui.classify.accuracy_page import AccuracyPage
from lmdesk.gui.classify.files_page import FilesPage
from lmdesk.gui.classify.labeller import Labeller
from lmdesk.gui.classify.offer_dialog import OfferDialog
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.message_box import confirm
from lmdesk.gui.widgets.text import ElidedLabel, em, hinted, named
from lmdesk.gui.widgets.view import View

_LABEL_FILES = "Label files (*.csv *.tsv *.txt);;All files (*)"


class ClassifyTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._offer = session, session.tasks.new_request()
        self.labeller = labeller = Labeller(session, self)
        self.page, self.accuracy = FilesPage(session, labeller), AccuracyPage(session, labeller)
        self.switch = named(QTabBar(drawBase=False), "Page")
        self.tally = ElidedLabel()
        self.labelling_bar, self.measuring_bar = JobBar(labeller.job), JobBar(self.accuracy.job)
        self.menu = QMenu(self)
        self._fill_menu()
        self._lay_out()
        self._wants_focus = False
        self.page.use_subfolders.clicked.connect(self.use_subfolders)
        self.page.import_file.clicked.connect(self.import_file)
        self.labelling_bar.cancel.clicked.connect(labeller.stop)
        self.measuring_bar.cancel.clicked.connect(self.accuracy.stop)
        labeller.changed.connect(self._show_tally)
        session.query_changed.connect(self._leave_focus)
        self._show_tally()

    def _fill_menu(self) -> None:
        self.undo = self._add("&Undo labelling", self.page.undo)
        self.undo.setShortcuts(QKeySequence.StandardKey.Undo)
        self._add("&Open the selected file", self.page.open_current).setShortcut("Ctrl+Return")
        self.menu.addSeparator()
        self._add("Use &subfolders as labels…", self.use_subfolders)
        self._add("&Import labels…", self.import_file)
        self.export = export = ExportMenu(self)
        export.failed.connect(self._session.problem)
        labeller, accuracy = self.labeller, self.accuracy
        export.offer_csv(
            "Labels",
            lambda: (labeller.labelling and labeller.labelling.labels) or None,
            exports.label_rows,
        )
        export.offer_csv(
            "Suggestions",
            lambda: labeller.labelling.classifier if labeller.labelling else None,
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
        top.addWidget(self.tally, 1)
        for widget in (self.labelling_bar, self.measuring_bar, button):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(pages, 1)

    def menu_actions(self) -> list[QAction]:
        return self.menu.actions()

    def uses_query(self) -> bool:
        return self.switch.currentIndex() == 0

    def focus_hits(self) -> None:
        self.page.files.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._wants_focus = not event.spontaneous()
        self.labeller.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.labeller.set_wanted(False)

    def use_subfolders(self) -> None:
        if (workspace := self._session.workspace) is not None:
            self._offer.ask(partial(classify.offer_subfolders, workspace), self._show_offer)

    def import_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Import labels", str(Path.home()), _LABEL_FILES)
        if path and (workspace := self._session.workspace) is not None:
            self._offer.ask(partial(classify.offer_file, workspace, path), self._show_offer)

    def _show_offer(self, offer: classify.LabelOffer) -> None:
        dialog = OfferDialog(offer, self)
        dialog.agreed.connect(self._store_offered)
        self._session.folders.changed.connect(dialog.reject)
        dialog.open()

    def _store_offered(self, labels: dict[str, str]) -> None:
        if self.labeller.labelling is None or self.labeller.is_changing:
            self._session.problem.emit("No label was stored; try again when the files are listed.")
        else:
            self._wants_focus = self.labeller.set_labels(labels)

    def _confirm_removal(self) -> None:
        if (labelling := self.labeller.labelling) is None:
            return
        question = (
            f"Remove the labels of {counted(len(labelling.labels), 'file')}? The files are not "
            "touched, and you can undo this until you close the folder."
        )
        remove = partial(self.labeller.set_labels, dict.fromkeys(labelling.labels))
        confirm(self, question, "Remove", remove)

    def _leave_focus(self) -> None:
        """Whoever is typing in the search box is left to it."""
        self._wants_focus = False

    def _show_tally(self) -> None:
        labelling = self.labeller.labelling
        self.undo.setEnabled(labelling is not None and self.labeller.can_undo)
        self.remove_all.setEnabled(labelling is not None and bool(labelling.labels))
        if labelling is None:
            self.tally.set_text("")
            return
        parts = [
            f"{len(labelling.examples):,} labelled",
            f"{len(labelling.examples.unlabelled):,} to go",
        ]
        if labelling.query:
            parts.append(f"listing the {len(labelling.listed):,} that match “{labelling.query}”")
        self.tally.set_text(" · ".join(parts))
        if self._wants_focus and self.page.isVisible():
            self.page.take_focus()
        self._wants_focus = False
