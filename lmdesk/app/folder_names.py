"""Short names for the open folders, and for the paths in them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


def folder_names(folders: Sequence[Path]) -> list[str]:
    """The end of each path: its name, with as many parents as it takes to tell it from the rest."""

    def name(folder: Path) -> str:
        for depth in range(1, len(folder.parts)):
            end = folder.parts[-depth:]
            if not any(other != folder and other.parts[-depth:] == end for other in folders):
                return "/".join(end)
        return folder.as_posix()

    return [name(folder) for folder in folders]


def short_path(workspace: Workspace, path: str) -> str:
    """A path, id or subfolder as people read it. Among several folders it begins with its own.

    ``./`` stands for the main folder.
    """
    if not workspace.joined:
        return path
    sources = [one.source for one in (workspace, *workspace.joined)]
    names = folder_names(sources)
    for source, name in zip(sources[1:], names[1:], strict=True):
        if path.startswith(prefix := source.as_posix().rstrip("/") + "/"):
            return f"{name.rstrip('/')}/{path.removeprefix(prefix)}"
    return f"{names[0].rstrip('/')}/{path.removeprefix('./')}"
