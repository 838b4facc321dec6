"""Every skipped file with its reason, and ways to look at it and to try it again."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.folders import SkippedFile
from lmdesk.app.workspace import Workspace
from lmdesk.display import counted, printable
from lmdesk.gui import desktop
from lmdesk.gui.folder.rows_view import RowsView
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.skipped_file import file_of_skipped
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import em, heading, hinted, named, plain_label

# Where a row has its id, after the columns that are shown.
_ID = 3


class SkippedPane(QWidget):
    retry_wanted = Signal(set)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._workspace: Workspace | None = None
        self._part_names: Mapping[str, str] = {}
        self._skipped: Sequence[SkippedFile] | None = None
        self.title = hinted(heading(), "Their text was not read, but they are found by name.")
        self.reasons = named(QComboBox(), "Reason")
        self.reasons.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.retry = hinted(
            QPushButton("Retry"), "Read the selected files again, or all that are listed"
        )
        self.table = RowsView("Skipped files", ("File", "Reason", "Detail"))
        self.detail = plain_label(wrap=True)
        self.detail.hide()
        header = QHBoxLayout()
        header.addWidget(self.title, 1)
        header.addWidget(self.reasons)
        header.addWidget(self.retry)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(header)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.detail)
        self.table.selectionModel().selectionChanged.connect(self._show_detail)
        self.table.model().modelReset.connect(self.detail.hide)
        self.reasons.activated.connect(self._show_rows)
        self.retry.clicked.connect(self._retry)
        self.menu = self._file_menu()
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.table.doubleClicked.connect(self._open)

    def _file_menu(self) -> QMenu:
        menu = QMenu(self)
        keyed = [
            new_action(menu, "&Open", self._open, "Return"),
            new_action(menu, "&Show in the file manager", self._reveal, "Ctrl+Shift+O"),
            new_action(menu, "&Copy the path", self._copy, QKeySequence.StandardKey.Copy),
        ]
        for action in keyed:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addActions(keyed)
        menu.addActions([*keyed, new_action(menu, "&Retry", self._retry)])
        return menu

    def show_skipped(
        self, workspace: Workspace, skipped: Sequence[SkippedFile], part_names: Mapping[str, str]
    ) -> None:
        self._workspace = workspace
        if skipped == self._skipped and part_names == self._part_names:
            return
        self._part_names = part_names
        self._skipped, chosen = skipped, self.reasons.currentData()
        self.title.setText(
            f"{counted(len(skipped), 'file')} skipped" if skipped else "No file was skipped"
        )
        self.reasons.clear()
        self.reasons.addItem("Any reason", None)
        for reason, count in Counter(file.reason for file in skipped).most_common():
            self.reasons.addItem(f"{reason} ({count:,})", reason)
        self.reasons.setCurrentIndex(max(0, self.reasons.findData(chosen)))
        for widget in (self.reasons, self.retry):
            widget.setEnabled(bool(skipped))
        self._show_rows()

    def resizeEvent(self, event: object) -> None:
        self.table.setColumnWidth(0, round(0.35 * self.width()))
        self.table.setColumnWidth(1, em(self, 5))

    def _show_rows(self) -> None:
        reason = self.reasons.currentData()
        self.table.show_rows(
            [
                (self._part_names.get(one.path, one.path), one.reason, one.detail, one.path)
                for one in self._skipped or ()
                if reason in (None, one.reason)
            ]
        )

    def _show_detail(self) -> None:
        """The table has room for only the start of it."""
        rows = self.table.selected_rows
        self.detail.setText(printable(f"{rows[0][0]}: {rows[0][2]}") if rows else "")
        self.detail.setVisible(len(rows) == 1)

    def _show_menu(self, point: QPoint) -> None:
        if self.table.selected_rows:
            self.menu.popup(self.table.viewport().mapToGlobal(point))

    def _selected_files(self) -> list[Path]:
        if self._workspace is None:
            return []
        source = self._workspace.source
        return [file_of_skipped(source, row[_ID]) for row in self.table.selected_rows]

    def _open(self) -> None:
        rows = self.table.selected_rows
        if rows and self._workspace is not None and rows[0][_ID] in self._part_names:
            self._session.opener.open(self._workspace, rows[0][_ID])
        elif any(file.is_symlink() for file in self._selected_files()[:1]):
            # A link may lead to a program, so it is only shown.
            self._reveal()
        else:
            self._hand_over(desktop.open_file)

    def _reveal(self) -> None:
        self._hand_over(desktop.show_in_file_manager)

    def _hand_over(self, act: Callable[[Path], object]) -> None:
        if files := self._selected_files():
            self._session.attempt(lambda: act(files[0]))

    def _copy(self) -> None:
        QApplication.clipboard().setText("\n".join(map(str, self._selected_files())))

    def _retry(self) -> None:
        self.retry_wanted.emit({row[_ID] for row in self.table.selected_rows or self.table.rows})
