"""Read-only copies of members and messages, kept in their index's directory for a viewer."""

import os
import re
import shutil
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lmdesk.locations import make_private_directory

_FOLDER = "copies"
# Separators, what Windows refuses, and the marks that make "gpj.exe" read as "exe.jpg".
_UNFIT = re.compile('[\0-\x1f\x7f<>:"/\\\\|?*\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|con(?:in|out)\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)", re.I)
# Windows allows 260 characters for the whole path, and other systems 255 bytes for a name.
_LONGEST_STEM, _LONGEST_SUFFIX = 50, 12
_DOWNLOAD_MARK = ":Zone.Identifier"


def write_copy(store: Path, name: str, chunks: Iterable[bytes], container: Path) -> Path:
    """Each copy has a new folder to itself. If this fails, nothing of it is left."""
    import tempfile

    make_private_directory(store / _FOLDER)
    folder = Path(tempfile.mkdtemp(prefix="", dir=store / _FOLDER))
    path = folder / safe_name(name)
    try:
        with open(path, "xb") as file:
            file.writelines(chunks)
        if sys.platform == "win32":
            # Office opens what was downloaded in Protected View, and so it should the copy.
            with suppress(OSError):
                mark = Path(f"{container}{_DOWNLOAD_MARK}").read_bytes()
                Path(f"{path}{_DOWNLOAD_MARK}").write_bytes(mark)
        path.chmod(stat.S_IRUSR)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return path


def remove_copies(store: Path) -> None:
    """What a viewer still holds open on Windows goes the next time."""
    if sys.platform == "win32":
        for path in (store / _FOLDER).glob("*/*"):
            with suppress(OSError):
                path.chmod(stat.S_IWRITE)
    shutil.rmtree(store / _FOLDER, ignore_errors=True)


def safe_name(name: str) -> str:
    """One ordinary file name on every system, with the extension that chooses the viewer."""
    stem, suffix = os.path.splitext(_UNFIT.sub("_", name).strip(". "))
    name = (stem[:_LONGEST_STEM] + suffix[:_LONGEST_SUFFIX]).rstrip(". ") or "unnamed"
    return f"_{name}" if _DEVICE.match(name) else name
