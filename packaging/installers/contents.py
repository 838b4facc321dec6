"""What goes into the frozen program, and what is left out."""

import os
import posixpath
import re
import sys
from importlib.metadata import packages_distributions
from pathlib import Path, PurePath
from typing import TypeAlias

from packaging.utils import canonicalize_name

from installers.distributions import runtime_distributions

# PyInstaller's record of a file: its place in the bundle, its source, and its kind.
Entry: TypeAlias = tuple[str, str, str]

# readline and gdbm are under the GPL. OpenSSL is large, and hashlib works without it.
_UNWANTED_MODULES = [
    *("readline", "_gdbm", "_dbm", "ssl", "_ssl", "_hashlib", "_uuid"),
    *("curses", "_curses", "tkinter", "_tkinter", "pydoc_data"),
    *("PySide6.QtDBus", "PySide6.QtTest", "PySide6.QtUiTools"),
    # Pillow only decodes the common formats here.
    *("PIL._avif", "PIL.AvifImagePlugin", "PIL._imagingcms", "PIL._imagingft", "PIL._imagingtk"),
    *("PIL.ImageQt", "PIL.ImageTk"),
    # Large, and reached only from functions that lmdesk does not call.
    *("scipy.cluster", "scipy.datasets", "scipy.integrate", "scipy.interpolate", "scipy.io"),
    *("scipy.ndimage", "scipy.odr", "scipy.signal", "scipy.stats"),
]
# All under the LGPL. Several other Qt modules are under the GPL alone, so check before adding.
_QT_LIBRARIES = {
    *("Core", "Gui", "Widgets", "Network", "Svg", "OpenGL", "OpenGLWidgets"),
    *("DBus", "XcbQpa", "WaylandClient"),
}
_QT_LIBRARY = re.compile(r"(?:lib)?Qt6?([A-Z]\w+)(?:\.so[.\d]*|\.dll|\.framework)?")
_QT_PLUGINS = re.compile(
    r"""platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)
    | (iconengines|imageformats)/(lib)?qsvg
    | platforminputcontexts/lib(compose|ibus)
    | platformthemes/libqxdgdesktopportal
    | styles/
    | wayland-decoration-client/
    | wayland-shell-integration/libxdg-shell
    # Without this one Qt draws no title bar on GNOME.
    | wayland-graphics-integration-client/libqt-plugin-wayland-egl
    """,
    re.VERBOSE,
)
_UNUSED_FILES = re.compile(r"PySide6/(Qt/)?translations/|.*opengl32sw\.dll|pyqtgraph/icons/peegee/")
# Python's own needs, and small X11 helpers that many desktops lack. Other libraries must be the
# system's, to match its drivers, fonts and keyboard data.
CARRIED_SYSTEM_LIBRARIES = re.compile(
    r"lib(ffi|sqlite3|bz2|lzma|expat|mpdec|xcb-(cursor|icccm|image|keysyms|render-util|util))\."
)


def excluded_modules() -> list[str]:
    """With the development tools, which optional imports would otherwise drag in."""
    runtime = runtime_distributions()
    tools = [
        module
        for module, owners in packages_distributions().items()
        if module.isidentifier()
        and module not in ("lmdesk", "PyInstaller", "__pycache__")
        and not any(canonicalize_name(owner) in runtime for owner in owners)
    ]
    return [*_UNWANTED_MODULES, *tools]


def recognition_data() -> list[tuple[str, str]]:
    """Tesseract's data, which its packages install beside the environment, and where it goes."""
    files = (file for package in runtime_distributions().values() for file in package.files or [])
    data = [file for file in files if file.suffix == ".traineddata"]
    return [(os.path.normpath(file.locate()), "share/tessdata") for file in data]


def pruned(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    dropped = {PurePath(entry[0]).as_posix() for entry in binaries + datas if not _is_used(entry)}

    def stays(entry: Entry) -> bool:
        place, source, kind = PurePath(entry[0]).as_posix(), entry[1], entry[2]
        target = posixpath.normpath(posixpath.join(posixpath.dirname(place), source))
        return place not in dropped and not (kind == "SYMLINK" and target in dropped)

    return list(filter(stays, binaries)), list(filter(stays, datas))


def is_system_library(entry: Entry) -> bool:
    _, source, kind = entry
    is_from_a_wheel = Path(source).is_relative_to(sys.prefix)
    return sys.platform == "linux" and kind == "BINARY" and not is_from_a_wheel


def _is_used(entry: Entry) -> bool:
    place = PurePath(entry[0])
    # It is under the GPL. installers/gpl.py frees the library that names it.
    if place.name.startswith("libjbig"):
        return False
    if is_system_library(entry):
        is_python = place.name.startswith("libpython")
        return is_python or bool(CARRIED_SYSTEM_LIBRARIES.match(place.name))
    if place.parts[0] == "PySide6" and "plugins" in place.parts:
        return bool(_QT_PLUGINS.match(place.as_posix().partition("/plugins/")[2]))
    libraries = filter(None, map(_QT_LIBRARY.fullmatch, place.parts))
    if any(library[1] not in _QT_LIBRARIES for library in libraries):
        return False
    return not _UNUSED_FILES.match(place.as_posix())
