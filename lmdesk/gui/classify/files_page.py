"""Where files are labelled: the list on the left, and the selected one on the right."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.classify import FileOrder, Labelling
from lmdesk.gui.classify.file_list import FileList
from lmdesk.gui.classify.label_pad import LabelPad
from lmdesk.gui.classify.labeller import Labeller
from lmdesk.gui.classify.notice import Notice
from lmdesk.gui.classify.reading_pane import ReadingPane, reading_of
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import em, hinted, named, plain_label


class FilesPage(QWidget):
    def __init__(self, session: Session, labeller: Labeller) -> None:
        super().__init__()
        self._session, self._labeller = session, labeller
        self._reading = session.tasks.new_request()
        self._shown: Labelling | None = None
        # After a label, the next file is that which comes to stand in this row.
        self._next_row: int | None = None
        self._undone: str | None = None

        self.listing = named(QComboBox(), "Files to list")
        self.listing.addItems([one.value for one in FileOrder])
        hinted(self.listing, "lmdesk learns most from the files that it is least certain of.")
        self.files = FileList(session.short_path)
        self.pad, self.reader = LabelPad(), ReadingPane(session)
        self.notice = Notice()
        self.use_subfolders = QPushButton("Use subfolders as labels…")
        self.import_file = QPushButton("Import labels…")
        self._head_start, self._right = QWidget(), QStackedWidget()
        self._lay_out()

        self.listing.currentTextChanged.connect(lambda text: labeller.set_order(FileOrder(text)))
        self.files.chosen.connect(self._show_selected)
        self.files.typed.connect(self.pad.press)
        self.files.doubleClicked.connect(self.open_current)
        for source in (self.files, self.pad):
            source.accepted.connect(self.accept)
            source.removed.connect(partial(self.label_selected, None))
        self.pad.labelled.connect(self.label_selected)
        self.notice.button.clicked.connect(labeller.refresh)
        labeller.changed.connect(self._show_labelling)
        # Indexing an empty folder ends without any change to its documents.
        session.indexing.status_changed.connect(self._renew_notice)
        self._show_labelling()

    def _lay_out(self) -> None:
        row = QHBoxLayout(self._head_start)
        row.addWidget(plain_label("Sorted some already?"))
        row.addWidget(self.use_subfolders)
        row.addWidget(self.import_file)
        row.addStretch()
        left, work = QWidget(), QWidget()
        listing, working, whole = QVBoxLayout(left), QVBoxLayout(work), QVBoxLayout(self)
        listing.addWidget(self.listing)
        listing.addWidget(self.files)
        working.addWidget(self.pad)
        working.addWidget(self.reader, 1)
        working.addWidget(self._head_start)
        self._right.addWidget(self.notice)
        self._right.addWidget(work)
        self._right.setMinimumWidth(em(self, 28))
        panes = (left, 8), (self._right, 12)
        preferences = self._session.preferences
        whole.addWidget(
            remembered_splitter(preferences, "classify", Qt.Orientation.Horizontal, *panes)
        )
        for layout in (row, listing, working, whole):
            layout.setContentsMargins(0, 0, 0, 0)

    def take_focus(self) -> None:
        is_first_step = self._shown is not None and not self._shown.examples.labels
        (self.pad.field if is_first_step and self.pad.isVisible() else self.files).setFocus()

    def accept(self) -> None:
        if (labelling := self._shown) is not None:
            suggestions = filter(None, map(labelling.suggestion, self.files.selected))
            self._set_labels({one.id: one.label for one in suggestions})

    def label_selected(self, label: str | None) -> None:
        if (labelling := self._shown) is not None:
            self._set_labels(dict.fromkeys(map(labelling.id_of, self.files.selected), label))

    def undo(self) -> None:
        self._undone = next(iter(self._labeller.undo()), self._undone)

    def open_current(self) -> None:
        if self._shown is not None and (document := self.files.current) is not None:
            self._session.view_document(self._shown.id_of(document))

    def _set_labels(self, labels: Mapping[str, str | None]) -> None:
        if self._labeller.set_labels(labels):
            self._next_row = self.files.first_row
            self.pad.field.clear()
            self.files.setFocus()

    def _show_labelling(self) -> None:
        if self._labeller.is_changing:
            return
        labelling = self._labeller.labelling
        row = self._row_to_select(labelling)
        self._shown, self._next_row, self._undone = labelling, None, None
        self.files.show_labelling(labelling, row)
        self._show_selected()

    def _row_to_select(self, new: Labelling | None) -> int | None:
        """The selected file stays selected, unless the user has just dealt with it."""
        old, current = self._shown, self.files.current
        if new is None or old is None or (new.order, new.query) != (old.order, old.query):
            return 0
        if self._next_row is not None:
            return self._next_row
        if self._undone is None and new.counts is old.counts and new.listed == old.listed:
            return None
        id_ = self._undone or (None if current is None else old.id_of(current))
        document = new.document(id_ or "")
        # Suggestions that appear in bulk are best begun from the top.
        if self._undone is None and old.classifier is None and new.classifier is not None:
            return 0
        return new.listed.index(document) if document in new.listed else self.files.first_row

    def _show_selected(self) -> None:
        workspace, labelling, document = self._session.workspace, self._shown, self.files.current
        if workspace is None or labelling is None or document is None:
            self._reading.forget()
            self.reader.show_reading(None)
            self.notice.say(*self._nothing_to_show(labelling))
            self._right.setCurrentIndex(0)
            return
        self.pad.ask(labelling, document, len(self.files.selected))
        self._head_start.setVisible(labelling.classifier is None)
        self._right.setCurrentIndex(1)
        request = partial(reading_of, workspace, labelling, document)
        self._reading.ask(request, self.reader.show_reading)

    def _renew_notice(self) -> None:
        if self._right.currentWidget() is self.notice:
            self.notice.say(*self._nothing_to_show(self._shown))

    def _nothing_to_show(self, labelling: Labelling | None) -> tuple[str, ...]:
        if self._labeller.is_stopped:
            return "Stopped", "Your labels are kept.", "Start again"
        is_indexing = self._session.indexing.freshness in (Freshness.INDEXING, Freshness.ELSEWHERE)
        if labelling is None or (is_indexing and not labelling.counts.ids):
            return "Getting ready", "The files appear here in a moment."
        if not labelling.counts.ids:
            return "Nothing to label", "Labels are suggested from text, and this folder has none."
        if labelling.listed:
            return "No file is selected", "Choose one in the list."
        if labelling.query:
            return "No file here matches the search", "Clear the search box to list them all."
        if labelling.order is FileOrder.LABELLED:
            return "No file has a label yet", "Choose “To label” above the list to begin."
        return (
            "Every file has a label",
            "Files that you add to the folder will get suggestions here. "
            "Accuracy shows how good those are likely to be.",
        )
