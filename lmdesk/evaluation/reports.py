"""Evaluations and tunings as tables and sentences, the same in the window and the terminal."""

from collections.abc import Callable

from lmdesk.csv_text import Rows
from lmdesk.display import NOT_APPLICABLE, fixed
from lmdesk.evaluation.evaluate import Evaluation, LengthGroup
from lmdesk.evaluation.measures import MEASURES, RECALL_LEVELS
from lmdesk.evaluation.query_sets import counted_queries
from lmdesk.evaluation.significance import Contest
from lmdesk.evaluation.tune import Tuning

SYNTHETIC_CAVEAT = (
    "Synthetic queries are made of a file's own words, so they favour exact matching and say "
    "little about searching by subject."
)
_SMALLEST_P = 0.001


def p_text(contest: Contest) -> str:
    p = contest.p_corrected
    return NOT_APPLICABLE if p is None else f"< {_SMALLEST_P}" if p < _SMALLEST_P else fixed(p)


def contest_text(contest: Contest) -> str:
    if not contest.wins and not contest.losses:
        return "the same"
    if not contest.is_significant:
        return "could be luck"
    return "better" if contest.difference > 0 else "worse"


def group_title(group: LengthGroup) -> str:
    words = f"{group.fewest} to {group.most}" if group.fewest < group.most else str(group.most)
    count = counted_queries(len(group.places), group.name)
    return f"{count} ({words} word{'s' * (group.most != 1)})"


def verdict(evaluation: Evaluation, measure: str, name: Callable[[str], str] = str) -> str:
    """Which model leads, and whether to believe it."""
    baseline, *others = evaluation.results
    title, queries = MEASURES[measure].title, evaluation.queries.description
    best = max(evaluation.results, key=lambda result: result.mean(measure))
    if not others:
        return f"On {queries}, {name(best.model)} has {title} {fixed(best.mean(measure))}."
    if all(one.values[measure] == baseline.values[measure] for one in others):
        return f"On {queries}, the models do not differ in {title}."
    level = [
        name(one.model) for one in evaluation.results if one.mean(measure) == best.mean(measure)
    ]
    if len(level) > 1:
        return f"On {queries}, {', '.join(level[:-1])} and {level[-1]} share the highest {title}."
    opening = f"On {queries}, {name(best.model)} has the highest {title}"
    if best is baseline:
        is_sure = all(one.contests[measure].is_significant for one in others)
        doubt = "is unlikely to be luck" if is_sure else "over some of them could be luck"
        return f"{opening}. No model beats this baseline, and its lead {doubt}."
    doubt = "is unlikely to be" if best.contests[measure].is_significant else "could be"
    return f"{opening}. Its lead over {name(baseline.model)} {doubt} luck."


def tuning_verdict(tuning: Tuning, name: Callable[[str], str] = str) -> str:
    best = name(str(tuning.best))
    title, untuned = MEASURES[tuning.measure].title, fixed(tuning.untuned)
    trained = f"{best} is trained on {tuning.queries.description}, and ready for searching."
    expected = (
        f"On new queries like these, expect {title} of about {fixed(tuning.cross_validated)} "
        f"(cross-validated in {tuning.folds} folds)"
    )
    if not tuning.curves:
        return f"{trained} {expected}."
    gains = round(tuning.cross_validated, 3) > round(tuning.untuned, 3)
    return (
        f"On {tuning.queries.description}, {best} does best, with {title} "
        f"{fixed(tuning.fitted)}. {expected}, against {untuned} untuned"
        f"{'.' if gains else ', so tuning gains nothing here.'}"
        + f" {trained}"
        * bool(tuning.weights)
    )


def summary_rows(evaluation: Evaluation) -> Rows:
    """A row for each model and measure."""
    groups, queries = evaluation.groups, evaluation.queries.description
    rows: Rows = [("queries", "model", "measure", "mean", "short", "long", *Contest._fields)]
    for result in evaluation.results:
        for name in MEASURES:
            halves = [result.mean(name, groups[at].places) if groups else None for at in (0, 1)]
            contest = result.contests.get(name, [None] * len(Contest._fields))
            rows.append((queries, result.model, name, result.mean(name), *halves, *contest))
    return rows


def query_rows(evaluation: Evaluation) -> Rows:
    rows: Rows = [("id", "query", "model", *MEASURES)]
    for at, topic in enumerate(evaluation.queries.topics):
        rows += [
            (topic.id, topic.text, result.model, *(result.values[name][at] for name in MEASURES))
            for result in evaluation.results
        ]
    return rows


def precision_rows(evaluation: Evaluation) -> Rows:
    rows: Rows = [("model", "recall", "precision")]
    for result in evaluation.results:
        points = zip(RECALL_LEVELS, result.precisions, strict=True)
        rows += [(result.model, *point) for point in points]
    return rows


def tuning_rows(tuning: Tuning) -> Rows:
    rows: Rows = [("parameter", "value", tuning.measure)]
    for curve in tuning.curves:
        points = zip(curve.values, curve.means, strict=True)
        rows += [(curve.parameter.name, *point) for point in points]
    return rows
