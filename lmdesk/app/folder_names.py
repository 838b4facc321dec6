"""Short names for the open folders, and for the paths in them."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path


def folder_names(folders: Sequence[Path]) -> list[str]:
    """The end of each path: its name, with as many parents as it takes to tell it from the rest."""

    def name(folder: Path) -> str:
        for depth in range(1, len(folder.parts)):
            end = folder.parts[-depth:]
            if not any(other != folder and other.parts[-depth:] == end for other in folders):
                return "/".join(end)
        return folder.as_posix()

    return [name(folder) for folder in folders]


def short_path(sources: tuple[Path, ...], path: str) -> str:
    """A path, id or subfolder as people read it. Among several folders it begins with its own.

    ``./`` stands for the main folder, which is the first.
    """
    if len(sources) == 1:
        return path
    main, joined = _short_names(sources)
    for prefix, name in joined.items():
        if path.startswith(prefix):
            return f"{name}/{path.removeprefix(prefix)}"
    return f"{main}/{path.removeprefix('./')}"


@lru_cache(1)
def _short_names(sources: tuple[Path, ...]) -> tuple[str, dict[str, str]]:
    """The main folder's name, and those of the others by how their paths begin."""
    main, *names = (name.rstrip("/") for name in folder_names(sources))
    prefixes = (source.as_posix().rstrip("/") + "/" for source in sources[1:])
    return main, dict(zip(prefixes, names, strict=True))
