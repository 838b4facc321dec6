"""What ``--json`` prints. Scripts depend on these keys: add to them, and never change one."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from lmdesk.index import Status
from lmdesk.indexing.progress import UpdateReport
from lmdesk.ranking.compare import Comparison
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.models import Model
from lmdesk.ranking.narration import summary
from lmdesk.ranking.parameters import Parameter
from lmdesk.ranking.search import Hit, Results

_HIT_KEYS = ("rank", "id", "path", "title", "score", "snippet")
_TERM_KEYS = (
    *("term", "word", "weight", "tf", "p_ml", "p_background", "p_document"),
    *("contribution", "gain", "in_folder", "details"),
)
_STATUS_KEYS = (
    *("available", "documents", "words", "segments", "size"),
    *("stem", "stopwords", "exclude"),
)


def update(report: UpdateReport) -> str:
    counts = _picked(report, "documents", "added", "updated", "removed")
    return _dump(counts | {"skipped": [asdict(file) for file in report.skipped]})


def search(results: Results, explained: bool) -> str:
    return _dump({"query": results.query} | _ranking(results, explained))


def explain(explanation: Explanation) -> str:
    return _dump(_hit(explanation, explanation))


def compare(comparison: Comparison) -> str:
    return _dump(
        {
            "query": comparison.query,
            "rankings": [_ranking(results, explained=False) for results in comparison.rankings],
            "agreement": [asdict(pair) for pair in comparison.agreement],
        }
    )


def models(table: Sequence[Model]) -> str:
    return _dump(
        [
            _picked(model, "name", "title", "family", "summary")
            | {"parameters": [_parameter(parameter) for parameter in model.parameters]}
            for model in table
        ]
    )


def status(current: Status) -> str:
    when = current.updated_at
    return _dump(
        {"source": str(current.source), "store": str(current.store)}
        | _picked(current, *_STATUS_KEYS)
        | {
            "updated_at": when and datetime.fromtimestamp(when, UTC).isoformat(timespec="seconds"),
            "skipped": [asdict(file) for file in current.skipped],
        }
    )


def _ranking(results: Results, explained: bool) -> dict[str, Any]:
    hits = [_hit(hit, hit.explanation if explained else None) for hit in results.hits]
    return _picked(results, "model", "parameters", "total") | {"hits": hits}


def _hit(hit: Hit | Explanation, explanation: Explanation | None) -> dict[str, Any]:
    explained = explanation and {
        "summary": summary(explanation),
        "terms": [_picked(term, *_TERM_KEYS) for term in explanation.terms],
        "extras": [asdict(extra) for extra in explanation.extras],
        "constants": explanation.constants,
    }
    return _picked(hit, *_HIT_KEYS) | {"explanation": explained}


def _parameter(parameter: Parameter) -> dict[str, Any]:
    limits = _picked(parameter, "minimum", "maximum")
    return _picked(parameter, "name", "default", "help", "choices") | (
        limits if parameter.scale else dict.fromkeys(limits)
    )


def _picked(source: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(source, key) for key in keys}


def _dump(value: object) -> str:
    # ASCII alone, so that it survives any console and any file name.
    return json.dumps(_finite(value), indent=2, allow_nan=False)


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
