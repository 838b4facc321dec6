"""What a person keeps about a folder: marks, labels, saved searches and history."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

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


def labels(workspace: Workspace) -> dict[str, str]:
    return workspace.user.labels()


def set_labels(workspace: Workspace, labels: Mapping[str, str | None]) -> None:
    workspace.user.set_labels(labels)
