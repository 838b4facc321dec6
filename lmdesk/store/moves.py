"""Keeps the user's labels and marks with their documents when files move."""

from collections.abc import Iterator

import numpy as np

from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import Trace, UserData


def follow_moves(user: UserData, snapshot: Snapshot) -> None:
    """Call before an update, to note each document's text, and after it, to find that text again.

    Data about a document that is nowhere to be found is kept, in case it comes back.
    """
    before = user.traces()
    if not before:
        return
    numbers = snapshot.numbers_by_id
    infos = {id_: snapshot.info(numbers[id_]) for id_ in before if id_ in numbers}
    traces = {id_: Trace(info.path, info.digest) for id_, info in infos.items()}
    astray = {id_: trace for id_, trace in before.items() if trace and trace != traces.get(id_)}
    # A file that is still there was edited, but the messages of a mailbox may have shifted.
    taken = {id_ for id_ in traces if id_ not in astray or id_ == traces[id_].path}
    new_ids = {}
    for old, new, trace in _candidates(astray, snapshot):
        if old not in new_ids and new not in taken and (old not in traces or trace == astray[old]):
            new_ids[old] = new
            taken.add(new)
    known = {id_: traces.get(id_) or trace for id_, trace in before.items() if id_ not in new_ids}
    for old, new in new_ids.items():
        known[new] = Trace(snapshot.info(numbers[new]).path, astray[old].digest)
    if known != before:
        user.move(new_ids, {id_: trace for id_, trace in known.items() if trace})


def _candidates(astray: dict[str, Trace], snapshot: Snapshot) -> Iterator[tuple[str, str, Trace]]:
    """The documents that have the text of one that is astray; those with its name first."""
    digests = np.array([trace.digest for trace in astray.values()], np.int64)
    holders: dict[int, list[tuple[str, str]]] = {}
    for document in np.flatnonzero(np.isin(snapshot.digests, digests) & snapshot.live).tolist():
        info = snapshot.info(document)
        holders.setdefault(info.digest, []).append((info.id, info.path))
    for same_name in (True, False):
        for old, (_, digest, _) in astray.items():
            for new, path in sorted(holders.get(digest, ())):
                if (old.rpartition("/")[2] == new.rpartition("/")[2]) == same_name:
                    yield old, new, Trace(path, digest)
