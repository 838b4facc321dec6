"""Tells which new file is one that has gone, when their texts are not the same."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import PurePosixPath

from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument

_WORDS_COMPARED = 5000
_MOST_COMPARISONS = 2500
# Of the shorter text's pairs of neighbouring words, the share that the other must have too.
_SHARED_UNDER_ONE_NAME = 0.5
_SHARED_UNDER_ANOTHER_NAME = 0.8
# A quotation is wholly within what it quotes, and is still another document.
_LARGEST_LENGTH_RATIO = 5


class FileVersion:
    """A file that is one document, as one snapshot has it."""

    def __init__(self, snapshot: Snapshot, document: int) -> None:
        self._snapshot, self._document = snapshot, document
        self.info = snapshot.info(document)
        self.path = PurePosixPath(self.info.path)
        self.length = int(snapshot.lengths[document])

    @cached_property
    def word_pairs(self) -> set[tuple[str, str]]:
        stored = StoredDocument(self._snapshot, self._document)
        ids = stored.word_ids_between(0, min(self.length, _WORDS_COMPARED))
        return set(pairwise(["", *stored.words(ids).to_list()]))


def match_versions(
    gone: list[FileVersion], arrived: list[FileVersion], wanted: Collection[str]
) -> dict[str, str]:
    """The new path of each ``wanted`` file that can be told. Where in doubt, there is none."""
    tests: list[tuple[Callable[[FileVersion], Hashable], float]] = [
        (lambda file: (file.path.name, file.info.size, file.info.modified_ns), 0),
        (lambda file: (file.info.size, file.info.modified_ns), 0),
        (lambda file: file.path.name, _SHARED_UNDER_ONE_NAME),
        (lambda file: file.path.suffix, _SHARED_UNDER_ANOTHER_NAME),
    ]
    matches: dict[str, str] = {}
    for key, least_shared in tests:
        taken = set(matches.values())
        groups: dict[Hashable, tuple[list[FileVersion], list[FileVersion]]]
        groups = defaultdict(lambda: ([], []))
        for old in gone:
            if old.info.path not in matches:
                groups[key(old)][0].append(old)
        for new in arrived:
            # A size and a date alone speak only for a file that has no text to go by.
            if new.info.path not in taken and bool(new.length) == bool(least_shared):
                groups[key(new)][1].append(new)
        for olds, news in groups.values():
            is_wanted = any(old.info.path in wanted for old in olds)
            if is_wanted and len(olds) * len(news) <= _MOST_COMPARISONS:
                matches.update(_mutual_best(olds, news, least_shared))
    return {old: new for old, new in matches.items() if old in wanted}


def _mutual_best(
    olds: list[FileVersion], news: list[FileVersion], least_shared: float
) -> Iterator[tuple[str, str]]:
    shares = {
        (old.info.path, new.info.path): share
        for old in olds
        for new in news
        if (share := _shared(old, new)) >= least_shared
    }
    rivals = defaultdict(list)
    for pair, share in shares.items():
        for path in pair:
            rivals[path].append(share)
    for pair, share in shares.items():
        if all(sum(other >= share for other in rivals[path]) == 1 for path in pair):
            yield pair


def _shared(old: FileVersion, new: FileVersion) -> float:
    shorter, longer = sorted((old.length, new.length))
    if not shorter or longer > _LARGEST_LENGTH_RATIO * shorter:
        return 0
    return len(old.word_pairs & new.word_pairs) / min(len(old.word_pairs), len(new.word_pairs))
