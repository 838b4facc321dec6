"""Where lmdesk keeps its data and finds its resources."""

import hashlib
import os
import re
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path, PureWindowsPath

import platformdirs

# What lmdesk writes in its data directory.
OWN_DATA = (
    *("indexes", "backups", "logs", "window.json", "window.lock"),
    *("user.sqlite", "user.sqlite-journal", "user.sqlite-wal", "user.sqlite-shm"),
)
_ON_WINDOWS, _ON_MACOS = sys.platform == "win32", sys.platform == "darwin"


def data_home() -> Path:
    chosen = os.environ.get("LMDESK_HOME") or platformdirs.user_data_dir("lmdesk", appauthor=False)
    return Path(chosen).expanduser().resolve()


def resolved_source(source: str | os.PathLike[str]) -> Path:
    """The one path that a folder is known by, however it was typed."""
    path = Path(os.path.realpath(os.path.expanduser(source)))
    # macOS resolves a path without mending its case. An index under such a path stays in use.
    return stored_spelling(path) if _ON_MACOS and not store_directory(path).is_dir() else path


def store_directory(source: Path) -> Path:
    """The index directory of a resolved source: a readable name, made unique by a hash."""
    digest = hashlib.sha256(os.fsencode(os.path.normcase(source))).hexdigest()[:16]
    readable = re.sub(r"[^A-Za-z0-9]+", "-", source.name).strip("-")[:32] or "folder"
    return data_home() / "indexes" / f"{readable}-{digest}"


def make_private_directory(directory: Path) -> None:
    """Create the directory and its missing parents, readable by their owner alone."""
    if not directory.is_dir():
        # The root of a missing drive is its own parent.
        if directory.parent != directory:
            make_private_directory(directory.parent)
        directory.mkdir(mode=0o700, exist_ok=True)


def caseless(name: str) -> str:
    """Equal for the names that Windows and macOS take for one."""
    return unicodedata.normalize("NFC", name).lower()


def stored_spelling(path: Path) -> Path:
    """An absolute path with the case and accents that its names have on disk, where they exist."""
    spelled = Path(path.anchor)
    for name in path.parts[1:]:
        with suppress(OSError):
            if name not in (names := os.listdir(spelled)):
                name = {caseless(one): one for one in names}.get(caseless(name), name)
        spelled /= name
    return spelled


def long_path(path: str | os.PathLike[str]) -> str:
    """The form of an absolute path in which Windows takes more than 260 characters."""
    if not _ON_WINDOWS or not PureWindowsPath(path).is_absolute():
        return os.fspath(path)
    text = str(PureWindowsPath(path))
    if text.startswith("\\\\?\\"):
        return text
    return "\\\\?\\UNC" + text[1:] if text.startswith("\\\\") else "\\\\?\\" + text


def resource(name: str) -> Path:
    """A file under ``resources/``: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources") / name
