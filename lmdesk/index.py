"""The public door to the use cases, for scripts."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Self

from lmdesk.app import compare, folders, indexing, search, user_data
from lmdesk.app.compare import Comparison
from lmdesk.app.folders import Status
from lmdesk.app.indexing import Progress, UpdateReport
from lmdesk.app.search import Explanation, Results, Search
from lmdesk.app.workspace import Workspace
from lmdesk.ranking.registry import DEFAULT_MODEL


class Index:
    """The index of a folder, or of a test collection's document file.

    Reading sees the last commit, and is safe from any thread. An option that is left out keeps
    its remembered value; ``"none"`` switches a language off. Options are stored by the next
    ``update``. A new ``stem`` applies only from then, because every file must be read again.
    ``ocr`` is ``"none"``, ``"scans"`` or ``"all"``, and ``ocr_languages`` are read beside English.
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
        follow_links: bool | None = None,
        ocr: str | None = None,
        ocr_languages: Iterable[str] | None = None,
    ) -> None:
        self._workspace = Workspace(
            source,
            stem=stem,
            stopwords=stopwords,
            exclude=exclude,
            hidden=hidden,
            limits=limits,
            follow_links=follow_links,
            ocr=ocr,
            ocr_languages=ocr_languages,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._workspace.close()

    @property
    def source(self) -> Path:
        return self._workspace.source

    def update(
        self,
        *,
        progress: Callable[[Progress], None] | None = None,
        cancel: threading.Event | None = None,
        rebuild: bool = False,
        retry: bool = False,
    ) -> UpdateReport:
        """Read what is new or changed, and drop what is gone. Scans are recognised last.

        ``progress`` is called in this thread. Setting ``cancel`` stops the update at its last
        commit, from which the next one goes on. ``rebuild`` reads every file again, and ``retry``
        those that were skipped.
        """
        return indexing.update(self._workspace, progress, cancel, rebuild=rebuild, retry=retry)

    def search(
        self, query: str, model: str = DEFAULT_MODEL, k: int = 10, *, all_words: bool = False
    ) -> Results:
        """The best ``k`` of the documents that match. ``all_words`` requires every free word."""
        return Search(self._workspace, query, all_words=all_words).results(model, k)

    def explain(
        self, query: str, id: str, model: str = DEFAULT_MODEL, *, all_words: bool = False
    ) -> Explanation:
        """Any document's score, term by term, whether the query retrieves it or not."""
        return Search(self._workspace, query, all_words=all_words).explain(id, model)

    def compare(
        self, query: str, models: Sequence[str], k: int = 10, *, all_words: bool = False
    ) -> Comparison:
        """The top ``k`` under each model, on one snapshot, and how far each pair agrees."""
        return compare.compare(self._workspace, query, models, k, all_words=all_words)

    def similar(
        self, id: str, model: str = DEFAULT_MODEL, k: int = 10, *, whole: bool = False
    ) -> Results:
        """The other documents, ranked for the words that most set this one apart.

        With ``whole`` they are ranked by the cosine of the whole vectors, under a ``tfidf`` spec.
        """
        return search.similar(
            self._workspace, id, search.whole_vectors(model) if whole else model, k
        )

    def mark(self, query: str, id: str, relevant: bool | None = True) -> None:
        """Say whether a document answers a query, for feedback. ``None`` takes the mark back."""
        user_data.mark_document(self._workspace, query, id, relevant)

    def marks(self) -> dict[str, dict[str, bool]]:
        """By query and id, whether each marked document is relevant."""
        return user_data.marks(self._workspace)

    def ids(self) -> list[str]:
        """Every document's id, sorted."""
        return folders.ids(self._workspace)

    def status(self) -> Status:
        return folders.status(self._workspace)

    def check(self) -> list[str]:
        """Read the whole index, and say what is damaged. The next update mends that."""
        return folders.check(self._workspace)

    def forget(self, *, user_data: bool = False) -> None:
        """Delete the index and the search history; with ``user_data``, labels and marks too."""
        folders.forget(self._workspace, user_data=user_data)
