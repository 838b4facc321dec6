"""What the window asks of the desktop's programs, which are stood in for by scripts."""

import os
import shutil
import sys

import pytest

from tests.gui.menus import choose

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the scripts stand in for Linux's")

NAME = "tax $HOME; 'café', 100%.txt"


@pytest.fixture
def desktop(tmp_path, monkeypatch):
    """Installs programs with these exit statuses, and no others. Gives the arguments of each."""
    programs = tmp_path / "programs"
    programs.mkdir()
    for tool in ("sh", "mv"):
        (programs / tool).symlink_to(shutil.which(tool))
    monkeypatch.setenv("PATH", str(programs))

    def calls():
        return {log.stem: log.read_text("utf-8").splitlines() for log in programs.glob("*.log")}

    def install(statuses):
        for name, status in statuses.items():
            record = 'printf "%s\\n" "$@" > "$0.part"; mv "$0.part" "$0.log"'
            (programs / name).write_text(f"#!/bin/sh\n{record}; exit {status}\n")
            os.chmod(programs / name, 0o700)
        return calls

    return install


def act_on(user, name, label):
    user.open({name: "war"})
    user.type("war")
    choose(user, user.window.menus.own, label)


def test_the_file_manager_is_asked_to_select_the_file(user, desktop, folder):
    calls = desktop({"dbus-send": 0, "xdg-open": 0})
    act_on(user, NAME, "Show in the file manager")
    user.wait(calls)
    assert calls()["dbus-send"][-3:] == [
        "org.freedesktop.FileManager1.ShowItems",
        f"array:string:{(folder / NAME).as_uri()}",
        "string:",
    ]


@pytest.mark.parametrize("others", [{"dbus-send": 1}, {}], ids=["none answers", "no D-Bus"])
def test_without_a_file_manager_to_ask_the_folder_is_opened(user, desktop, folder, others):
    calls = desktop(others | {"xdg-open": 0})
    act_on(user, f"old papers/{NAME}", "Show in the file manager")
    user.wait(lambda: "xdg-open" in calls())
    assert calls()["xdg-open"] == [str(folder / "old papers")]


@pytest.mark.parametrize(("name", "opened"), [(NAME, NAME), ("apps/Game.DESKTOP", "apps")])
def test_a_file_is_opened_but_a_launcher_is_not_run(user, desktop, folder, name, opened):
    calls = desktop({"xdg-open": 0})
    act_on(user, name, "Open")
    user.wait(calls)
    assert calls() == {"xdg-open": [str(folder / opened)]}
