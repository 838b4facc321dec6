"""Keeps the user's labels and marks with their documents when files move."""

import os
import threading
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from lmdesk.errors import StoreError
from lmdesk.locations import caseless, long_path
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.reader import StoreReader
from lmdesk.store.resemblance import FileVersion, match_versions
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import Trace, UserData

# Up to this many ids are found sooner one by one than by listing every id.
_FEW_IDS = 50
# Among equal texts, a path that ends in more of the old one's names is preferred, up to so many.
_NAMES_COMPARED = 3
# Folders that are searched together share one folder's data, but each has its own writer.
_FOLLOWING = threading.Lock()


@contextmanager
def following_moves(source: Path, directory: Path, on_moved: Callable[[], None]) -> Iterator[None]:
    """Goes round an update, under the writer's lock, so that no move is followed twice.

    ``on_moved`` is called whenever labels or marks have got other ids.
    """
    with (
        closing(UserData(source)) as user,
        closing(StoreReader(directory)) as reader,
        following_moves_in(reader.snapshot, user, on_moved),
    ):
        yield


@contextmanager
def following_moves_in(
    latest: Callable[[], Snapshot], user: UserData, on_moved: Callable[[], None]
) -> Iterator[None]:
    """The same for any ``latest`` snapshot, such as the joint one of several folders."""
    previous = None
    # Damage to either must not stop the update: it mends the one, and needs not the other.
    with _FOLLOWING, suppress(StoreError):
        if user.is_about_documents():
            previous = latest()
            if follow_moves(user, previous):
                on_moved()
    try:
        yield
    finally:
        with _FOLLOWING, suppress(StoreError):
            if user.is_about_documents():
                now = latest()
                has_changed = previous is None or now.commit.content != previous.commit.content
                if has_changed and follow_moves(user, now, previous):
                    on_moved()


def follow_moves(user: UserData, snapshot: Snapshot, previous: Snapshot | None = None) -> bool:
    """Note each document's text, and find it again if it has moved since the ``previous`` commit.

    Data about a document that is nowhere to be found is kept, in case it comes back. Says whether
    any data has moved.
    """
    assert user.source is not None
    before = user.traces()
    joined = tuple(filter(None, set(snapshot.prefixes)))
    # The paths of a joined folder are absolute, and only a snapshot that has it can judge them.
    in_sight = {
        id_: trace
        for id_, trace in before.items()
        if not trace or not os.path.isabs(trace.path) or trace.path.startswith(joined)
    }
    plan = _MovePlan(user.source, in_sight, snapshot, previous or snapshot)
    plan.return_loans()
    if joined:
        plan.notice_early_arrivals()
    plan.follow_texts()
    plan.follow_edited_files()
    plan.set_aside_displaced()
    traces = {id_: trace for id_, trace in before.items() if trace} | plan.in_place
    traces = {id_: trace for id_, trace in traces.items() if id_ not in plan.new_ids} | plan.moved
    if plan.new_ids or any(trace != before.get(id_) for id_, trace in traces.items()):
        user.move(plan.new_ids, traces)
    return bool(plan.new_ids)


