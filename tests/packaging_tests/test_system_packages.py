"""Installing system packages, against package managers that only write down their arguments."""

import io
import os
import shutil
import sys

import pytest

from bootstrap import system_needs
from bootstrap.system_packages import Need, provide
from bootstrap.tasks import opens_window

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")

NEED = Need("libx.so.1", "libx1", "libx.so.1()(64bit)", "x", "libx.so.1()(64bit)")
COMMANDS = {
    "apt-get": [
        "apt-get update",
        "apt-get install -y --no-install-recommends -o DPkg::Lock::Timeout=300 libx1",
    ],
    "dnf": ["dnf install -y libx.so.1()(64bit)"],
    "pacman": ["pacman -S --needed --noconfirm x"],
    "zypper": ["zypper --non-interactive install libx.so.1()(64bit)"],
}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def system(tmp_path, monkeypatch):
    def with_programs(*names, user, status=0):
        log = tmp_path / "log"
        log.touch()
        (tmp_path / "env").symlink_to(shutil.which("env"))
        for name in names:
            (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@" >>"{log}"\nexit {status}')
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))
        monkeypatch.setattr(os, "geteuid", lambda: user)
        return log

    return with_programs


@pytest.mark.parametrize("manager", COMMANDS)
def test_root_installs(system, manager):
    log = system(manager, user=0)
    assert provide([NEED])
    assert log.read_text().splitlines() == COMMANDS[manager]


def test_a_failed_installation_is_reported(system, capsys):
    system("pacman", user=0, status=1)
    assert not provide([NEED])
    assert "run: pacman -S --needed --noconfirm x" in capsys.readouterr().err


def test_without_a_terminal_the_command_is_only_printed(system, capsys):
    log = system("dnf", "sudo", user=1000)
    assert not provide([NEED])
    assert log.read_text() == ""
    assert "sudo dnf install -y 'libx.so.1()(64bit)'" in capsys.readouterr().err


@pytest.mark.parametrize(("answer", "agreed"), [("y\n", True), ("n\n", False), ("\n", False)])
def test_a_user_is_asked_first(system, monkeypatch, answer, agreed):
    log = system("pacman", "sudo", user=1000)
    monkeypatch.setattr(sys, "stdin", Terminal(answer))
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert provide([NEED]) == agreed
    assert log.read_text() == ("sudo pacman -S --needed --noconfirm x\n" if agreed else "")


def test_missing_libraries_and_fonts_are_found(monkeypatch, tmp_path):
    libraries = {"libc.so.6": ("libc6", "glibc"), "libabsent.so.9": ("libabsent9", "absent")}
    monkeypatch.setattr(system_needs, "QT_LIBRARIES", libraries)
    monkeypatch.setattr(system_needs, "_FONT_FOLDERS", [tmp_path])
    assert [need.name for need in system_needs.missing_for_qt()] == ["libabsent.so.9", "a font"]
    (tmp_path / "sans.ttf").touch()
    assert [need.apt for need in system_needs.missing_for_qt()] == ["libabsent9"]


def test_only_the_window_asks_for_qt(monkeypatch, tmp_path):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert opens_window([])
    assert opens_window([str(tmp_path)])
    assert not opens_window(["--version"])
    assert not opens_window(["index", str(tmp_path)])
