import configparser
import plistlib
import shlex
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QSystemTrayIcon

from lmdesk.gui.state import login_item
from tests.folders import WARS, write_files
from tests.gui.menus import choose, entries

IN_TRAY, AT_LOGIN = "Keep running in the tray", "Start at login"


@pytest.fixture(autouse=True)
def registry(tmp_path, monkeypatch):
    """No test touches the user's own login items. Gives what stands in for Windows' Run key."""
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    values = {}

    def query(key, name):
        if name not in values:
            raise FileNotFoundError
        return values[name], 1

    stand_in = SimpleNamespace(
        HKEY_CURRENT_USER=0,
        REG_SZ=1,
        OpenKey=lambda *_: nullcontext(),
        CreateKey=lambda *_: nullcontext(),
        QueryValueEx=query,
        SetValueEx=lambda key, name, _, kind, value: values.update({name: value}),
        DeleteValue=lambda key, name: query(key, name) and values.pop(name),
    )
    monkeypatch.setitem(sys.modules, "winreg", stand_in)
    return values


def pretend(monkeypatch, platform, program):
    installed = SimpleNamespace(platform=platform, executable=str(program), frozen=True)
    monkeypatch.setattr(login_item, "sys", installed)


def test_behind_the_tray_icon_a_closed_window_goes_on_indexing(user, folder, monkeypatch, qtbot):
    monkeypatch.setattr(QSystemTrayIcon, "isSystemTrayAvailable", lambda: True)
    assert user.window.tray.icon is None
    choose(user, user.window.menus.folder, IN_TRAY)
    user.window.tray.quit()
    user.start()
    user.open(WARS)
    window, tray = user.window, user.window.tray
    with qtbot.assertNotEmitted(window.ended):
        window.close()
    write_files(folder, {"fresh.txt": "a fresh war"})
    user.wait(lambda: tray.icon.toolTip() == "lmdesk: 5 documents, up to date")
    choose(user, tray.menu, "Search…")
    assert window.isVisible()
    with qtbot.waitSignal(window.ended):
        choose(user, window.menus.folder, "Quit")
    assert user.session.workspace is None


def test_with_no_tray_to_come_back_by_closing_ends_lmdesk(user, monkeypatch, qtbot):
    monkeypatch.setattr(QSystemTrayIcon, "isSystemTrayAvailable", lambda: False)
    choose(user, user.window.menus.folder, IN_TRAY)
    assert "no tray icons" in user.window.banner.label.text()
    with qtbot.waitSignal(user.window.ended):
        user.window.close()


@pytest.mark.parametrize("platform", ["linux", "darwin", "win32"])
def test_start_at_login_is_switched_on_and_off(user, platform, monkeypatch, tmp_path):
    pretend(monkeypatch, platform, tmp_path / "lmdesk")
    menu = user.window.menus.folder
    for is_on in (False, True, False):
        assert entries(menu)[AT_LOGIN].isChecked() == login_item.starts_at_login() == is_on
        choose(user, menu, AT_LOGIN)


def test_each_system_gets_the_command_in_its_own_form(monkeypatch, tmp_path, registry):
    program = tmp_path / "my 100% apps" / "lmdesk.exe"
    write_files(program.parent, {"lmdeskw.exe": ""})
    for platform in ("linux", "darwin", "win32"):
        pretend(monkeypatch, platform, program)
        login_item.set_starts_at_login(True)
    entry = configparser.ConfigParser()
    entry.read(tmp_path / "config/autostart/lmdesk.desktop")
    command = shlex.split(entry["Desktop Entry"]["Exec"].replace("\\\\", "\\"))
    assert command == [str(program), "--background"]
    (agent,) = (tmp_path / "Library/LaunchAgents").iterdir()
    assert plistlib.loads(agent.read_bytes())["ProgramArguments"] == command
    assert registry == {"lmdesk": f'"{program.with_name("lmdeskw.exe")}" --background'}
