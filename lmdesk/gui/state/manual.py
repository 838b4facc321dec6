"""The pages of the manual, which ship with lmdesk."""

import re
from pathlib import Path

from lmdesk.locations import resource

# What someone at the window wants first. The other pages follow by name.
_FIRST = (
    *("finding", "window", "queries", "folders", "scans", "install", "whats-new"),
    *("words", "formats", "indexing", "classify", "command-line", "python"),
    *("tour", "models", "formulas", "evaluation", "language"),
)


def manual_folder() -> Path:
    """Among the resources once installed, and ``docs`` in a checkout."""
    shipped = resource("manual")
    return shipped if shipped.is_dir() else resource("").parent / "docs"


def manual_pages() -> dict[str, str]:
    """The Markdown of each page by its file's name, in reading order."""
    files = sorted(manual_folder().glob("*.md"))
    files.sort(key=lambda file: _FIRST.index(file.stem) if file.stem in _FIRST else len(_FIRST))
    return {file.name: file.read_text(encoding="utf-8") for file in files}


def title_of(page: str) -> str:
    return page.partition("\n")[0].lstrip("# ")


def anchor_of(heading: str) -> str:
    """What follows the # in a link to this heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
