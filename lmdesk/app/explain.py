"""Asking why a document has its score. ``narration`` and ``tables`` word the answer."""

from collections.abc import Sequence

from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.ranking.explain import narration, tables
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.explain.narration import LogBase
from lmdesk.ranking.explain.tables import ExplanationTable

__all__ = ["Explanation", "ExplanationTable", "LogBase", "narration", "tables"]


def explain_under(
    workspace: Workspace, query: str, models: Sequence[str], id_: str, all_words: bool
) -> list[Explanation]:
    search = Search(workspace, query, all_words=all_words)
    return [search.explain(id_, model) for model in models]
