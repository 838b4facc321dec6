"""What a folder's index holds and left out; checking it, moving it, and forgetting it."""

import os
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import NamedTuple

from lmdesk.app import preferences_file
from lmdesk.app.contents import Contents
from lmdesk.app.document_names import names_of_parts
from lmdesk.app.workspace import Workspace
from lmdesk.errors import SourceError, StoreError, UsageError
from lmdesk.indexing.scan import check_source
from lmdesk.locations import resolved_source, store_directory
from lmdesk.store.check import find_damage
from lmdesk.store.commit import SkippedFile
from lmdesk.store.forgetting import remove_store
from lmdesk.store.reader import StoreReader
from lmdesk.store.user_data import UserData
from lmdesk.store.writer import has_store, move_store
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES

__all__ = ["STEM_LANGUAGES", "STOP_LANGUAGES", "SkippedFile"]


@dataclass(frozen=True)
class Status:
    """What a folder's index holds and left out, and its options.

    ``updated_at`` is when an update last ran to its end, or ``None`` if none has. ``types`` counts
    the documents by their file's extension, the commonest first.
    """

    source: Path
    store: Path
    available: bool
    documents: int
    words: int
    types: Mapping[str, int]
    segments: int
    size: int
    stem: str
    stopwords: str
    exclude: tuple[str, ...]
    hidden: bool
    follow_links: bool
    ocr: str
    ocr_languages: tuple[str, ...]
    limits: Mapping[str, int]
    updated_at: float | None
    skipped: tuple[SkippedFile, ...]


class Overview(NamedTuple):
    """A workspace at a glance: each folder by its path, the main one first, and all together.

    ``part_names`` has what each folder's skipped members and messages are called, by their ids.
    ``version`` changes with the documents and with the files that hold them. What shows an older
    one must let go of it, or Windows cannot erase those files.
    """

    statuses: dict[Path, Status]
    contents: dict[Path, Contents]
    part_names: dict[Path, dict[str, str]]
    total: Contents
    version: tuple[str, ...]


def status(workspace: Workspace) -> Status:
    snapshot = workspace.reader.snapshot()
    size = 0
    for path in workspace.store.rglob("*"):
        # A merge may remove a file between the listing and the look.
        with suppress(OSError):
            size += path.stat().st_size if path.is_file() else 0
    return Status(
        source=workspace.source,
        store=workspace.store,
        available=is_available(workspace),
        documents=snapshot.document_count,
        words=int(snapshot.total(snapshot.lengths)),
        types=snapshot.metadata.extensions.counts(snapshot.live.nonzero()[0]),
        segments=len(snapshot.commit.segments),
        size=size,
        **asdict(snapshot.commit.settings),
        updated_at=snapshot.commit.updated_at,
        skipped=workspace.reader.skipped(),
    )


def overview(workspace: Workspace, earlier: Overview | None) -> Overview:
    """Pictures may be very many, so those of an ``earlier`` one are not counted again."""
    statuses, contents, names = {}, {}, {}
    for one in (workspace, *workspace.joined):
        path = one.source
        statuses[path] = now = status(one)
        if earlier and path in earlier.statuses and earlier.statuses[path].skipped is now.skipped:
            contents[path] = replace(earlier.contents[path], documents=now.documents)
            names[path] = earlier.part_names[path]
        else:
            contents[path] = Contents.of(now.documents, now.skipped)
            skipped = (file.path for file in contents[path].skipped)
            names[path] = names_of_parts(one.reader.snapshot(), skipped)
    total = Contents.together(list(contents.values()))
    commit = workspace.snapshot().commit
    version = (commit.content, *(segment.info.name for segment in commit.segments))
    return Overview(statuses, contents, names, total, version)


def document_count(workspace: Workspace) -> int:
    return workspace.snapshot().document_count


def fingerprint(workspace: Workspace) -> str:
    """Changes whenever the documents do."""
    return workspace.snapshot().commit.content


def is_complete(workspace: Workspace) -> bool:
    """Whether an update has ever run to its end."""
    return workspace.reader.snapshot().commit.updated_at is not None


def is_available(workspace: Workspace) -> bool:
    """False if the folder is missing, or is empty though documents were found in it."""
    documents = workspace.reader.snapshot().document_count
    try:
        return check_source(workspace.source) or documents == 0
    except SourceError:
        return False


def ids(workspace: Workspace) -> list[str]:
    return list(workspace.snapshot().numbers_by_id)


def check(workspace: Workspace) -> list[str]:
    return find_damage(workspace.store)


def has_index(folder: str) -> bool:
    return has_store(store_directory(resolved_source(folder)))


def take_over(workspace: Workspace, moved_from: str) -> None:
    """Adopt the index and the user's data of the folder's old path. If cut short, repeat it."""
    old = resolved_source(moved_from)
    if not moved_from or old == workspace.source:
        raise UsageError(f"Give the path that {workspace.source} had before it moved.")
    if not check_source(workspace.source):
        raise SourceError(f"The folder {workspace.source} is empty; choose the one with the files.")
    old_store = store_directory(old)
    # Windows finds the index under any case of a missing path, but the user's data has only one.
    with closing(StoreReader(old_store)) as reader, suppress(StoreError):
        stored = reader.snapshot().commit.source
        old = Path(stored) if os.path.normcase(stored) == os.path.normcase(old) else old
    with closing(UserData(old)) as old_data:
        has_data = not old_data.is_empty()
    if not (has_data or has_store(old_store)):
        raise SourceError(f"There is no index of {old}, nor any label or mark; check that path.")
    workspace.close()
    if has_store(old_store):
        remove_store(workspace.store)
        move_store(old_store, workspace.store)
    if has_data:
        workspace.user.take_over(old)
    preferences_file.replace_folder(str(old), str(workspace.source))


def forget(workspace: Workspace, *, user_data: bool = False) -> None:
    workspace.close()
    remove_store(workspace.store)
    preferences_file.replace_folder(str(workspace.source), None)
    if user_data:
        workspace.user.clear_everything()
    else:
        workspace.user.clear_history()
