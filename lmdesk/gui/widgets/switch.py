"""A button that stays down, and comes back as the user left it."""

from PySide6.QtWidgets import QToolButton

from lmdesk.gui.state.preferences import Preferences
from lmdesk.gui.widgets.text import tool_button


def remembered_switch(preferences: Preferences, name: str, text: str, purpose: str) -> QToolButton:
    """Only a click is remembered, not what the program sets."""
    button = tool_button(text, purpose)
    button.setCheckable(True)
    button.setChecked(preferences.is_on(name))
    button.clicked.connect(lambda is_on: preferences.turn(name, is_on))
    return button
