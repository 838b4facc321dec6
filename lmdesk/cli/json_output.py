"""Rankings as JSON. Scripts depend on these keys: add to them, and never change one."""

from dataclasses import asdict
from typing import Any

from lmdesk.app.compare import Comparison
from lmdesk.app.explain import Explanation, narration
from lmdesk.app.search import Hit, Results
from lmdesk.cli.json_text import dump, picked

_HIT_KEYS = ("rank", "id", "path", "title", "score", "snippet", "unread")
_TERM_KEYS = (
    *("term", "word", "weight", "tf", "p_ml", "p_background", "p_document"),
    *("contribution", "gain", "in_folder", "is_added", "details"),
)


def search(results: Results, explained: bool) -> str:
    return dump(picked(results, "query", "hints") | _ranking(results, explained))


def explain(explanation: Explanation) -> str:
    return dump(_hit(explanation, explanation))


def compare(comparison: Comparison) -> str:
    return dump(
        {
            "query": comparison.query,
            "rankings": [_ranking(results, explained=False) for results in comparison.rankings],
            "agreement": [asdict(pair) for pair in comparison.agreement],
        }
    )


def _ranking(results: Results, explained: bool) -> dict[str, Any]:
    hits = [_hit(hit, hit.explanation if explained else None) for hit in results.hits]
    return picked(results, "model", "parameters", "total") | {"hits": hits}


def _hit(hit: Hit | Explanation, explanation: Explanation | None) -> dict[str, Any]:
    explained = explanation and {
        "summary": narration.summary(explanation),
        "terms": [picked(term, *_TERM_KEYS) for term in explanation.terms],
        "extras": [asdict(extra) for extra in explanation.extras],
        "constants": explanation.constants,
        "notes": explanation.notes,
        "stands_for": explanation.stands_for,
    }
    return picked(hit, *_HIT_KEYS) | {"place": hit.place, "explanation": explained}
