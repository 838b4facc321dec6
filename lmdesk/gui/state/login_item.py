"""Starting lmdesk at login. The system's own entry is the only record of whether it does."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from lmdesk.errors import LmdeskError
from lmdesk.gui import BACKGROUND_FLAG

_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"
_AGENT = "lmdesk.login"


def starts_at_login() -> bool:
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            return bool(winreg.QueryValueEx(key, "lmdesk")[0])
        return False
    try:
        entry = _entry_file().read_text(encoding="utf-8", errors="replace")
    except OSError:
        return False
    # A desktop's own settings switch an entry off without removing it.
    return not re.search(r"^(Hidden=true|X-GNOME-Autostart-enabled=false)$", entry, re.MULTILINE)


def set_starts_at_login(is_on: bool) -> None:
    try:
        if sys.platform == "win32":
            from subprocess import list2cmdline

            _set_run_value(list2cmdline(login_command()) if is_on else None)
        elif is_on:
            write = _launch_agent if sys.platform == "darwin" else _desktop_entry
            _entry_file().parent.mkdir(parents=True, exist_ok=True)
            _entry_file().write_bytes(write(login_command()))
        else:
            _entry_file().unlink(missing_ok=True)
    except OSError as error:
        raise LmdeskError(
            f"Cannot change what starts at login: {error.strerror}; use the system's settings."
        ) from error


def login_command() -> list[str]:
    program = Path(sys.executable)
    if sys.platform == "win32":
        # Both Python and the installed lmdesk have a twin that opens no console.
        windowed = program.with_name(f"{program.stem}w.exe")
        program = windowed if windowed.exists() else program
    module = [] if getattr(sys, "frozen", False) else ["-P", "-m", "lmdesk"]
    return [str(program), *module, BACKGROUND_FLAG]


def _entry_file() -> Path:
    if sys.platform == "darwin":
        return Path.home() / "Library" / "LaunchAgents" / f"{_AGENT}.plist"
    settings = os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config"
    return Path(settings, "autostart", "lmdesk.desktop")


def _launch_agent(command: list[str]) -> bytes:
    import plistlib

    return plistlib.dumps({"Label": _AGENT, "ProgramArguments": command, "RunAtLoad": True})


def _desktop_entry(command: list[str]) -> bytes:
    """With ``TryExec``, an entry that outlives the program is passed over."""
    quoted = " ".join('"' + re.sub(r'(["`$\\])', r"\\\1", part) + '"' for part in command)
    entries = {"Type": "Application", "Name": "lmdesk", "Icon": "lmdesk"}
    entries |= {"TryExec": command[0], "Exec": quoted.replace("%", "%%")}
    lines = [f"{key}={value}".replace("\\", "\\\\") for key, value in entries.items()]
    return os.fsencode("\n".join(["[Desktop Entry]", *lines, ""]))


def _set_run_value(command: str | None) -> None:
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            if command is not None:
                winreg.SetValueEx(key, "lmdesk", 0, winreg.REG_SZ, command)
            else:
                with suppress(FileNotFoundError):
                    winreg.DeleteValue(key, "lmdesk")
