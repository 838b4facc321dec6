"""Backing up the user's own data about all folders, and restoring it."""

from __future__ import annotations

import os
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lmdesk.display import counted

if TYPE_CHECKING:
    from lmdesk.store.user_file import UserFile


class Backup(NamedTuple):
    """A copy of the data about all folders, and how much is in it.

    Once it is restored, ``replaced`` is the file that keeps the data from before.
    """

    file: Path
    labels: int
    marks: int
    replaced: Path | None = None

    def as_written(self) -> str:
        return f"Your data, with {self._contents()}, is copied to {self.file}."

    def as_restored(self) -> str:
        kept = f" What it replaced is kept as {self.replaced}." if self.replaced else ""
        return f"Your data is restored, with {self._contents()}.{kept}"

    def _contents(self) -> str:
        return f"{counted(self.labels, 'label')} and {counted(self.marks, 'mark')}"


def back_up(file: str) -> Backup:
    from lmdesk.store.user_file import UserFile

    with closing(UserFile()) as own:
        own.back_up(path := _absolute(file))
        return _described(path, own)


def restore(file: str) -> Backup:
    """Replace the data about all folders."""
    from lmdesk.store.user_file import UserFile

    with closing(UserFile()) as own:
        replaced = own.restore(path := _absolute(file))
        return _described(path, own)._replace(replaced=replaced)


def _absolute(file: str) -> Path:
    # Resolved, so that a backup is written through a link and does not replace it.
    return Path(os.path.realpath(os.path.expanduser(file)))


def _described(path: Path, own: UserFile) -> Backup:
    return Backup(path, own.count("labels"), own.count("judgments"))
