"""Several models on one set of queries. The first is the baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from lmdesk.evaluation.experiment import Experiment
from lmdesk.evaluation.measures import MEASURES, interpolated_precisions
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.evaluation.significance import Contest, contests
from lmdesk.evaluation.topics import Topic
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import Reporter, part_of


@dataclass
class Result:
    """The figures of one model.

    ``values`` has each measure's for each query. The baseline has no ``contests``. ``precisions``
    are the means at the recall levels.
    """

    model: str
    values: Mapping[str, list[float]]
    precisions: list[float]
    contests: dict[str, Contest] = field(default_factory=dict)

    def mean(self, measure: str, places: Sequence[int] | None = None) -> float:
        values = self.values[measure]
        return float(np.mean(values if places is None else [values[at] for at in places]))


@dataclass(frozen=True)
class LengthGroup:
    """The queries at these ``places`` have from ``fewest`` to ``most`` words."""

    name: str
    fewest: int
    most: int
    places: list[int]


@dataclass(frozen=True)
class Evaluation:
    """The figures of several models on one set of queries.

    There are two ``groups``, short and long, or none if all queries have one length.
    """

    queries: QuerySet
    results: list[Result]
    groups: list[LengthGroup]
    warnings: tuple[str, ...]

    def differences(self, result: Result, measure: str) -> list[tuple[Topic, float, float]]:
        """Each query with the baseline's value and this model's, from best gain to worst loss."""
        values = self.results[0].values[measure], result.values[measure]
        rows = zip(self.queries.topics, *values, strict=True)
        return sorted(rows, key=lambda row: (row[1] - row[2], -row[2]))


def evaluate(
    experiment: Experiment,
    specs: Sequence[ModelSpec],
    progress: Reporter,
    known: Sequence[Result] = (),
) -> Evaluation:
    """``known`` results, from the same documents and queries, are not measured again."""
    by_model = {result.model: result for result in known}
    waiting = [spec for spec in dict.fromkeys(specs) if str(spec) not in by_model]
    for at, spec in enumerate(waiting):
        advance = part_of(partial(progress, f"Measuring {spec.name}"), at, len(waiting))
        found = list(experiment.found(spec, advance))
        values = {name: list(map(measure.of, found)) for name, measure in MEASURES.items()}
        precisions = np.mean([interpolated_precisions(one) for one in found], axis=0)
        by_model[str(spec)] = Result(str(spec), values, precisions.tolist())
    results = [replace(by_model[str(spec)], contests={}) for spec in specs]
    for name in MEASURES:
        baseline, *others = (np.array(result.values[name]) for result in results)
        for result, contest in zip(results[1:], contests(baseline, others), strict=True):
            result.contests[name] = contest
    lengths = [len(query.terms) for query in experiment.runner.queries]
    return Evaluation(experiment.queries, results, split_by_length(lengths), experiment.warnings)


def split_by_length(lengths: Sequence[int]) -> list[LengthGroup]:
    """Into halves that are as even as they can be."""
    cuts = sorted(set(lengths))[:-1]
    if not cuts:
        return []
    cut = min(cuts, key=lambda cut: abs(2 * sum(one <= cut for one in lengths) - len(lengths)))
    groups = []
    for name, is_long in (("short", False), ("long", True)):
        places = [at for at, length in enumerate(lengths) if (length > cut) == is_long]
        own = [lengths[at] for at in places]
        groups.append(LengthGroup(name, min(own), max(own), places))
    return groups
