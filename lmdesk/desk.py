"""An index with what the window and the command line need beyond the public API."""

from collections.abc import Callable, Collection, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lmdesk.errors import StoreError, UsageError
from lmdesk.index import Index, checked_depth
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.query.completion import finish_last_word
from lmdesk.ranking.browse.compare import Sweep, sweep_parameter
from lmdesk.ranking.results import Ranking
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import parse_spec
from lmdesk.status import Status, is_available
from lmdesk.store.caches import CachePolicy, Recipe, build_cache
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import UserData
from lmdesk.text.languages import stop_words

if TYPE_CHECKING:
    from lmdesk.indexing.watch import Watcher

__all__ = ["CachePolicy", "Desk", "Recipe", "Standing"]


class Standing(NamedTuple):
    """``status`` is the main folder's; the rest counts the joined folders too."""

    status: Status
    documents: int
    content: str


class Desk(Index):
    """It can search other folders with its own; their ids and paths are then absolute."""

    def __init__(self, source: Any, **options: Any) -> None:
        super().__init__(source, **options)
        self.joined: tuple[Desk, ...] = ()
        self._joint: tuple[list[Snapshot], Snapshot] | None = None

    @property
    def user(self) -> UserData:
        return self._user

    @property
    def folder(self) -> Path:
        """What the paths of hits are relative to."""
        return self._folder

    @property
    def content(self) -> str:
        """Changes whenever the documents do."""
        return self._snapshot().commit.content

    @property
    def is_complete(self) -> bool:
        """Whether an update has ever run to its end."""
        return self._reader.snapshot().commit.updated_at is not None

    @property
    def is_available(self) -> bool:
        return is_available(self._source, self._reader.snapshot().document_count)

    @property
    def document_count(self) -> int:
        return self._snapshot().document_count

    def searcher(self) -> Searcher:
        """On the last commit. Keep it for the length of one request, so that all of it agrees."""
        return self._current()

    def patient_searcher(
        self, progress: Callable[[str, float], None], *, is_blind: bool
    ) -> Searcher:
        """For a long job: it builds a missing cache itself. ``progress`` may raise to cancel."""
        return self._new_searcher(self._snapshot(), CachePolicy(progress), is_blind=is_blind)

    def set_cache_policy(self, policy: CachePolicy) -> None:
        self._policy, self._searcher = policy, None

    def defer_caches(self, wanted: Callable[[Recipe], None]) -> None:
        """A search no longer builds a missing cache, but asks for it."""
        self.set_cache_policy(CachePolicy(defer=wanted))

    def standing(self) -> Standing:
        return Standing(self.status(), self.document_count, self.content)

    def number_of(self, id_: str, searcher: Searcher) -> int:
        """Raises ``UnknownDocumentError``, which says why the document is not there."""
        return self._number_of(id_, searcher.collection.snapshot)

    def file_of(self, id_: str) -> Path:
        snapshot = self._snapshot()
        return self._folder / snapshot.info(self._number_of(id_, snapshot)).path

    def rank(self, query: str, model: str, *, all_words: bool = False) -> Ranking:
        searcher = self._current()
        return searcher.rank(searcher.parse(query, all_words=all_words), parse_spec(model))

    def sweep(
        self, query: str, model: str, parameter: str, k: int = 5, *, all_words: bool = False
    ) -> Sweep:
        """How the top ``k`` changes as one parameter runs over its useful range."""
        searcher = self._current()
        rank = partial(searcher.rank, searcher.parse(query, all_words=all_words))
        return sweep_parameter(rank, parse_spec(model), parameter, checked_depth(k))

    def finish_word(self, query: str) -> str:
        """The query with its last word completed, if that is only the start of indexed words."""
        collection = self._current().collection
        return finish_last_word(
            query, collection.snapshot, stop_words(collection.settings.stopwords)
        )

    def catch_up(self, progress: Callable[[Progress], None] | None) -> UpdateReport:
        """An update that a search is waiting for, so it leaves slow caches as they are."""
        from lmdesk.indexing import maintenance

        is_small = False
        with suppress(StoreError):
            is_small = self._reader.snapshot().commit.words <= maintenance.IN_PROCESS_WORDS
        return self._update(self._request(progress, all_caches=is_small))

    def watcher(
        self,
        progress: Callable[[Progress], None] | None,
        *,
        rebuild: bool = False,
        retry: Collection[str] | bool = False,
        all_caches: bool = True,
    ) -> "Watcher":
        # Imported here because its libraries are slow to load, and most commands never watch.
        from lmdesk.indexing.watch import Watcher

        request = self._request(progress, rebuild=rebuild, retry=retry, all_caches=all_caches)
        return Watcher(request, self._settings(), self._update)

    def build_cache(self, recipe: Recipe, progress: Callable[[str, float], None]) -> None:
        """Build what the cache policy deferred. ``progress`` may raise to cancel."""
        from lmdesk.indexing import maintenance
        from lmdesk.indexing.workers.pool import WorkerPool

        snapshot = self._snapshot()
        if self.joined or snapshot.commit.words <= maintenance.IN_PROCESS_WORDS:
            build_cache(snapshot, recipe, partial(progress, recipe.kind.activity))
        else:
            with closing(WorkerPool(snapshot.commit.settings.limits)) as pool:
                maintenance.build_caches(
                    self._directory, [recipe], pool, lambda: False, progress, here=False
                )
        self._searcher = None

    def join(self, others: Sequence["Desk"]) -> None:
        """Search these too from now on, with the statistics of all of them together."""
        for at, other in enumerate(others):
            for known in (self, *others[:at]):
                if other.source.is_relative_to(known.source) or known.source.is_relative_to(
                    other.source
                ):
                    raise UsageError(
                        f"{other.source} overlaps {known.source}, so files would be found twice; "
                        "choose another folder."
                    )
            if other.source.is_file() or self.source.is_file():
                raise UsageError("A test collection is searched on its own; choose a folder.")
            if (stem := other._settings().stem) != self._settings().stem and other.document_count:
                raise UsageError(
                    f"{other.source} is stemmed as {stem} and this folder as "
                    f"{self._settings().stem}; give them one language to search them together."
                )
        self.joined = tuple(others)

    def _settings(self) -> Settings:
        """As they will be after the next update."""
        stored = Settings()
        with suppress(StoreError):
            stored = self._reader.snapshot().commit.settings
        return stored.changed(self._options)

    def _snapshot(self) -> Snapshot:
        own = self._reader.snapshot()
        if not self.joined:
            return own
        parts = {"": own}
        for other in self.joined:
            # While one of them is being stemmed anew, its terms mean something else.
            if (
                theirs := other._reader.snapshot()
            ).commit.settings.stem == own.commit.settings.stem:
                parts[other.source.as_posix().rstrip("/") + "/"] = theirs
        last = self._joint
        if last is None or last[0] != list(parts.values()):
            joint = Snapshot.joint(parts)
            if last is not None and len(last[0]) == len(parts):
                joint.unstored_caches = last[1].unstored_caches
            self._joint = last = list(parts.values()), joint
        return last[1]
