"""Tables for a spreadsheet: CSV files and the clipboard."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from lmdesk.display import printable
from lmdesk.ranking.compare import Comparison, Sweep
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.tables import Table

Rows: TypeAlias = list[Sequence[str | float | None]]
_SHOWN_NUMBER = re.compile(r"[+−]?[\d.]+(e-\d+)?")


def as_csv(rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel misreads anything but ASCII."""
    return _delimited(rows, csv.excel).encode("utf-8-sig")


def as_clipboard_text(table: Table) -> str:
    rows: Rows = [[column.symbol for column in table.columns]]
    for row in table.rows:
        rows.append([row.cells[0], *map(_as_number, row.cells[1:])])
    return _delimited(rows, csv.excel_tab).replace("\r\n", "\n")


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


def _delimited(rows: Iterable[Sequence[str | float | None]], dialect: type[csv.Dialect]) -> str:
    output = io.StringIO()
    csv.writer(output, dialect).writerows([map(_inert, row) for row in rows])
    return output.getvalue()


def _inert(cell: str | float | None) -> str | float | None:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return "−∞" if cell == float("-inf") else cell
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
