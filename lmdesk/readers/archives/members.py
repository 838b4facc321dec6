"""What all archives share: each member is read as a document of its own, one at a time."""

import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from lmdesk.readers.document import (
    ExtractedText,
    Origin,
    Reading,
    SkippedPart,
    UnreadableFileError,
    failures_as_damage,
)
from lmdesk.readers.source import Source
from lmdesk.readers.streams import Stream

# Charged beside a member's bytes, so that no file holds millions of empty or refused members.
_MEMBER_COST = 2 << 10
_REFUSAL_COST = 256 << 10
_LONGEST_PATH = 1024
_UNFIT = re.compile("[\0-\x1f\x7f\ud800-\udfff]")
# What systems and tools leave in a folder, and nobody looks for.
_LITTER = re.compile(
    r"(?:^|/)(?:(?:__MACOSX|__pycache__|node_modules|\.git|\.hg|\.svn)/|\._|\.DS_Store$)|\.msf$"
)


class ArchiveMember(NamedTuple):
    """A file in an archive. It can be opened only until the next one is asked for."""

    name: str
    size: int
    modified_ns: int | None
    open: Callable[[], Stream]


def read_members(source: Source, members: Iterable[ArchiveMember]) -> Reading:
    count = protected = 0
    for member in named_apart(members):
        count += 1
        source.budget.effort.spend(_MEMBER_COST)
        origin = Origin(member.name, member.size, member.modified_ns)
        try:
            with failures_as_damage():
                for item in source.read_any(opened(source, member)):
                    yield _as_member(item, origin)
        except UnreadableFileError as problem:
            if source.budget.effort.is_exhausted:
                raise
            protected += problem.reason == "password"
            yield SkippedPart(member.name, problem.reason, problem.detail, origin)
            if problem.reason == "too large":
                source.budget.effort.spend(_REFUSAL_COST)
    if not count:
        raise UnreadableFileError.empty()
    if protected == count:
        raise UnreadableFileError.password()


def opened(source: Source, member: ArchiveMember) -> Source:
    return source.begin_part().streamed(posixpath.basename(member.name), member.open(), member.size)


def named_apart(members: Iterable[ArchiveMember]) -> Iterator[ArchiveMember]:
    """Without the litter, and each under a relative path that no other has."""
    uses: Counter[str] = Counter()
    for member in members:
        name = path = _relative_path(member.name)
        if _LITTER.search(path):
            continue
        while uses[name]:
            uses[path] += 1
            stem, suffix = posixpath.splitext(path)
            name = f"{stem} ({uses[path]}){suffix}"
        uses[name] = 1
        yield member._replace(name=name)


def _relative_path(name: str) -> str:
    parts = re.split(r"[/\\]", _UNFIT.sub("\ufffd", name[-_LONGEST_PATH:]))
    return "/".join(part for part in parts if part not in ("", ".", "..")) or "unnamed"


def _as_member(item: ExtractedText | SkippedPart, member: Origin) -> ExtractedText | SkippedPart:
    own = item.origin
    if own.modified_ns is None:
        own = own._replace(modified_ns=member.modified_ns)
    if own.name:
        own = own._replace(name=f"{member.name}/{own.name}")
    elif not item.key and isinstance(item, ExtractedText):
        own = own._replace(name=member.name, size=member.size)
    item = replace(item, key=f"{member.name}#{item.key}" if item.key else member.name, origin=own)
    # It cannot be read again from the file on disk, as plain text otherwise is.
    return replace(item, encoding="") if isinstance(item, ExtractedText) else item
