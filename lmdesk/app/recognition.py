"""Choosing the languages in which the text of scans is recognised."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from lmdesk.locations import make_private_directory
from lmdesk.readers.ocr.languages import installed_languages, language_folder

if TYPE_CHECKING:
    from lmdesk.indexing.recognition.background import BackgroundRecognition

__all__ = ["BackgroundRecognition", "installed_languages"]


def folder_for_new_languages() -> Path:
    """It is made if it is not there."""
    make_private_directory(language_folder())
    return language_folder()
