"""One open folder: the one door for the window, the command line and scripts."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from lmdesk.errors import (
    SourceError,
    StoreError,
    UnknownDocumentError,
    UsageError,
)
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.indexing.scan import check_source, exclusion_test
from lmdesk.limits import checked_limits
from lmdesk.locations import store_directory
from lmdesk.query.similar import like_query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.browse.compare import Comparison, compare_results
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.registry import DEFAULT_MODEL
from lmdesk.ranking.results import Results
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import parse_spec
from lmdesk.status import Status, status_of
from lmdesk.store.caches import CachePolicy
from lmdesk.store.check import find_damage
from lmdesk.store.moves import follow_moves
from lmdesk.store.reader import StoreReader
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import UserData
from lmdesk.store.writer import remove_store
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES, checked_language

if TYPE_CHECKING:
    from lmdesk.indexing.update import UpdateRequest


class Index:
    """The index of a folder, or of a test collection's document file.

    Reading sees the last commit, and is safe from any thread. An option that is left out keeps
    its remembered value; ``"none"`` switches a language off. Options are stored by the next
    ``update``. A new ``stem`` applies only from then, because every file must be read again.
    """

    def __init__(
        self,
        source: str | os.PathLike[str],
        *,
        stem: str | None = None,
        stopwords: str | None = None,
        exclude: Iterable[str] | None = None,
        hidden: bool | None = None,
        limits: Mapping[str, int] | None = None,
    ) -> None:
        self._options = _checked_options(stem, stopwords, exclude, hidden, limits)
        if not os.fspath(source):
            raise SourceError("The folder's name is empty; give a path, or . for this folder.")
        self._source = Path(os.path.realpath(os.path.expanduser(source)))
        self._folder = self._source.parent if self._source.is_file() else self._source
        self._directory = store_directory(self._source)
        if not self._directory.is_dir():
            check_source(self._source)
        self._reader = StoreReader(self._directory)
        self._user = UserData(self._source)
        self._policy = CachePolicy()
        self._searcher: Searcher | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._searcher = None
        self._reader.close()
        self._user.close()

    @property
    def source(self) -> Path:
        return self._source

    def update(
        self,
        *,
        progress: Callable[[Progress], None] | None = None,
        cancel: threading.Event | None = None,
        rebuild: bool = False,
        retry: bool = False,
    ) -> UpdateReport:
        """Read what is new or changed, and drop what is gone.

        ``progress`` is called in this thread. Setting ``cancel`` stops the update at its last
        commit, from which the next one goes on. ``rebuild`` reads every file again, and ``retry``
        those that were skipped.
        """
        cancel = cancel or threading.Event()
        return self._update(self._request(progress, cancel=cancel, rebuild=rebuild, retry=retry))

    def search(
        self, query: str, model: str = DEFAULT_MODEL, k: int = 10, *, all_words: bool = False
    ) -> Results:
        """The best ``k`` of the documents that match. ``all_words`` requires every free word."""
        searcher = self._current()
        parsed = searcher.parse(query, all_words=all_words)
        return searcher.rank(parsed, parse_spec(model)).results(checked_depth(k))

    def explain(
        self, query: str, id: str, model: str = DEFAULT_MODEL, *, all_words: bool = False
    ) -> Explanation:
        """Any document's score, term by term, whether the query retrieves it or not."""
        searcher = self._current()
        ranking = searcher.rank(searcher.parse(query, all_words=all_words), parse_spec(model))
        return ranking.explain(self._number_of(id, searcher.collection.snapshot))

    def compare(
        self, query: str, models: Sequence[str], k: int = 10, *, all_words: bool = False
    ) -> Comparison:
        """The top ``k`` under each model, on one snapshot, and how far each pair agrees."""
        if isinstance(models, str) or len(models) < 2:
            raise UsageError("Comparing takes at least two models; add another.")
        searcher = self._current()
        parsed, depth = searcher.parse(query, all_words=all_words), checked_depth(k)
        rankings = [searcher.rank(parsed, parse_spec(model)).results(depth) for model in models]
        return compare_results(query, rankings)

    def similar(self, id: str, model: str = DEFAULT_MODEL, k: int = 10) -> Results:
        """The other documents, ranked for the words that most set this one apart."""
        snapshot = self._snapshot()
        return self.search(like_query(snapshot.id_of(self._number_of(id, snapshot))), model, k)

    def ids(self) -> list[str]:
        """Every document's id, sorted."""
        return list(self._snapshot().numbers_by_id)

    def status(self) -> Status:
        return status_of(self._source, self._directory, self._reader)

    def check(self) -> list[str]:
        """Read the whole index, and say what is damaged. The next update mends that."""
        return find_damage(self._directory)

    def forget(self, *, user_data: bool = False) -> None:
        """Delete the index and the search history; with ``user_data``, labels and marks too."""
        self.close()
        remove_store(self._directory)
        if user_data:
            self._user.clear_everything()
        else:
            self._user.clear_history()

    def _request(self, progress: Callable[[Progress], None] | None, **how: Any) -> "UpdateRequest":
        # What writes an index is loaded only now, so that a search does not wait for it.
        from lmdesk.indexing.update import UpdateRequest
        from lmdesk.ranking.cache_kinds import CACHE_KINDS as RANKING_CACHES
        from lmdesk.suggest.cache_kinds import CACHE_KINDS as LANGUAGE_CACHES

        if progress is not None:
            how["progress"] = progress
        kinds = (*RANKING_CACHES, *LANGUAGE_CACHES)
        return UpdateRequest(self._source, self._directory, kinds, self._options, **how)

    def _update(self, request: "UpdateRequest") -> UpdateReport:
        from lmdesk.indexing.update import update_index

        self._follow_moves()
        report = update_index(request)
        if report.repaired:
            self._reader.close()
        self._follow_moves()
        return report

    def _follow_moves(self) -> None:
        # Damage to either must not stop the update: it mends the one, and needs not the other.
        with suppress(StoreError):
            if self._user.traces():
                follow_moves(self._user, self._reader.snapshot())

    def _snapshot(self) -> Snapshot:
        return self._reader.snapshot()

    def _current(self) -> Searcher:
        snapshot, searcher = self._snapshot(), self._searcher
        if searcher is None or searcher.collection.snapshot is not snapshot:
            self._searcher = searcher = self._new_searcher(snapshot, self._policy, is_blind=False)
        return searcher

    def _new_searcher(self, snapshot: Snapshot, policy: CachePolicy, *, is_blind: bool) -> Searcher:
        at_once = {key: value for key, value in self._options.items() if key != "stem"}
        settings = snapshot.commit.settings.changed(at_once)
        return Searcher(
            Collection(self._folder, snapshot, settings, self._user, policy, is_blind=is_blind)
        )

    def _number_of(self, id: str, snapshot: Snapshot) -> int:
        spellings = [id]
        # People also give a path as their shell completes it.
        for path in (self._source / id, Path(id)):
            with suppress(ValueError):
                resolved = Path(os.path.realpath(path.parent), path.name)
                spellings.append(resolved.relative_to(self._source).as_posix())
        for spelling in spellings:
            if (document := snapshot.find(spelling)) is not None:
                return document
        for skipped in self._reader.skipped():
            if skipped.path in (id, f"{self._source.name}#{id}"):
                raise UnknownDocumentError(
                    f"“{id}” was skipped ({skipped.reason}). {skipped.detail}"
                )
        raise UnknownDocumentError(
            f"“{id}” is not in the index; give its path relative to the folder, or update the "
            "index if the file is new."
        )


def checked_depth(k: int) -> int:
    if k < 1:
        raise UsageError(f"Cannot list {k} hits; ask for 1 or more.")
    return k


def _checked_options(
    stem: str | None,
    stopwords: str | None,
    exclude: Iterable[str] | None,
    hidden: bool | None,
    limits: Mapping[str, int] | None,
) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if stem is not None:
        options["stem"] = checked_language(stem, STEM_LANGUAGES, "stemmer")
    if stopwords is not None:
        options["stopwords"] = checked_language(stopwords, STOP_LANGUAGES, "stop list")
    if exclude is not None:
        options["exclude"] = tuple(filter(None, [exclude] if isinstance(exclude, str) else exclude))
        exclusion_test(options["exclude"])
    if hidden is not None:
        options["hidden"] = bool(hidden)
    if limits is not None:
        options["limits"] = checked_limits(limits)
    return options
