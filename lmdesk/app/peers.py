"""Searching another folder together with an open one."""

from collections.abc import Mapping
from typing import Any

from lmdesk.app.workspace import Workspace
from lmdesk.errors import LmdeskError


def open_peer(main: Workspace, folder: str, options: Mapping[str, Any]) -> Workspace:
    """Open the folder and join it to ``main``. If it has no index yet, it takes that language."""
    peer = Workspace(folder, **options)
    if not peer.store.is_dir():
        peer.close()
        settings = main.settings()
        language = {"stem": settings.stem, "stopwords": settings.stopwords}
        peer = Workspace(folder, **{**language, **options})
    try:
        main.join([*main.joined, peer])
    except LmdeskError:
        peer.close()
        raise
    return peer
