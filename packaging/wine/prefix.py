"""Wine's stand-in for a Windows computer, and how programs are run on it."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bootstrap.lock import locked
from bootstrap.shell import CHECKOUT, Command, SetupError
from smoke.displays import x11_display

DIRECTORY = CHECKOUT / ".venv-wine"
PREFIX = DIRECTORY / "prefix"
DRIVE = PREFIX / "drive_c"
ENVIRONMENT = DRIVE / "venv"
PYTHON = ENVIRONMENT / "Scripts" / "python.exe"

_VARIABLES = {
    "WINEPREFIX": str(PREFIX),
    "WINEARCH": "win64",
    "WINEDEBUG": "-all",
    # No downloads of .NET or a browser, no entries in this desktop's menus, no debugger's dialog.
    # The last two are the libraries that setup.py puts in place of Wine's.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d;ucrtbase,mscms=n,b",
    # Wine spells file names in the locale's encoding.
    "LC_ALL": "C.UTF-8",
}
# Compiled modules save seconds at each start, and must not mix with this system's.
_FOR_PYTHON = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": r"C:\pycache"}


@contextmanager
def booted() -> Iterator[None]:
    """Wine on a screen of its own. Whatever still runs in the prefix afterwards is ended."""
    DIRECTORY.mkdir(exist_ok=True)
    with locked(DIRECTORY / "lock"), x11_display() as display:
        os.environ.update(_VARIABLES, DISPLAY=display)
        os.environ.pop("WAYLAND_DISPLAY", None)
        PREFIX.mkdir(exist_ok=True)
        quiet = subprocess.DEVNULL
        try:
            # Started apart, Wine's services do not keep a later program's pipe open.
            for command in (["wineserver", "--persistent"], ["wine", "wineboot"]):
                subprocess.call(command, stdin=quiet, stdout=quiet, stderr=quiet)
            yield
        finally:
            subprocess.call(["wineserver", "--kill"])
            subprocess.call(["wineserver", "--wait"])


def run(command: Command, cwd: Path | None = None) -> int:
    """Run a Windows program. Its output is relayed, as Python there cannot start on a Unix file."""
    words = [windows_path(word) if isinstance(word, Path) else word for word in command]
    pipe, variables = subprocess.PIPE, os.environ | _FOR_PYTHON
    with subprocess.Popen(
        ["wine", *words], cwd=cwd, env=variables, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
    ) as process:
        assert process.stdin is not None and process.stdout is not None
        process.stdin.close()
        while output := os.read(process.stdout.fileno(), 1 << 16):
            sys.stdout.buffer.write(output.replace(b"\r\n", b"\n"))
            sys.stdout.buffer.flush()
    return process.returncode


def require(command: Command, cwd: Path | None = None) -> None:
    if run(command, cwd):
        raise SetupError(f"This command failed under Wine: {' '.join(map(str, command))}")


def windows_path(path: Path) -> str:
    drive, top = ("C:", DRIVE) if path.is_relative_to(DRIVE) else ("Z:", Path("/"))
    return "\\".join([drive, *path.relative_to(top).parts])
