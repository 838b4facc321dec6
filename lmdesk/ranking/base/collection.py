"""A snapshot with what has been worked out about it, and what the user has said of it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from lmdesk.ranking.base.estimates import ESTIMATES, Estimates
from lmdesk.store.caches import CachePolicy, Caches
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import UserData


class Collection:
    """What models are bound to: a snapshot, its caches, and the user's data.

    That data changes between searches, so a model reads it when it scores. A collection that
    ``is_blind`` shows models none of it, so that they can be measured on it.
    """

    def __init__(
        self,
        folder: Path,
        snapshot: Snapshot,
        settings: Settings,
        user: UserData,
        policy: CachePolicy,
        *,
        is_blind: bool = False,
    ) -> None:
        self.folder = folder
        self.snapshot = snapshot
        self.settings = settings
        self.analyzer = replace(snapshot.analyzer, stop_list=settings.stopwords)
        self.user = user
        self.caches = Caches(snapshot, policy)
        self.is_blind = is_blind

    @cached_property
    def estimates(self) -> Estimates:
        return Estimates.unpack(self.caches.get(ESTIMATES.of()).arrays)

    def marks(self, query: str) -> dict[int, int]:
        """The relevance of each document that the user has marked for this query."""
        marks = self._by_document({} if self.is_blind else self.user.judgments(query))
        # A file without a text has no words to learn from.
        return {document: mark for document, mark in marks.items() if self.snapshot.live[document]}

    def opens(self) -> dict[int, int]:
        return self._by_document({} if self.is_blind else self.user.opens())

    def history(self) -> dict[str, int]:
        return {} if self.is_blind else self.user.history()

    def _by_document(self, by_id: Mapping[str, int]) -> dict[int, int]:
        numbers = self.snapshot.findable_by_id if by_id else {}
        return {numbers[id_]: value for id_, value in by_id.items() if id_ in numbers}
