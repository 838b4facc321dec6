"""Checks of the window."""

import json
import os
import re
import subprocess
from contextlib import suppress
from functools import partial
from pathlib import Path

from smoke.displays import wayland_display, x11_display
from smoke.folder import BEST_HIT, DOCUMENTS, QUERY
from smoke.program import Program, Running, SmokeError, expect, expect_refusal

_TABS, _LAST_TAB = 6, "Folder"
_USERS_LIBRARIES = "/the/users/own/libraries"
_FAKE_VIEWER = """#!/bin/sh
printf '%s\\n' "$1" "${LD_LIBRARY_PATH-unset}" "${QT_PLUGIN_PATH-unset}" >>"$HOME/opened"
"""


def indexes_in_the_window(program: Program, folder: Path) -> None:
    with program.started(folder) as running:
        _wait_for_index(program, running, folder)


def says_there_is_no_display(program: Program, folder: Path) -> None:
    said = expect_refusal(program.run(folder))
    expect("command line" in said, f"It said {said!r}.")


def searches_and_opens_on_x11(program: Program, folder: Path) -> None:
    viewer, opened = program.only_path / "xdg-open", program.home / "opened"
    viewer.write_text(_FAKE_VIEWER)
    viewer.chmod(0o755)
    with (
        x11_display() as display,
        program.started(folder, DISPLAY=display, LD_LIBRARY_PATH=_USERS_LIBRARIES) as running,
    ):
        xdotool = partial(_xdotool, display)

        def press_enter() -> list[str]:
            # The first Enter goes from the box to the hits, and a later one opens the best.
            xdotool("key", "Return", "sleep", "0.5")
            return opened.read_text().splitlines()[:3] if opened.exists() else []

        window = _wait_for_window(running, display, folder)
        _wait_for_index(program, running, folder)
        xdotool("windowfocus", "--sync", window)
        xdotool("type", QUERY)
        seen = running.wait_for("a hit was opened", press_enter)
        wanted = [str(folder / BEST_HIT), _USERS_LIBRARIES, "unset"]
        expect(seen == wanted, f"The viewer's file, library path and plugin path were {seen}.")

        # The Compare tab loads the chart library, and with it this part of Qt.
        xdotool("key", "ctrl+2")
        maps = Path(f"/proc/{running.process.pid}/maps")
        running.wait_for("the charts loaded", lambda: "QtOpenGLWidgets" in maps.read_text())
        opened.unlink()
        running.wait_for("a compared hit was opened", press_enter)

        # A tab that fails to open is logged, which fails this check.
        xdotool("key", *(f"ctrl+{number}" for number in range(3, _TABS + 1)))
        xdotool("key", "ctrl+q")
        running.expect_clean_exit()
        layout = json.loads((program.data / "window.json").read_bytes())["layout"]
        expect(layout["tab"] == _LAST_TAB, f"The keys led to the {layout['tab']} tab.")


def hands_a_second_launch_over(program: Program, folder: Path) -> None:
    other = program.home / "handed over"
    other.mkdir()
    with x11_display() as display, program.started(folder, DISPLAY=display) as running:
        _wait_for_window(running, display, folder)
        program.environment["DISPLAY"] = display
        program.output(other)
        _wait_for_window(running, display, other)


def draws_on_wayland(program: Program, folder: Path) -> None:
    # With WAYLAND_DEBUG the program prints what it sends to the compositor.
    drawn = re.compile(r'set_app_id\("lmdesk"\).*attach\(wl_buffer', re.DOTALL)
    variables = {"QT_QPA_PLATFORM": "wayland", "WAYLAND_DEBUG": "1"}
    with (
        wayland_display(program.home) as display,
        program.started(folder, WAYLAND_DISPLAY=display, **variables) as running,
    ):
        running.wait_for("the window was drawn", lambda: drawn.search(running.said()))


def _xdotool(display: str, *arguments: str) -> str:
    variables = os.environ | {"DISPLAY": display}
    done = subprocess.run(["xdotool", *arguments], env=variables, capture_output=True)
    return done.stdout.decode()


def _wait_for_window(running: Running, display: str, folder: Path) -> str:
    search = partial(_xdotool, display, "search", "--onlyvisible", "--name", folder.name)
    return running.wait_for(f"the window showed {folder.name}", search).split()[0]


def _wait_for_index(program: Program, running: Running, folder: Path) -> None:
    def is_indexed() -> bool:
        # Asked too early, the command would index the folder in the window's stead.
        if any(program.data.glob("indexes/*/*")):
            with suppress(SmokeError):
                return bool(program.json("status", folder)["documents"] == DOCUMENTS)
        return False

    running.wait_for("the folder was indexed", is_indexed)
