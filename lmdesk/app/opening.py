"""Opening a document: its file, or a private copy if it is only a part of one."""

import re
from pathlib import Path
from typing import NamedTuple

from lmdesk.app.document_names import key_of
from lmdesk.app.private_copies import remove_copies, write_copy
from lmdesk.app.workspace import Workspace
from lmdesk.errors import CancelledError, LmdeskError
from lmdesk.readers.budget import PartHooks
from lmdesk.readers.document import UnreadableFileError
from lmdesk.reporting import Reporter

# A compressed tar is an archive, which the desktop shows better than a copy of it.
_COMPRESSED = re.compile(r"(?<!\.tar)\.(?:gz|bz2|xz)$", re.IGNORECASE)


class Location(NamedTuple):
    """Where a document is. With a ``key``, it is a member or a message within the ``file``."""

    file: Path
    key: str
    title: str

    @property
    def is_packed(self) -> bool:
        return bool(self.key or _COMPRESSED.search(self.file.name))


def locate(workspace: Workspace, id_: str) -> Location:
    snapshot = workspace.snapshot()
    info = snapshot.info(workspace.number_of(id_, snapshot))
    return Location(workspace.folder / info.path, key_of(info), info.title)


def private_copy(workspace: Workspace, location: Location, report: Reporter) -> Path:
    """Unpack a document alone, which takes a while at the far end of a large file."""
    from lmdesk.readers.extraction import extracted

    file, key, title = location
    # In the index of its own folder, so that it goes when that is forgotten.
    owner = next((one for one in workspace.joined if file.is_relative_to(one.source)), workspace)
    limit = owner.settings().limits.file_mb << 20

    def show(share: float) -> None:
        report(f"Unpacking from {file.name}", share)

    try:
        with extracted(str(file), key, limit, PartHooks(show)) as inner:
            return write_copy(owner.store, inner.name or f"{title}.eml", inner.chunks, file)
    except UnreadableFileError as problem:
        if isinstance(problem.__cause__, CancelledError):
            raise CancelledError from None
        raise LmdeskError(f"Cannot open “{title}” from {file}. {problem.detail}") from problem


def as_files(workspace: Workspace, locations: list[Location], report: Reporter) -> list[Path]:
    return [private_copy(workspace, one, report) if one.key else one.file for one in locations]


def discard_copies(workspace: Workspace) -> None:
    for one in (workspace, *workspace.joined):
        remove_copies(one.store)
