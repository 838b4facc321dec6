"""Asking why a document has its score. ``narration`` and ``tables`` word the answer."""

import math
from collections.abc import Sequence
from dataclasses import replace

from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.ranking.explain import narration, tables
from lmdesk.ranking.explain.explanation import Explanation, Extra
from lmdesk.ranking.explain.narration import LogBase
from lmdesk.ranking.explain.tables import ExplanationTable

__all__ = ["Explanation", "ExplanationTable", "LogBase", "narration", "tables"]


def explain_under(
    workspace: Workspace, query: str, models: Sequence[str], id_: str, all_words: bool
) -> list[Explanation]:
    search = Search(workspace, query, all_words=all_words)
    return [search.explain(id_, model) for model in models]


def compact_table(explanation: Explanation, base: LogBase) -> ExplanationTable:
    """Only the columns that tell the story: the count, how rare the word is, and what it adds."""
    layout = explanation.layout
    wanted = {"tf", "p_background", "idf", "p_document", layout.subject}
    # A count of 0 must not look like the whole reason.
    if any(term.details.get("name_tf") for term in explanation.terms):
        wanted |= {"name_tf", "named"}
    if any(term.details.get("in_folders") for term in explanation.terms):
        wanted.add("named")
    if any(term.details.get("counted") and not term.tf for term in explanation.terms):
        wanted.add("counted")
    columns = tuple(key for key in layout.columns if key in wanted)
    extras = explanation.extras
    if len(extras) > 1 and any(term.contribution for term in explanation.terms):
        extras = (Extra("other evidence", math.fsum(one.contribution for one in extras)),)
    compact = replace(explanation, layout=replace(layout, columns=columns), extras=extras)
    table = tables.explanation_table(compact, base)
    # The term and what it adds stand on either side of those. A gain may follow.
    width = len(columns) + 2
    rows = []
    for row in table.rows:
        adds = row.cells[-1] if row.cells[-1] == tables.NOT_IN_FOLDER else row.cells[width - 1]
        rows.append(row._replace(cells=(*row.cells[: width - 1], adds), bar=None))
    return ExplanationTable(table.columns[:width], tuple(rows))
