"""Tables for a spreadsheet: CSV files and the clipboard."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from lmdesk.app.browse import HIT_KEYS
from lmdesk.app.compare import Comparison, Sweep
from lmdesk.app.explain import Explanation, ExplanationTable
from lmdesk.csv_text import Rows, as_csv, as_tab_separated

_SHOWN_NUMBER = re.compile(r"[+−]?[\d.]+(e-\d+)?")


def as_clipboard_text(table: ExplanationTable) -> str:
    rows: Rows = [[column.symbol for column in table.columns]]
    for row in table.rows:
        rows.append([row.cells[0], *map(_as_number, row.cells[1:])])
    return as_tab_separated(rows)


def hits_as_csv(hits: Sequence[Mapping[str, Any]]) -> bytes:
    return as_csv([HIT_KEYS, *([_dated(hit)[key] for key in HIT_KEYS] for hit in hits)])


def hits_as_json(query: str, model: str, hits: Sequence[Mapping[str, Any]]) -> bytes:
    finite = [
        _dated(hit) | {"score": hit["score"] if hit["score"] > -math.inf else None} for hit in hits
    ]
    return json.dumps(
        {"query": query, "model": model, "total": len(hits), "hits": finite}, indent=2
    ).encode()


def _dated(hit: Mapping[str, Any]) -> dict[str, Any]:
    when = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=hit["modified"])
    return {**hit, "modified": when.isoformat(timespec="seconds")}


def ranking_rows(comparison: Comparison) -> Rows:
    rows: Rows = [("query", "model", "rank", "path", "title", "score")]
    for ranking in comparison.rankings:
        rows += [
            (comparison.query, ranking.model, hit.rank, hit.path, hit.title, hit.score)
            for hit in ranking.hits
        ]
    return rows


def agreement_rows(comparison: Comparison) -> Rows:
    pairs = [(one.a, one.b, one.overlap, one.rbo) for one in comparison.agreement]
    return [("a", "b", "overlap", "rbo"), *pairs]


def term_rows(explanations: Sequence[Explanation]) -> Rows:
    keys = ("term", "weight", "tf", "p_ml", "p_background", "p_document", "contribution", "gain")
    rows: Rows = [("path", "model", *keys)]
    for one in explanations:
        rows += [(one.path, one.model, *(getattr(term, key) for key in keys)) for term in one.terms]
        blanks = [None] * (len(keys) - 3)
        rows += [(one.path, one.model, x.label, *blanks, x.contribution, None) for x in one.extras]
    return rows


def sweep_rows(sweep: Sweep) -> Rows:
    rows: Rows = [(sweep.parameter, "path", "rank")]
    for at, value in enumerate(sweep.values):
        rows += [(value, track.id, track.ranks[at]) for track in sweep.tracks]
    return rows


def _as_number(cell: str) -> str | float:
    if not _SHOWN_NUMBER.fullmatch(cell):
        return cell
    return int(cell) if cell.isdecimal() else float(cell.replace("−", "-"))
