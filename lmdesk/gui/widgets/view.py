"""What the window asks of each of its tabs."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget


class View(QWidget):
    """The content of a tab.

    Made with the session when its tab is first shown, so a folder may already be open.
    """

    def menu_actions(self) -> list[QAction]:
        """Its commands, for the menu that bears its name while it is shown. Asked for once."""
        return []

    def uses_query(self) -> bool:
        """Whether it shows anything for the search box. If not, typing there leads to Search."""
        return False

    def focus_hits(self) -> None:
        """Enter or arrow down has been pressed in the search box."""
