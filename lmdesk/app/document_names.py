"""What documents are called. An id such as ``Archive.mbox#1`` tells a person nothing."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import PurePosixPath
from typing import Protocol

from lmdesk.app.folder_names import short_path
from lmdesk.app.workspace import Workspace
from lmdesk.store.snapshot import Snapshot

_WITHIN = " › "
# Up to this many ids are found sooner one by one than by listing every id.
_FEW_IDS = 50
# A member's own name may hold a # too, but hardly straight after an extension.
_INNER_ARCHIVE_END = re.compile(r"(?<=\.\w\w)#|(?<=\.\w\w\w)#|(?<=\.\w\w\w\w)#")


class Titled(Protocol):
    """A hit, an explanation, or whatever else stands for a document."""

    @property
    def id(self) -> str: ...
    @property
    def path(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def member(self) -> str: ...


def key_of(document: Titled) -> str:
    """Where it is within its file, if it is a member or a message."""
    file = f"{document.path}#"
    return document.id.removeprefix(file) if document.id.startswith(file) else ""


def is_message(document: Titled) -> bool:
    """Those of a mailbox are numbered. An archive's member may be too, but by its own name."""
    return not document.member and key_of(document).rpartition("#")[2].isdecimal()


def name_and_folder(document: Titled) -> tuple[str, str]:
    """What a document is called, and where it is: an archive or a mailbox counts as a folder."""
    *containers, last = _steps(document)
    if is_message(document) or _is_of_a_collection(document):
        return last, "/".join(containers) + "/"
    folder, slash, name = "/".join([*containers, last]).rpartition("/")
    return name, folder + slash


def name_and_title(document: Titled) -> tuple[str, str]:
    """For a narrow list: what to read first, and what to add if there is room, or nothing.

    A file goes by its name. A message or another part of a file goes by its own title.
    """
    file, title = PurePosixPath(document.path), document.title
    if _letters(title) in (_letters(file.name), _letters(file.stem)):
        return file.name, ""
    return (file.name, title) if document.id == document.path else (title, file.name)


def readable_id(document: Titled) -> str:
    """Such as ``Mail/Archive.mbox › Renewal``. Those of a test collection keep their own ids."""
    return document.id if _is_of_a_collection(document) else _WITHIN.join(_steps(document))


def id_with_subject(document: Titled) -> str:
    """For the command line, where the id is what the next command takes."""
    return f"{document.id} ({document.title})" if is_message(document) else document.id


def names_of_parts(snapshot: Snapshot, ids: Iterable[str]) -> dict[str, str]:
    """What the members and messages among these are called, by their ids."""
    wanted = [id_ for id_ in ids if "#" in id_]
    find = snapshot.find if len(wanted) <= _FEW_IDS else snapshot.findable_by_id.get
    infos = (snapshot.info(number) for number in map(find, wanted) if number is not None)
    return {info.id: readable_id(info) for info in infos if key_of(info)}


def readable_ids(workspace: Workspace, snapshot: Snapshot, ids: Collection[str]) -> dict[str, str]:
    """The ids by what they are called. Messages with one subject keep their numbers."""
    parts = names_of_parts(snapshot, ids)
    names = {id_: short_path(workspace.sources, parts.get(id_, id_)) for id_ in ids}
    uses = Counter(names.values())
    return {
        name if uses[name] == 1 else f"{name} (#{id_.rpartition('#')[2]})": id_
        for id_, name in names.items()
    }


def documents_with_text(workspace: Workspace) -> dict[str, str]:
    """Their ids, by what they are called."""
    snapshot = workspace.snapshot()
    return readable_ids(workspace, snapshot, snapshot.numbers_by_id)


def all_documents(workspace: Workspace) -> dict[str, str]:
    """With what is found by name alone, and what was skipped."""
    snapshot = workspace.snapshot()
    skipped = (file.path for file in workspace.reader.skipped())
    return readable_ids(workspace, snapshot, sorted({*snapshot.findable_by_id, *skipped}))


def _steps(document: Titled) -> list[str]:
    """The file, and the way from it to the document."""
    if _is_of_a_collection(document):
        return [document.path, document.title]
    key, subject = key_of(document), []
    if is_message(document):
        key, subject = key.rpartition("#")[0], [document.title]
    return [document.path, *filter(None, _INNER_ARCHIVE_END.split(key)), *subject]


def _is_of_a_collection(document: Titled) -> bool:
    return document.id != document.path and not key_of(document)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
