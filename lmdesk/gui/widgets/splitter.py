"""A splitter that comes back as it was left."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from lmdesk.gui.state.preferences import Preferences
from lmdesk.gui.widgets.text import em


def remembered_splitter(
    preferences: Preferences, name: str, orientation: Qt.Orientation, *panes: tuple[QWidget, int]
) -> QSplitter:
    """Each pane comes with its share of the room."""
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for pane, _ in panes:
        splitter.addWidget(pane)
    # Sizes far above any window's are taken as proportions.
    splitter.setSizes([1000 * share for _, share in panes])
    splitter.restoreState(QByteArray.fromBase64(preferences.layout.get(name, "").encode()))
    splitter.setHandleWidth(em(splitter, 0.5))

    def remember() -> None:
        preferences.layout[name] = as_text(splitter.saveState())

    splitter.splitterMoved.connect(remember)
    return splitter


def as_text(state: QByteArray) -> str:
    return state.toBase64().toStdString()
