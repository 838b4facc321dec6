"""Asks where to save a file."""

import mimetypes
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def choose_save_path(parent: QWidget, title: str, proposed: Path) -> str:
    """A name without an extension gets that of the ``proposed`` one. Empty if the user declines."""
    suffix = proposed.suffix
    kinds = f"{suffix[1:].upper()} files (*{suffix})"
    while chosen := QFileDialog.getSaveFileName(parent, title, str(proposed), kinds)[0]:
        # What follows the dot in “results v1.2” is no extension.
        if chosen.lower().endswith(suffix) or Path(chosen).suffix.lower() in mimetypes.types_map:
            return chosen
        proposed = Path(chosen.rstrip(".") + suffix)
        if not proposed.exists():
            return str(proposed)
        # The dialog has not asked whether to replace this one. Given its whole name, it will.
    return ""
