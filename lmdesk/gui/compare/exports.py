"""The Compare tab's tables, as rows for a spreadsheet."""

from collections.abc import Sequence

from lmdesk.app.compare import Comparison, Sweep
from lmdesk.app.explain import Explanation
from lmdesk.csv_text import Rows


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
