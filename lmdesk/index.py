"""One open folder: the one door for the window, the command line and scripts."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Self

from lmdesk.errors import SourceError, UnknownDocumentError, UsageError
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.indexing.scan import check_folder, exclusion_test
from lmdesk.indexing.update import UpdateRequest, update_index
from lmdesk.locations import store_directory
from lmdesk.query.completion import finish_last_word
from lmdesk.ranking.collection import Collection
from lmdesk.ranking.compare import Comparison, Sweep, compare_results, sweep_parameter
from lmdesk.ranking.estimates import refresh_estimates
from lmdesk.ranking.excerpts import Excerpts, Preview
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.models import DEFAULT_MODEL
from lmdesk.ranking.search import Results
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import parse_spec
from lmdesk.store.catalog import SkippedFile
from lmdesk.store.reader import StoreReader
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES, checked_language

__all__ = ["Index", "SkippedFile", "Status"]


@dataclass(frozen=True)
class Status:
    """``updated_at`` is when an update last ran to its end, or ``None`` if none has."""

    source: Path
    store: Path
    available: bool
    documents: int
    words: int
    segments: int
    size: int
    stem: str
    stopwords: str
    exclude: tuple[str, ...]
    updated_at: float | None
    skipped: tuple[SkippedFile, ...]


class Index:
    """The index of a folder. Reading sees the last commit, and is safe from any thread.

    An option that is left out keeps its remembered value; ``"none"`` switches a language off.
    Options are stored by the next ``update``. A new ``stem`` applies only from then, because
    every file must be read again.
    """

    def __init__(
        self,
        source: str | os.PathLike[str],
        *,
        stem: str | None = None,
        stopwords: str | None = None,
        exclude: Iterable[str] | None = None,
    ) -> None:
        self._options = _checked_options(stem, stopwords, exclude)
        if not os.fspath(source):
            raise SourceError("The folder's name is empty; give a path, or . for this folder.")
        self._source = Path(os.path.realpath(os.path.expanduser(source)))
        self._directory = store_directory(self._source)
        if not self._directory.is_dir():
            check_folder(self._source)
        self._reader = StoreReader(self._directory)
        self._searcher: Searcher | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._searcher = None
        self._reader.close()

    @property
    def source(self) -> Path:
        return self._source

    def update(
        self,
        *,
        progress: Callable[[Progress], None] | None = None,
        cancel: threading.Event | None = None,
        rebuild: bool = False,
    ) -> UpdateReport:
        """Read what is new or changed, and drop what is gone.

        ``progress`` is called in this thread. Setting ``cancel`` stops the update at its last
        commit, from which the next one goes on. ``rebuild`` reads every file again.
        """
        request = UpdateRequest(
            self._source,
            self._directory,
            self._options,
            rebuild,
            refresh_estimates,
            progress or (lambda _: None),
            cancel or threading.Event(),
        )
        report = update_index(request)
        if report.repaired:
            self.close()
        return report

    def search(self, query: str, model: str = DEFAULT_MODEL, k: int = 10) -> Results:
        """The best ``k`` of the documents that hold at least one of the query's words."""
        searcher = self._current()
        return searcher.rank(searcher.parse(query), parse_spec(model)).results(_checked_depth(k))

    def explain(self, query: str, id: str, model: str = DEFAULT_MODEL) -> Explanation:
        """Any document's score, term by term, whether the query retrieves it or not."""
        searcher = self._current()
        ranking = searcher.rank(searcher.parse(query), parse_spec(model))
        document = self._number_of(id, searcher.collection.snapshot)
        snippet = Excerpts(searcher.collection, ranking.query, document).snippet()
        return ranking.explain(document, snippet.text)

    def compare(self, query: str, models: Sequence[str], k: int = 10) -> Comparison:
        """The top ``k`` under each model, on one snapshot, and how far each pair agrees."""
        if isinstance(models, str) or len(models) < 2:
            raise UsageError("Comparing takes at least two models; add another.")
        searcher = self._current()
        parsed, depth = searcher.parse(query), _checked_depth(k)
        rankings = [searcher.rank(parsed, parse_spec(model)).results(depth) for model in models]
        return compare_results(query, rankings)

    def sweep(self, query: str, model: str, parameter: str, k: int = 5) -> Sweep:
        """How the top ``k`` changes as one parameter runs over its useful range."""
        searcher = self._current()
        rank = partial(searcher.rank, searcher.parse(query))
        return sweep_parameter(rank, parse_spec(model), parameter, _checked_depth(k))

    def preview(self, query: str, id: str) -> Preview:
        """A document's text with the query's words marked; of a long one, the best part."""
        searcher = self._current()
        document = self._number_of(id, searcher.collection.snapshot)
        return Excerpts(searcher.collection, searcher.parse(query), document).preview()

    def finish_word(self, query: str) -> str:
        """The query with its last word completed, if that is only the start of indexed words."""
        searcher = self._current()
        return finish_last_word(searcher.parse(query), searcher.collection.snapshot)

    def ids(self) -> list[str]:
        """Every document's id, sorted."""
        return list(self._reader.snapshot().numbers_by_id)

    def status(self) -> Status:
        snapshot = self._reader.snapshot()
        settings = snapshot.commit.settings
        size = 0
        for path in self._directory.glob("*"):
            # A merge may remove a file between the listing and the look.
            with suppress(OSError):
                size += path.stat().st_size
        return Status(
            source=self._source,
            store=self._directory,
            available=_is_available(self._source, snapshot),
            documents=snapshot.document_count,
            words=int(snapshot.total(snapshot.lengths)),
            segments=len(snapshot.segments),
            size=size,
            stem=settings.stem,
            stopwords=settings.stopwords,
            exclude=settings.exclude,
            updated_at=snapshot.commit.updated_at,
            skipped=tuple(self._reader.skipped()),
        )

    def _current(self) -> Searcher:
        snapshot = self._reader.snapshot()
        searcher = self._searcher
        if searcher is None or searcher.collection.snapshot is not snapshot:
            collection = Collection(self._source, snapshot)
            self._searcher = searcher = Searcher(collection, self._options.get("stopwords"))
        return searcher

    def _number_of(self, id: str, snapshot: Snapshot) -> int:
        numbers = snapshot.numbers_by_id
        if id in numbers:
            return numbers[id]
        # People also give a path as their shell completes it.
        for path in (self._source / id, Path(id)):
            with suppress(ValueError):
                relative = Path(os.path.realpath(path.parent), path.name).relative_to(self._source)
                if relative.as_posix() in numbers:
                    return numbers[relative.as_posix()]
        for skipped in self._reader.skipped():
            if skipped.path == id:
                raise UnknownDocumentError(
                    f"“{id}” was skipped ({skipped.reason}). {skipped.detail}"
                )
        raise UnknownDocumentError(
            f"“{id}” is not in the index; give its path relative to the folder, or update the "
            "index if the file is new."
        )


def _checked_options(
    stem: str | None, stopwords: str | None, exclude: Iterable[str] | None
) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if stem is not None:
        options["stem"] = checked_language(stem, STEM_LANGUAGES, "stemmer")
    if stopwords is not None:
        options["stopwords"] = checked_language(stopwords, STOP_LANGUAGES, "stop list")
    if exclude is not None:
        options["exclude"] = tuple(filter(None, [exclude] if isinstance(exclude, str) else exclude))
        exclusion_test(options["exclude"])
    return options


def _checked_depth(k: int) -> int:
    if k < 1:
        raise UsageError(f"Cannot list {k} hits; ask for 1 or more.")
    return k


def _is_available(folder: Path, snapshot: Snapshot) -> bool:
    try:
        return check_folder(folder) or snapshot.document_count == 0
    except SourceError:
        return False
