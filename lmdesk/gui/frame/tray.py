"""The optional tray icon, behind which lmdesk goes on indexing while its window is closed."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMenu, QSystemTrayIcon, QWidget

from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.login_item import set_starts_at_login, starts_at_login
from lmdesk.gui.widgets.actions import new_action, new_switch
from lmdesk.locations import resource

_NO_TRAY = "This desktop shows no tray icons, so closing the window still ends lmdesk."


class Tray(QObject):
    """The icon and its menu, the two ``switches`` for the window's menu, and the way to quit."""

    window_wanted = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self.icon: QSystemTrayIcon | None = None
        self.in_tray = new_switch(
            self, "Keep running in the tra&y", session.preferences.in_tray, self._set_in_tray
        )
        self.at_login = new_switch(self, "Start at &login", False, self._set_at_login)
        self.switches = [self.in_tray, self.at_login]
        self.menu = QMenu(window)
        self.menu.addAction(new_action(self, "&Search…", self.window_wanted.emit))
        self._pause = new_action(self, "", self._pause_or_resume)
        self.menu.addAction(self._pause)
        self.menu.addSeparator()
        self.menu.addAction(new_action(self, "&Quit lmdesk", self.quit))
        session.indexing.status_changed.connect(self._show_status)
        self._show_icon(session.preferences.in_tray)

    @property
    def holds_the_program(self) -> bool:
        """Whether the window may close and lmdesk go on. Never without an icon to come back by."""
        return self.icon is not None and QSystemTrayIcon.isSystemTrayAvailable()

    def follow_system(self) -> None:
        self.at_login.setChecked(starts_at_login())

    def quit(self) -> None:
        self._show_icon(False)
        self._window.close()

    def _set_in_tray(self, is_on: bool) -> None:
        self._session.preferences.in_tray = is_on
        self._session.preferences.save()
        self._show_icon(is_on)
        if is_on and not self.holds_the_program:
            self._session.problem.emit(_NO_TRAY)

    def _set_at_login(self, is_on: bool) -> None:
        self._session.attempt(partial(set_starts_at_login, is_on))
        self.follow_system()

    def _show_icon(self, is_shown: bool) -> None:
        if is_shown and self.icon is None:
            self.icon = QSystemTrayIcon(QIcon(str(resource("icons/lmdesk.svg"))), self)
            self.icon.setContextMenu(self.menu)
            self.icon.activated.connect(self._on_activated)
            self.icon.show()
            self._show_status()
        elif not is_shown and self.icon is not None:
            self.icon.hide()
            self.icon.deleteLater()
            self.icon = None

    def _on_activated(self, reason: QSystemTrayIcon.ActivationReason) -> None:
        if reason != QSystemTrayIcon.ActivationReason.Context:
            self.window_wanted.emit()

    def _pause_or_resume(self) -> None:
        indexing = self._session.indexing
        (indexing.update if indexing.freshness is Freshness.PAUSED else indexing.pause)()

    def _show_status(self) -> None:
        if self.icon is None:
            return
        indexing, is_open = self._session.indexing, self._session.workspace is not None
        state = f"{indexing.total.summary()}, {indexing.freshness.value}"
        self.icon.setToolTip(f"lmdesk: {state if is_open else 'no folder is open'}")
        is_paused = indexing.freshness is Freshness.PAUSED
        self._pause.setText("Resume &indexing" if is_paused else "Pause &indexing")
        self._pause.setEnabled(is_open)
