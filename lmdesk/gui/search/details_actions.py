"""The Search tab's commands for the explanation and the preview, with their shortcuts."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from lmdesk.gui.widgets.actions import new_action

if TYPE_CHECKING:
    from lmdesk.gui.search.details_pane import DetailsPane

_Key = QKeySequence.StandardKey


def details_actions(parent: QObject, pane: Callable[[], "DetailsPane"]) -> list[QAction]:
    """The ``pane`` is made only when it is first needed."""
    commands: list[tuple[str, Callable[[], object], str | _Key | None]] = [
        ("Show or hide the wor&king", lambda: pane().explanation.working.click(), "Ctrl+Shift+E"),
        ("Copy the ex&planation", lambda: pane().explanation.copy(), "Ctrl+Shift+C"),
        ("Next &hit in the preview", lambda: pane().preview.step(1), _Key.FindNext),
        ("Pre&vious hit in the preview", lambda: pane().preview.step(-1), _Key.FindPrevious),
        ("Preview as pl&ain text, or not", lambda: pane().preview.as_text.click(), None),
        ("&Zoom in", lambda: pane().preview.zoom(1), _Key.ZoomIn),
        ("Zoom o&ut", lambda: pane().preview.zoom(-1), _Key.ZoomOut),
        ("&Enlarge the preview, or shrink it", lambda: pane().enlarge.click(), "Ctrl+Shift+P"),
    ]
    return [new_action(parent, *command) for command in commands]
