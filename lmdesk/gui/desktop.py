"""Hands files to the desktop's own programs."""

from __future__ import annotations

import os
import shutil
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lmdesk.errors import LmdeskError
from lmdesk.gui.bundle_environment import outside_environment, outside_the_bundle
from lmdesk.locations import long_path

if TYPE_CHECKING:
    from concurrent.futures import Future

# Opening one of these runs it, and whoever clicks a search hit means to read it.
_RUNS_ON_WINDOWS = {
    *(".bat", ".cmd", ".com", ".exe", ".hta", ".js", ".jse", ".msc", ".ps1", ".py", ".pyw"),
    *(".reg", ".scr", ".sh", ".url", ".vbe", ".vbs", ".wsf", ".wsh"),
    *(".application", ".cpl", ".jar", ".lnk", ".msi", ".msp", ".pif", ".scf"),
}
_RUNS_ON_MACOS = {"", ".command", ".tool", ".sh", ".py", ".terminal", ".fileloc", ".inetloc"}
_SHOW_ITEMS = (
    "--session --print-reply --reply-timeout=5000 --dest=org.freedesktop.FileManager1 "
    "/org/freedesktop/FileManager1 org.freedesktop.FileManager1.ShowItems"
)
_NO_ASSOCIATION_ON_WINDOWS = 1155
# xdg-open may last as long as the viewer does, and a late failure is the viewer's own.
_STARTING_SECONDS = 5


class NoViewerError(LmdeskError):
    """No program here opens this type of file."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"No program on this computer opens “{path.name}”.")


def open_file(path: Path) -> Future[bool] | None:
    """Raises ``NoViewerError``, or else may tell later whether a viewer was started."""
    _check_is_there(path)
    suffix = path.suffix.lower()
    if sys.platform == "win32":
        if suffix in _RUNS_ON_WINDOWS:
            return _start("notepad.exe", str(path))
        try:
            with outside_the_bundle():
                os.startfile(path)
        except OSError as error:
            if error.winerror == _NO_ASSOCIATION_ON_WINDOWS:
                raise NoViewerError(path) from error
            raise LmdeskError(f"Cannot open {path}: {error.strerror}.") from error
        return None
    if sys.platform == "darwin":
        if suffix in _RUNS_ON_MACOS and not path.is_dir():
            return _start("open", "-t", str(path))
        return _start("open", str(path))
    if not shutil.which("xdg-open"):
        raise NoViewerError(path)
    return _start("xdg-open", str(path.parent if suffix == ".desktop" else path))


def open_with(command: Sequence[str], path: Path) -> None:
    _check_is_there(path)
    _start(*command)


def choose_viewer_on_windows(path: Path) -> None:
    """The system's own “Open with” dialog."""
    _check_is_there(path)
    if sys.platform == "win32":
        import ctypes

        class OpenAsInfo(ctypes.Structure):
            _fields_ = (
                ("file", ctypes.c_wchar_p),
                ("file_class", ctypes.c_wchar_p),
                ("flags", ctypes.c_int),
            )

        open_after_choosing = 4
        info = OpenAsInfo(str(path), None, open_after_choosing)
        with outside_the_bundle():
            ctypes.windll.shell32.SHOpenWithDialog(None, ctypes.byref(info))


def show_in_file_manager(path: Path) -> None:
    _check_is_there(path)
    if sys.platform == "win32":
        _start("explorer.exe", "/select,", str(path))
    elif sys.platform == "darwin":
        _start("open", "-R", str(path))
    elif shutil.which("dbus-send") and shutil.which("xdg-open"):
        # Only the file manager itself can select a file. If none answers, the folder is opened.
        script = f'dbus-send {_SHOW_ITEMS} "array:string:$1" string: || exec xdg-open "$2"'
        _start("sh", "-c", script, "sh", path.as_uri(), str(path.parent))
    else:
        _start("xdg-open", str(path.parent))


def _check_is_there(path: Path) -> None:
    if not os.path.exists(long_path(path)):
        raise LmdeskError(f"{path} is no longer there; update the index, or connect its drive.")


def _start(*command: str) -> Future[bool]:
    """The future has ``False`` if the program fails at once."""
    # Loaded only now, so that the window starts without them.
    import subprocess
    from concurrent.futures import Future

    try:
        with outside_the_bundle():
            process = subprocess.Popen(
                command,
                env=outside_environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
    except OSError as error:
        raise LmdeskError(
            f"Cannot start {command[0]} ({error.strerror}); install it, or use another program."
        ) from error
    started: Future[bool] = Future()
    deadline = time.monotonic() + _STARTING_SECONDS

    def wait() -> None:
        started.set_result(process.wait() == 0 or time.monotonic() > deadline)

    threading.Thread(target=wait, name="viewer", daemon=True).start()
    return started
