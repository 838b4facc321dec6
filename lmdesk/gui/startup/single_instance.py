"""A second launch hands its folder to the window that is already running."""

import hashlib
import json
import os
import sys
from contextlib import suppress

from PySide6.QtCore import QObject, Signal
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from lmdesk.locations import data_home, make_private_directory

_PATIENCE_MS = 3000
# The shortest limit on the path of a socket, that of macOS, less what Qt adds while it listens.
_LONGEST_SOCKET_PATH = 90


def hand_over(folder: str | None) -> bool:
    """Whether a running window has taken the folder."""
    socket = QLocalSocket()
    socket.connectToServer(_address())
    if not socket.waitForConnected(_PATIENCE_MS):
        return False
    path = folder and os.path.abspath(os.path.expanduser(folder))
    socket.write(json.dumps({"folder": path}).encode() + b"\n")
    socket.flush()
    # A window that hangs does not answer, and then this launch opens its own.
    return socket.waitForReadyRead(_PATIENCE_MS)


class LaunchListener(QObject):
    """The listener for a second launch.

    ``launched`` has the folder, or an empty string. If it cannot listen, launches stay apart.
    """

    launched = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._server = QLocalServer(self)
        self._server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        self._server.newConnection.connect(self._accept)
        with suppress(OSError):
            make_private_directory(data_home())
        # Nobody answered there, so it is left from a crash.
        QLocalServer.removeServer(_address())
        self._server.listen(_address())

    def close(self) -> None:
        self._server.close()

    def _accept(self) -> None:
        socket = self._server.nextPendingConnection()
        socket.disconnected.connect(socket.deleteLater)
        socket.readyRead.connect(lambda: self._read(socket))

    def _read(self, socket: QLocalSocket) -> None:
        if not socket.canReadLine():
            return
        line = bytes(socket.readLine().data())
        socket.write(b"\n")
        socket.disconnectFromServer()
        with suppress(ValueError, TypeError, KeyError):
            folder = json.loads(line)["folder"]
            self.launched.emit(folder if isinstance(folder, str) else "")


def _address() -> str:
    """One for each data directory and screen."""
    screens = [os.environ.get(name, "") for name in ("DISPLAY", "WAYLAND_DISPLAY")]
    digest = hashlib.sha256(os.fsencode(f"{data_home()} {screens}")).hexdigest()[:12]
    private = str(data_home() / f".window-{digest}")
    fits = sys.platform != "win32" and len(os.fsencode(private)) <= _LONGEST_SOCKET_PATH
    return private if fits else f"lmdesk-{digest}"
