"""Finds what Qt, the installers and the smoke test need of a Linux system and do not have."""

import ctypes
import shutil
import sys
from pathlib import Path

from bootstrap.system_packages import Need

# What Qt's libraries and its xcb and Wayland plugins link to: Debian's package, then Arch's.
QT_LIBRARIES = {
    "libbrotlicommon.so.1": ("libbrotli1", "brotli"),
    "libbrotlidec.so.1": ("libbrotli1", "brotli"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libwayland-client.so.0": ("libwayland-client0", "wayland"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    "libwayland-egl.so.1": ("libwayland-egl1", "wayland"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb.so.1": ("libxcb1", "libxcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_FONT = Need("a font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu", "dejavu-fonts")
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")

_BUILD_PROGRAMS = (
    Need("objdump", "binutils", "binutils", "binutils", "binutils"),
    Need("patchelf", "patchelf", "patchelf", "patchelf", "patchelf"),
    Need("xz", "xz-utils", "xz", "xz", "xz"),
)
_DEB_PROGRAM = Need("dpkg-shlibdeps", "dpkg-dev")
_SMOKE_PROGRAMS = (
    Need("Xvfb", "xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb", "xorg-x11-server-Xvfb"),
    Need("xdotool", "xdotool", "xdotool", "xdotool", "xdotool"),
    Need("weston", "weston", "weston", "weston", "weston"),
)
_WINE_PROGRAMS = (
    Need("wine", "wine"),
    Need("wineserver", "wine64"),
    Need("makensis", "nsis"),
    Need("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64-win32"),
    Need("Xvfb", "xvfb"),
)
WINE_FONTS = Path("/usr/share/fonts/truetype/dejavu")


def missing_for_qt() -> list[Need]:
    if sys.platform != "linux":
        return []
    missing = []
    for library, (apt, pacman) in QT_LIBRARIES.items():
        if not _loads(library):
            # RPM finds a package by the library that it provides.
            capability = f"{library}()(64bit)"
            missing.append(Need(library, apt, capability, pacman, capability))
    return missing if _has_font() else [*missing, _FONT]


def missing_for_build() -> list[Need]:
    deb = [_DEB_PROGRAM] if can_build_deb() else []
    return missing_for_qt() + _missing_programs(*_BUILD_PROGRAMS, *deb) + _missing_libpython()


def missing_for_smoke_test() -> list[Need]:
    return missing_for_qt() + _missing_programs(*_SMOKE_PROGRAMS)


def missing_for_wine() -> list[Need]:
    fonts = [] if WINE_FONTS.is_dir() else [Need("the DejaVu fonts", _FONT.apt)]
    return missing_for_qt() + _missing_programs(*_WINE_PROGRAMS) + fonts


def can_build_deb() -> bool:
    """A package's dependencies are read from the system that builds it."""
    return Path("/etc/debian_version").exists()


def _missing_programs(*programs: Need) -> list[Need]:
    return [need for need in programs if sys.platform == "linux" and not shutil.which(need.name)]


def _missing_libpython() -> list[Need]:
    """PyInstaller bundles Python's shared library, which Debian ships apart from the program."""
    package = f"libpython{sys.version_info.major}.{sys.version_info.minor}"
    is_debians = can_build_deb() and sys.base_prefix == "/usr"
    return [Need(package, apt=package)] if is_debians and not _loads(f"{package}.so.1.0") else []


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    folders = (Path(folder).expanduser() for folder in _FONT_FOLDERS)
    return any(any(folder.rglob("*.[ot]t[fc]")) for folder in folders)
