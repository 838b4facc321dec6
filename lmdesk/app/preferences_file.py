"""The file of the window's preferences, which several processes may change."""

import json
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from lmdesk.locations import data_home, make_private_directory

_FILE_NAME = "window.json"
_LOCK_NAME = "window.lock"
_LOCK_WAIT_SECONDS = 1


def stored() -> dict[str, Any]:
    try:
        entries = json.loads((data_home() / _FILE_NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return entries if isinstance(entries, dict) else {}


@contextmanager
def changing() -> Iterator[dict[str, Any]]:
    """The entries as they are now, to change. Failing to save them stops nothing."""
    # Imported here because it is slow to load, and most starts change nothing.
    from filelock import FileLock

    path = data_home() / _FILE_NAME
    with ExitStack() as held:
        with suppress(OSError):
            make_private_directory(path.parent)
            held.enter_context(FileLock(path.with_name(_LOCK_NAME), timeout=_LOCK_WAIT_SECONDS))
        yield (entries := stored())
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        with suppress(OSError):
            draft.touch(0o600)
            with open(draft, "w") as file:
                json.dump(entries, file, indent=1)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, path)


def replace_folder(old: str, new: str | None) -> None:
    """Wherever the window remembers a folder, put another in its place, or none."""

    def replaced(folders: Any) -> Any:
        if not isinstance(folders, list) or old not in folders:
            return folders
        others = [one for one in folders if one != new]
        renamed = [new if one == old else one for one in others]
        return [one for one in renamed if one is not None]

    if json.dumps(old) not in json.dumps(stored()):
        return
    with changing() as entries:
        for key in entries.keys() & {"recent", "paused", "language_settled"}:
            entries[key] = replaced(entries[key])
        if isinstance(joined := entries.get("joined"), dict):
            if (others := joined.pop(old, None)) and new:
                joined[new] = others
            entries["joined"] = {
                main: replaced(others) for main, others in joined.items() if replaced(others)
            }
