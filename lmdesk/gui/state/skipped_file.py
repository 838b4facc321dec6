"""The files behind the list of what was skipped."""

import os
from pathlib import Path


def file_of_skipped(source: Path, path: str) -> Path:
    """A part of a file, such as ``mail.mbox#3``, gives that file. A name may hold ``#`` too."""
    folder = source.parent if source.is_file() else source
    whole = path
    while "#" in whole and not os.path.lexists(folder / whole):
        whole = whole.rpartition("#")[0]
    return folder / (whole if os.path.lexists(folder / whole) else path)
