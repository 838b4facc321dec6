"""A ranking as people browse it: narrowed by type, date and folder, sorted, copies folded."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.query.ranges import date_span
from lmdesk.ranking.base.order import id_keys, rank_order
from lmdesk.ranking.results import Hit, Ranking

PERIODS = {"Today": "today", "Past week": "7d", "Past month": "30d", "Past year": "365d"}
OLDER = "Older than a year"
# For more hits than this, ranking all of them once beats finding the place of each.
_FEW_HITS = 100

Order: TypeAlias = Literal["score", "date", "name", "size", "folder"]


@dataclass(frozen=True)
class Refinement:
    """How hits are narrowed and sorted. ``folder`` ends in ``/``, and takes in those below it.

    The best, the newest and the largest come first, and names go from A, unless ``is_reversed``.
    """

    extension: str | None = None
    period: str | None = None
    folder: str = ""
    order: Order = "score"
    folds_copies: bool = False
    is_reversed: bool = False

    @property
    def narrows(self) -> bool:
        return self.extension is not None or self.period is not None or bool(self.folder)


class Facets(NamedTuple):
    """How many hits each choice would leave, given the other two. ``folders`` go one deeper."""

    extensions: dict[str, int]
    periods: dict[str, int]
    folders: dict[str, int]


class Listed(NamedTuple):
    """The hit keeps its rank among all hits. ``copies`` are other hits with the same content."""

    hit: Hit
    document: int
    copies: tuple[str, ...]


class Listing:
    """A ranking that is narrowed, sorted and folded for browsing.

    ``total`` counts the hits that pass, and ``rows`` what is left of them once folded.
    """

    def __init__(self, ranking: Ranking, refinement: Refinement) -> None:
        self._ranking, self._refinement = ranking, refinement
        self._snapshot = snapshot = ranking.collection.snapshot
        self._joined = tuple(filter(None, set(snapshot.prefixes)))
        documents = ranking.documents
        everything = np.ones(len(documents), np.bool_)
        self._of_type = self._in_folder = everything
        self._in_period = self._periods[refinement.period] if refinement.period else everything
        if refinement.extension is not None:
            kinds = snapshot.metadata.extensions
            self._of_type = _chosen(
                [one == refinement.extension for one in kinds.names], kinds.codes[documents]
            )
        if refinement.folder:
            folders = snapshot.metadata.folders
            inside = [self._rooted(one).startswith(refinement.folder) for one in folders.names]
            self._in_folder = _chosen(inside, folders.codes[documents])
        self._places = np.flatnonzero(self._of_type & self._in_period & self._in_folder)
        self.total = len(self._places)
        self._folded = documents[:0]
        if refinement.folds_copies:
            self._fold()
        self.rows = len(self._places)

    @cached_property
    def _periods(self) -> dict[str, Flags]:
        modified = self._snapshot.metadata.modified_ns[self._ranking.documents] / 1e9
        periods = {name: modified >= date_span(span)[0] for name, span in PERIODS.items()}
        return periods | {OLDER: ~periods["Past year"]}

    def facets(self) -> Facets:
        snapshot, documents = self._snapshot, self._ranking.documents
        others = self._of_type & self._in_folder
        periods = {name: int(np.count_nonzero(one & others)) for name, one in self._periods.items()}
        parent, below = self._refinement.folder, Counter[str]()
        inside = documents[self._of_type & self._in_period & self._in_folder]
        for folder, count in snapshot.metadata.folders.counts(inside).items():
            if self._rooted(folder) != parent:
                below[self._child_of(parent, self._rooted(folder))] += count
        extensions = snapshot.metadata.extensions.counts(
            documents[self._in_period & self._in_folder]
        )
        return Facets(extensions, periods, dict(below.most_common()))

    def first(self, k: int) -> list[Listed]:
        ranking, snapshot = self._ranking, self._snapshot
        documents = ranking.documents[self._places]
        places = self._places[rank_order(snapshot, documents, self._keys(self._places), k)]
        listed = []
        for place, rank in zip(places.tolist(), self._ranks(places), strict=True):
            document = int(ranking.documents[place])
            copies: tuple[str, ...] = ()
            if len(self._folded) and (group := snapshot.metadata.copy_groups[document]) >= 0:
                same = self._folded[snapshot.metadata.copy_groups[self._folded] == group]
                copies = tuple(sorted(map(snapshot.id_of, same.tolist())))
            listed.append(
                Listed(ranking.hit(rank, document, float(ranking.scores[place])), document, copies)
            )
        return listed

    def _rooted(self, folder: str) -> str:
        """Among joined folders, whose paths are absolute, the main one is ``./``."""
        return "./" + folder if self._joined and not folder.startswith(self._joined) else folder

    def _child_of(self, parent: str, folder: str) -> str:
        for joined in self._joined:
            if not parent and folder.startswith(joined):
                return joined
        return folder[: folder.index("/", len(parent)) + 1]

    def _keys(self, places: Integers) -> Floats:
        """Higher comes first."""
        keys = self._usual_keys(places)
        return -keys if self._refinement.is_reversed else keys

    def _usual_keys(self, places: Integers) -> Floats:
        documents, order = self._ranking.documents[places], self._refinement.order
        if order == "date":
            return self._snapshot.metadata.modified_ns[documents].astype(np.float64)
        if order == "name":
            return -self._snapshot.metadata.name_ranks[documents].astype(np.float64)
        if order == "size":
            return self._snapshot.metadata.sizes[documents].astype(np.float64)
        if order == "folder":
            folders = self._snapshot.metadata.folders
            ranks = np.argsort(np.argsort([name.casefold() for name in folders.names]))
            return -ranks[folders.codes[documents]].astype(np.float64)
        return self._ranking.scores[places]

    def _fold(self) -> None:
        snapshot, documents = self._snapshot, self._ranking.documents
        groups = snapshot.metadata.copy_groups[documents[self._places]]
        copied, groups = self._places[groups >= 0], groups[groups >= 0]
        if len(copied) > 1:
            order = np.lexsort((id_keys(snapshot, documents[copied]), -self._keys(copied), groups))
            hidden = copied[order][1:][np.diff(groups[order]) == 0]
            self._folded = documents[hidden]
            self._places = self._places[~snapshot.flags(self._folded)[documents[self._places]]]

    def _ranks(self, places: Integers) -> list[int]:
        ranking = self._ranking
        if len(places) <= _FEW_HITS:
            return [ranking.rank_at(place) for place in places.tolist()]
        ranks = np.empty(ranking.total, np.intp)
        order = rank_order(self._snapshot, ranking.documents, ranking.scores, ranking.total)
        ranks[order] = np.arange(1, ranking.total + 1)
        return list(ranks[places].tolist())


def _chosen(by_code: list[bool], codes: Integers) -> Flags:
    return np.array(by_code, np.bool_)[codes]