class _MovePlan:
    """The new id of each document that has moved, worked out from the surest evidence first."""

    def __init__(
        self,
        source: Path,
        before: Mapping[str, Trace | None],
        snapshot: Snapshot,
        previous: Snapshot,
    ) -> None:
        self._folder = source.parent if source.is_file() else source
        self._before, self._snapshot, self._previous = before, snapshot, previous
        self.new_ids: dict[str, str] = {}
        self.moved: dict[str, Trace] = {}
        self.in_place: dict[str, Trace] = {}
        self._astray: dict[str, Trace] = {}
        present = _infos(snapshot, before)
        for id_, trace in before.items():
            if (info := present.get(id_)) is not None:
                origin = trace.origin if trace and trace.digest == info.digest else None
                self.in_place[id_] = Trace(info.path, info.digest, origin)
            # A file that is still there was edited, but the messages of a mailbox may have shifted.
            if trace and (info is None or (info.digest != trace.digest and id_ != info.path)):
                self._astray[id_] = trace
        self._taken = set(self.in_place) - set(self._astray)

    def return_loans(self) -> None:
        loans = {id_: trace for id_, trace in self._before.items() if trace and trace.origin}
        back = _infos(self._snapshot, [trace.origin or "" for trace in loans.values()])
        for id_, trace in loans.items():
            info = back.get(trace.origin or "")
            if info is not None and info.digest == trace.digest and info.id not in self._taken:
                self._move(id_, info, None)

    def notice_early_arrivals(self) -> None:
        """A file that goes to another folder may be indexed there before it is missed here."""
        if self._previous is self._snapshot:
            return
        wanted = [trace.digest for trace in self.in_place.values()]
        arrived = {info.digest for info in self._fresh(wanted)}
        for id_, trace in list(self.in_place.items()):
            if trace.digest in arrived and id_ not in self.new_ids and self._is_gone(trace.path):
                self._astray[id_] = self.in_place.pop(id_)

    def follow_texts(self) -> None:
        """To a document with the same text: one that is new, or else on loan to an older copy."""
        wanted = [trace.digest for trace in self._astray.values()]
        holders = dict(sorted(_holders(self._snapshot, wanted), key=lambda one: one[0].id))
        if not holders:
            return
        # Where case is ignored, a file that was renamed so still seems to be in its old place.
        self._pair(list(self._astray), holders, lambda id_, path: caseless(id_))
        self._pair(list(self._astray), holders, lambda id_, path: path)
        fresh = self._fresh(wanted)
        with_text = [info for info, has_text in holders.items() if has_text]
        digests = {info.digest for info in holders}
        gone = [
            id_
            for id_, trace in self._astray.items()
            if trace.digest in digests and self._left(id_)
        ]
        for candidates, is_loan in ((fresh, False), (with_text, True)):
            for depth in range(_NAMES_COMPARED, -1, -1):
                self._pair(gone, candidates, partial(_last_names, depth), is_loan=is_loan)

    def follow_edited_files(self) -> None:
        if not self._astray or self._previous is self._snapshot:
            return
        wanted = {
            id_
            for id_, info in _infos(self._previous, self._astray).items()
            if id_ == info.path and self._left(id_)
        }
        if wanted:
            gone = _files_only_in(self._previous, self._snapshot)
            arrived = _files_only_in(self._snapshot, self._previous)
            infos = {file.info.id: file.info for file in arrived}
            for old, new in match_versions(gone, arrived, wanted).items():
                if new not in self._taken:
                    self._move(old, infos[new], self._astray[old].origin)

    def set_aside_displaced(self) -> None:
        """A deleted message's data must not pass to the message that now has its number."""
        for id_, trace in self._astray.items():
            if id_ in self.in_place and (id_ in self._taken or self._left(id_)):
                self.new_ids[id_] = f"{id_} (gone, {trace.digest & 0xFFFFFFFF:08x})"
                self.moved[self.new_ids[id_]] = trace

    def _pair(
        self,
        ids: Iterable[str],
        candidates: Iterable[DocumentInfo],
        key: Callable[[str, str], Hashable],
        *,
        is_loan: bool = False,
    ) -> None:
        """Move each id to a free candidate with its digest, and the same key of id and path."""
        free: dict[Hashable, deque[DocumentInfo]] = defaultdict(deque)
        for info in candidates:
            if info.id not in self._taken:
                free[info.digest, key(info.id, info.path)].append(info)
        for id_ in ids:
            trace = self._astray.get(id_)
            if trace and (found := free[trace.digest, key(id_, trace.path)]):
                self._move(id_, found.popleft(), trace.origin or (id_ if is_loan else None))

    def _fresh(self, digests: list[int]) -> list[DocumentInfo]:
        """The documents that have come by one of these digests since the previous commit."""
        earlier = {(info.id, info.digest) for info, _ in _holders(self._previous, digests)}
        now = (info for info, _ in _holders(self._snapshot, digests))
        return sorted(info for info in now if (info.id, info.digest) not in earlier)

    def _move(self, old: str, new: DocumentInfo, origin: str | None) -> None:
        self._astray.pop(old, None)
        self._taken.add(new.id)
        self.new_ids[old] = new.id
        self.moved[new.id] = Trace(new.path, new.digest, origin)

    def _left(self, id_: str) -> bool:
        """Whether a document has left its place, and is not just edited, excluded or skipped."""
        if (now := self.in_place.get(id_)) is not None:
            return (now.path, now.digest) in self._earlier_members
        path = self._astray[id_].path
        if id_ != path:
            at = bisect_left(self._sorted_ids, f"{path}#")
            if any(one.startswith(f"{path}#") for one in self._sorted_ids[at : at + 1]):
                return True
        return self._is_gone(path)

    def _is_gone(self, path: str) -> bool:
        try:
            os.lstat(long_path(self._folder / path))
        except OSError as error:
            return isinstance(error, FileNotFoundError | NotADirectoryError)
        return False

    @cached_property
    def _sorted_ids(self) -> list[str]:
        return list(self._snapshot.findable_by_id)

    @cached_property
    def _earlier_members(self) -> set[tuple[str, int]]:
        """The path and digest of what is now at a displaced id, if the file held it before."""
        if self._previous is self._snapshot:
            return set()
        digests = [self.in_place[id_].digest for id_ in self._astray if id_ in self.in_place]
        return {(info.path, info.digest) for info, _ in _holders(self._previous, digests)}


def _infos(snapshot: Snapshot, ids: Collection[str]) -> dict[str, DocumentInfo]:
    find = snapshot.find if len(ids) <= _FEW_IDS else snapshot.findable_by_id.get
    return {id_: snapshot.info(document) for id_ in ids if (document := find(id_)) is not None}


def _holders(snapshot: Snapshot, digests: list[int]) -> Iterator[tuple[DocumentInfo, bool]]:
    """The documents that have one of these digests, and whether each has a text."""
    if digests:
        found = np.isin(snapshot.metadata.digests, np.array(digests, np.int64)) & snapshot.findable
        for document in np.flatnonzero(found).tolist():
            yield snapshot.info(document), bool(snapshot.lengths[document])


def _files_only_in(snapshot: Snapshot, other: Snapshot) -> list[FileVersion]:
    """Those whose path is not in the other snapshot, and whose text did not just move either."""
    here, there = snapshot.findable_by_id, other.findable_by_id
    moved = {int(other.metadata.digests[there[id_]]) for id_ in there.keys() - here.keys()}
    files = [FileVersion(snapshot, here[id_]) for id_ in sorted(here.keys() - there.keys())]
    return [one for one in files if one.info.id == one.info.path and one.info.digest not in moved]


def _last_names(count: int, id_: str, path: str) -> tuple[str, ...]:
    return tuple(id_.split("/")[::-1][:count])
