"""Where lmdesk keeps its data and finds its resources."""

import hashlib
import os
import re
from pathlib import Path

import platformdirs

# What lmdesk writes in its data directory.
OWN_DATA = ("indexes", "logs", "window.json", "user.sqlite", "user.sqlite-wal", "user.sqlite-shm")


def data_home() -> Path:
    chosen = os.environ.get("LMDESK_HOME") or platformdirs.user_data_dir("lmdesk", appauthor=False)
    return Path(chosen).expanduser().resolve()


def store_directory(source: Path) -> Path:
    """The index directory of a resolved source: a readable name, made unique by a hash."""
    digest = hashlib.sha256(os.fsencode(os.path.normcase(source))).hexdigest()[:16]
    readable = re.sub(r"[^A-Za-z0-9]+", "-", source.name).strip("-")[:32] or "folder"
    return data_home() / "indexes" / f"{readable}-{digest}"


def make_private_directory(directory: Path) -> None:
    """Create the directory and its missing parents, readable by their owner alone."""
    if not directory.is_dir():
        make_private_directory(directory.parent)
        directory.mkdir(mode=0o700, exist_ok=True)


def resource(name: str) -> Path:
    """A file under ``resources/``: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources") / name
