"""What the window asks of the desktop's programs, which are stood in for by scripts."""

import os
import shutil
import sys

import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from lmdesk.gui.desktop import open_file
from lmdesk.readers.ocr.languages import language_folder
from tests.folders import write_files
from tests.gui.menus import choose, entries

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


@pytest.mark.parametrize("programs", [{"xdg-open": 3}, {}], ids=["it finds none", "no xdg-open"])
def test_a_file_that_nothing_opens_gets_a_plain_line_and_its_folder(
    user, desktop, folder, programs
):
    desktop(programs)
    act_on(user, "old/plan.qqq", "Open")
    user.wait(lambda: user.window.findChild(QMessageBox))
    box = user.window.findChild(QMessageBox)
    assert box.text() == "No program on this computer opens “plan.qqq”."
    calls = desktop({"xdg-open": 0})
    next(one for one in box.buttons() if one.text() == "Show its folder").click()
    user.wait(lambda: calls().get("xdg-open") == [str(folder / "old")])


def test_open_with_lists_the_programs_for_the_type(user, desktop, folder, tmp_path, monkeypatch):
    calls = desktop({"editor": 0, "painter": 0})
    entry = (
        "[Desktop Entry]\nName={}\nExec={}\nMimeType={};\n{}\n[Desktop Action new]\nName=New".format
    )
    programs = {
        "a.desktop": entry(
            "Editor", 'editor --title "my notes" %i --at=100%% %U', "text/plain", ""
        ),
        "b.desktop": entry("Painter", "painter %f", "image/png", ""),
        "c.desktop": entry("Removed", "uninstalled %f", "text/plain", ""),
        "d.desktop": entry("In a terminal", "editor %f", "text/plain", "Terminal=true"),
        "e.desktop": entry("Broken", 'editor "%f', "text/plain", ""),
    }
    write_files(tmp_path / "share" / "applications", programs)
    for variable in ("XDG_DATA_HOME", "XDG_DATA_DIRS"):
        monkeypatch.setenv(variable, str(tmp_path / "share"))
    user.open({NAME: "war"})
    user.type("war")
    menu = user.search.hit_actions.open_with.menu()
    assert list(entries(menu)) == ["Editor", "Another program…"]
    choose(user, menu, "Editor")
    user.wait(calls)
    assert calls() == {"editor": ["--title", "my notes", "--at=100%", str(folder / NAME)]}

    painter = shutil.which("painter")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (painter, ""))
    choose(user, menu, "Another program…")
    user.wait(lambda: calls().get("painter") == [str(folder / NAME)])


def test_adding_a_language_names_its_folder_even_if_nothing_opens_that(user, desktop):
    desktop({})
    user.open({"a.txt": "war"})
    button = user.window.tabs.go_to("Folder").options.ocr_languages
    choose(user, button.menu(), "Add a language…")
    assert str(language_folder()) in user.window.findChild(QMessageBox).text()


def test_macos_gets_a_folder_as_it_is_and_a_script_as_text(desktop, folder, monkeypatch):
    calls = desktop({"open": 0})
    (folder / "script").touch()
    monkeypatch.setattr(sys, "platform", "darwin")
    assert open_file(folder / "script").result(10)
    assert calls() == {"open": ["-t", str(folder / "script")]}
    assert open_file(folder).result(10)
    assert calls() == {"open": [str(folder)]}
