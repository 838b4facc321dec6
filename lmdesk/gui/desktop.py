"""Hands files to the desktop's own programs."""

import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

from lmdesk.errors import LmdeskError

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


def open_file(path: Path) -> None:
    _check_is_there(path)
    suffix = path.suffix.lower()
    if sys.platform == "win32":
        if suffix in _RUNS_ON_WINDOWS:
            _start("notepad.exe", str(path))
            return
        try:
            os.startfile(path)
        except OSError as error:
            raise LmdeskError(f"Cannot open {path}: {error.strerror}.") from error
    elif sys.platform == "darwin":
        _start("open", *(["-t"] if suffix in _RUNS_ON_MACOS else []), str(path))
    else:
        _start("xdg-open", str(path.parent if suffix == ".desktop" else path))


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
    if not os.path.exists(path):
        raise LmdeskError(f"{path} is no longer there; update the index, or connect its drive.")


def outside_environment() -> dict[str, str]:
    """The environment without the frozen bundle's libraries, which would break other programs."""
    environment = dict(os.environ)
    bundle = getattr(sys, "_MEIPASS", None)
    if bundle is None:
        return environment
    environment.pop("LD_LIBRARY_PATH", None)
    if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = original
    for name, value in list(environment.items()):
        if name.startswith("_PYI_") or (name.startswith(("QT_", "QML")) and bundle in value):
            del environment[name]
    return environment


def _start(*command: str) -> None:
    try:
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
            f"Cannot start {command[0]} to open the file ({error.strerror}); install it."
        ) from error
    threading.Thread(target=process.wait, name="viewer", daemon=True).start()
