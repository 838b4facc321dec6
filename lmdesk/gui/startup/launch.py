"""Starts the window, or says in one line why there can be none."""

import builtins
import os
import sys

from lmdesk.errors import LmdeskError

_USE_THE_COMMAND_LINE = "The command line works without one: see 'lmdesk --help'."


def launch(folder: str | None, *, in_background: bool = False) -> int:
    has_own_display = sys.platform in ("win32", "darwin")
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if not has_own_display and not any(map(os.environ.get, variables)):
        raise LmdeskError(f"There is no display for a window. {_USE_THE_COMMAND_LINE}")
    try:
        _load_qt()
        from lmdesk.gui.startup.application import run_application
    except ImportError as error:
        raise LmdeskError(
            f"Qt cannot be loaded ({error}); install that library to get a window. "
            + _USE_THE_COMMAND_LINE
        ) from error
    return run_application(folder, _USE_THE_COMMAND_LINE, in_background=in_background)


def _load_qt() -> None:
    """Without its hook that reads the source of every later module, to find ``__feature__``."""
    import PySide6.QtCore  # noqa: F401

    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
