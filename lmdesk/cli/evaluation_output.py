"""Evaluations and tunings, as they are printed for people and as JSON."""

from lmdesk.app.evaluate import MEASURES, RECALL_LEVELS, Evaluation, QuerySet, Result, reports
from lmdesk.app.models import written
from lmdesk.app.tune import Tuning
from lmdesk.cli.json_text import dump, picked
from lmdesk.cli.terminal import bold, columns
from lmdesk.display import fixed, printable

_BAR_CELLS = 30


def evaluation_json(evaluation: Evaluation, per_query: bool) -> str:
    def described(result: Result) -> dict[str, object]:
        points = zip(RECALL_LEVELS, result.precisions, strict=True)
        fields = {
            "model": result.model,
            "measures": {name: result.mean(name) for name in MEASURES},
            "against_baseline": {name: one._asdict() for name, one in result.contests.items()}
            or None,
            "by_length": {
                group.name: {name: result.mean(name, group.places) for name in MEASURES}
                for group in evaluation.groups
            }
            or None,
            "precision_recall": [{"recall": level, "precision": p} for level, p in points],
        }
        queries = [
            {
                "id": topic.id,
                "query": topic.text,
                "measures": {name: result.values[name][at] for name in MEASURES},
            }
            for at, topic in enumerate(evaluation.queries.topics)
        ]
        return {**fields, **({"per_query": queries} if per_query else {})}

    lengths = {
        one.name: {"queries": len(one.places), "fewest_words": one.fewest, "most_words": one.most}
        for one in evaluation.groups
    }
    return dump(
        _queries_json(evaluation.queries)
        | {
            "baseline": evaluation.results[0].model,
            "lengths": lengths or None,
            "results": [described(result) for result in evaluation.results],
        }
    )


def evaluation_text(evaluation: Evaluation, measure: str, per_query: bool) -> str:
    results, title = evaluation.results, MEASURES[measure].title
    rows = [["model", *(one.title for one in MEASURES.values())]]
    rows += [[one.model, *(fixed(one.mean(name), 4) for name in MEASURES)] for one in results]
    tables = [columns(rows, right=range(1, len(rows[0])))]
    if len(results) > 1:
        rows = [[f"{title} against {results[0].model}", "", "wins", "losses", "p (Holm)", ""]]
        for result in results[1:]:
            contest = result.contests[measure]
            counts = (
                fixed(contest.difference, 4, signed=True),
                str(contest.wins),
                str(contest.losses),
            )
            test = reports.p_text(contest), reports.contest_text(contest)
            rows.append([result.model, *counts, *test])
        tables.append(columns(rows, right=range(1, 5)))
    if groups := evaluation.groups:
        rows = [[title, *map(reports.group_title, groups)]]
        rows += [[r.model, *(fixed(r.mean(measure, g.places), 4) for g in groups)] for r in results]
        tables.append(columns(rows, right={1, 2}))
    if per_query:
        rows = [[title, *(result.model for result in results), "query"]]
        rows += [
            [topic.id, *(fixed(result.values[measure][at], 4) for result in results), topic.text]
            for at, topic in enumerate(evaluation.queries.topics)
        ]
        tables.append(columns(rows, right=range(1, len(results) + 1)))
    return _page(tables, reports.verdict(evaluation, measure), evaluation.queries)


def tuning_json(tuning: Tuning, preset: str | None) -> str:
    sweeps = [
        {
            "parameter": curve.parameter.name,
            "points": [
                {"value": value, "mean": mean}
                for value, mean in zip(curve.values, curve.means, strict=True)
            ],
        }
        for curve in tuning.curves
    ]
    weights = [{"feature": label, "weight": weight} for label, weight in tuning.weights]
    return dump(
        _queries_json(tuning.queries)
        | {"model": str(tuning.model), "best": str(tuning.best)}
        | picked(tuning, "measure", "untuned", "fitted", "cross_validated", "folds")
        | {"sweeps": sweeps, "weights": weights or None, "preset": preset}
    )


def tuning_text(tuning: Tuning, preset: str | None) -> str:
    tables = []
    highest = max((mean for curve in tuning.curves for mean in curve.means), default=0) or 1
    for curve in tuning.curves:
        best = tuning.best.values[curve.parameter.name]
        rows = [[curve.parameter.name, MEASURES[tuning.measure].title, ""]]
        for value, mean in zip(curve.values, curve.means, strict=True):
            bar = "█" * round(_BAR_CELLS * mean / highest)
            rows.append([written(value), fixed(mean, 4), f"{bar} best" if value == best else bar])
        tables.append(columns(rows, right={0, 1}))
    if tuning.weights:
        weights = [(label, fixed(weight, signed=True)) for label, weight in tuning.weights]
        tables.append(columns([("feature", "weight"), *weights], right={1}))
    saved = f" Saved as the preset “{preset}”." if preset else ""
    return _page(tables, reports.tuning_verdict(tuning) + saved, tuning.queries)


def _queries_json(queries: QuerySet) -> dict[str, object]:
    return {"queries": len(queries.topics), "origin": queries.origin}


def _page(tables: list[list[str]], verdict: str, queries: QuerySet) -> str:
    parts = ["\n".join([bold(heading), *rows]) for heading, *rows in tables]
    caveat = f"\n{reports.SYNTHETIC_CAVEAT}" if queries.origin == "synthetic" else ""
    return "\n\n".join([*parts, printable(verdict) + caveat])
