"""Checks the Windows installer, which it runs for the current user."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from smoke.folder import DOCUMENTS
from smoke.program import Program, expect, wait_for

_REMOVAL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\lmdesk"
_FOLDER_MENU_KEY = r"Software\Classes\Directory\shell\lmdesk\command"
_PATIENCE_SECONDS = 600


class WindowsInstallation:
    """lmdesk as its installer leaves it, in a folder whose name is not in ASCII."""

    def __init__(self, installer: Path, scratch: Path) -> None:
        if _registry_value(_REMOVAL_KEY, "InstallLocation"):
            sys.exit("lmdesk is installed, and this would replace it; uninstall it first.")
        self._installer = installer
        self._folder = scratch / "Zoë's программы"
        self._shortcut = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs")
        self._shortcut /= "lmdesk.lnk"
        self.program = self._folder / "lmdesk.exe"

    def installs(self, program: Program, folder: Path) -> None:
        expect(self._install() == 0, "The installer failed.")
        expect(self._shortcut.exists(), "The Start menu has no entry.")
        command = _registry_value(_FOLDER_MENU_KEY, "")
        expect(command == f'"{self._folder}\\lmdeskw.exe" "%1"', f"A folder's menu runs {command}.")
        expect(any(self._folder.rglob("third-party-notices.txt")), "About has no notices.")

    def upgrades_unless_running(self, program: Program, folder: Path) -> None:
        old_library = self._folder / "_internal" / "old-library.dll"
        old_library.touch()
        files = set(self._folder.rglob("*"))
        program.output("index", folder)
        with program.started("index", folder, "--watch") as running:
            running.wait_for("it watched", running.said)
            expect(self._install() != 0, "It upgraded a running program.")
            lost = files - set(self._folder.rglob("*"))
            expect(not lost, f"An upgrade that gave up took {lost}.")
        # The workers of a program that was killed take a moment to end.
        wait_for("an upgrade to succeed", lambda: self._install() == 0)
        expect(not old_library.exists(), "Upgrading left an old file behind.")
        expect(program.json("status", folder)["documents"] == DOCUMENTS, "The index is gone.")

    def uninstalls(self, program: Program, folder: Path) -> None:
        subprocess.run([self._folder / "uninstall.exe", "/S"], timeout=_PATIENCE_SECONDS)
        # It goes on in a copy of itself, which removes this key last.
        wait_for("the uninstaller", lambda: not _registry_value(_REMOVAL_KEY, "InstallLocation"))
        expect(not self._folder.exists(), f"It left {list(self._folder.rglob('*'))}.")
        expect(not self._shortcut.exists(), "It left the Start menu's entry.")
        expect(not _registry_value(_FOLDER_MENU_KEY, ""), "It left the entry in a folder's menu.")

    def _install(self) -> int:
        # NSIS takes the folder only last and without quotes.
        return subprocess.call(
            f'"{self._installer}" /S /D={self._folder}', timeout=_PATIENCE_SECONDS
        )


def _registry_value(path: str, name: str) -> str | None:
    value = None
    if sys.platform == "win32":
        import winreg

        with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
            value = str(winreg.QueryValueEx(key, name)[0])
    return value
