"""What a person keeps about a folder: marks, labels, saved searches and history."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from lmdesk.errors import UsageError

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace

_SAVED_SEARCH = "search"


class SavedSearch(NamedTuple):
    query: str
    model: str
    all_words: bool


def saved_searches(workspace: Workspace) -> dict[str, SavedSearch]:
    return {
        name: SavedSearch(entry["query"], entry["model"], entry["all_words"])
        for name, entry in workspace.user.entries(_SAVED_SEARCH).items()
    }


def save_search(workspace: Workspace, name: str, search: SavedSearch | None) -> None:
    """``None`` deletes it."""
    workspace.user.set_entry(_SAVED_SEARCH, name, search and search._asdict())


def history(workspace: Workspace) -> list[str]:
    """The latest query first."""
    return list(workspace.user.history())


def remember_query(workspace: Workspace, query: str) -> None:
    workspace.user.remember_query(query)


def remember_opening(workspace: Workspace, id_: str) -> None:
    workspace.user.count_open(id_)


def clear_history(workspace: Workspace) -> None:
    workspace.user.clear_history()


def mark(workspace: Workspace, query: str, ids: Iterable[str], relevance: int | None) -> None:
    """``None`` takes the marks back."""
    workspace.user.judge({query: dict.fromkeys(ids, relevance)})


def mark_document(workspace: Workspace, query: str, id_: str, relevant: bool | None) -> str:
    """Mark a document that a person names, and return its id. ``None`` takes the mark back."""
    if not query.strip():
        raise UsageError("The query is empty; a mark says how a document answers a query.")
    if relevant not in (True, False, None):
        raise UsageError(f"A mark is True, False or None, not {relevant!r}.")
    # The mark of a file that has gone can be taken back too.
    if relevant is not None or id_ not in workspace.user.judgments(query):
        snapshot = workspace.snapshot()
        id_ = snapshot.id_of(workspace.number_of(id_, snapshot))
    mark(workspace, query, [id_], None if relevant is None else int(relevant))
    return id_


def marks(workspace: Workspace) -> dict[str, dict[str, bool]]:
    return {
        query: {id_: relevance > 0 for id_, relevance in judged.items()}
        for query, judged in workspace.user.all_judgments().items()
    }


def labels(workspace: Workspace) -> dict[str, str]:
    return workspace.user.labels()


def set_labels(workspace: Workspace, labels: Mapping[str, str | None]) -> None:
    workspace.user.set_labels(labels)


@contextmanager
def policy(warn: Callable[[str], None], busy_seconds: float | None = None) -> Iterator[None]:
    """Meanwhile ``warn`` hears, in any thread, of damage that an automatic copy has mended."""
    from lmdesk.store.user_file import POLICY

    before = POLICY.warn, POLICY.busy_seconds
    POLICY.warn, POLICY.busy_seconds = warn, busy_seconds or POLICY.busy_seconds
    try:
        yield
    finally:
        POLICY.warn, POLICY.busy_seconds = before
