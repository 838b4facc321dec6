"""Sweeps a model's parameters, and estimates how the winner does on queries it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from lmdesk.arrays import Flags, Floats
from lmdesk.errors import UsageError
from lmdesk.evaluation.experiment import Experiment, is_learned
from lmdesk.evaluation.measures import MEASURES
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.ranking.base.parameters import Parameter, Scale, Value
from lmdesk.ranking.learned.folds import folds_of, query_key
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import FractionReporter, Reporter, part_of

_MOST_STEPS = 12
_ROUNDS = 2


@dataclass(frozen=True)
class Curve:
    """The mean at each value of one parameter, with the others as the winner has them."""

    parameter: Parameter
    values: list[Value]
    means: list[float]


@dataclass(frozen=True)
class Tuning:
    """The outcome of tuning a model.

    ``fitted`` is the winner's mean on the queries that chose it, so it flatters.
    ``cross_validated`` measures each fold under the winner of the other folds. A learned model has
    ``weights``, by feature.
    """

    queries: QuerySet
    measure: str
    model: ModelSpec
    best: ModelSpec
    untuned: float
    fitted: float
    cross_validated: float
    folds: int
    curves: list[Curve]
    weights: list[tuple[str, float]]
    warnings: tuple[str, ...]


def main_parameters(spec: ModelSpec) -> list[Parameter]:
    return [one for one in spec.parameters if one.scale is not None and not one.secondary]


def sweepable(spec: ModelSpec) -> list[Parameter]:
    return [one for one in spec.parameters if one.scale is not None or one.choices]


def parameters_to_tune(spec: ModelSpec, keys: Sequence[str] = ()) -> list[Parameter]:
    """Those named, or else the main ones that the spec leaves open, or else all the main ones."""
    chosen = [spec.parameter(key.lower()) for key in dict.fromkeys(keys)]
    main, given = main_parameters(spec), dict(spec.given)
    chosen = chosen or [one for one in main if one.name not in given] or main
    possible = sweepable(spec)
    if not (chosen or is_learned(spec)) or any(one not in possible for one in chosen):
        names = ", ".join(one.name for one in possible)
        way_out = f"name a parameter from {names}" if names else "choose another model"
        raise UsageError(f"There is nothing to sweep there in {spec.name}; {way_out}.")
    return chosen


def tune(
    experiment: Experiment,
    spec: ModelSpec,
    parameters: Sequence[Parameter],
    measure: str,
    progress: Reporter,
) -> Tuning:
    """A learned model is also trained, and its weights are saved for searching with."""
    folds = folds_of([query_key(query) for query in experiment.runner.queries])
    count = int(folds.max()) + 1
    if count < 2:
        raise UsageError("Tuning needs judgments for at least two different queries; add some.")
    search = _CoordinateAscent(experiment, spec, parameters, measure)
    advance = partial(progress, f"{'Tuning' if parameters else 'Training'} {spec.name}")
    # The folds mostly try what this first search has measured already, so it takes the longest.
    best = search.best(np.ones(len(folds), np.bool_), part_of(advance, 0, 2))
    held_out = np.zeros(len(folds))
    for fold in range(count):
        report = part_of(advance, count + fold, 2 * count)
        winner = search.best(folds != fold, report)
        held_out[folds == fold] = search.values(winner, report)[folds == fold]

    def mean(one: ModelSpec) -> float:
        return float(search.values(one, lambda _: advance(1)).mean())

    curves = []
    for parameter in (one for one in parameters if one.name in best.values):
        values = _grid(parameter, spec)
        means = [mean(best.with_value(parameter.name, value)) for value in values]
        curves.append(Curve(parameter, values, means))
    weights = []
    if is_learned(spec):
        learner, trained = experiment.train(best, lambda _: advance(1))
        learner.save(trained)
        weights = list(zip(learner.labels, trained.weights, strict=False))
    figures = mean(spec), mean(best), float(held_out.mean()), count
    return Tuning(
        experiment.queries, measure, spec, best, *figures, curves, weights, experiment.warnings
    )


class _CoordinateAscent:
    """Coordinate ascent: each parameter in turn takes its best value, given the others."""

    def __init__(
        self,
        experiment: Experiment,
        start: ModelSpec,
        parameters: Sequence[Parameter],
        measure: str,
    ) -> None:
        self._experiment, self._start, self._measure = experiment, start, MEASURES[measure]
        rounds = _ROUNDS if len(parameters) > 1 else 1
        self._moves = [
            (one.name, value) for one in list(parameters) * rounds for value in _grid(one, start)
        ]
        self._known: dict[tuple[Value, ...], Floats] = {}

    def values(self, spec: ModelSpec, advance: FractionReporter) -> Floats:
        key = tuple(spec.values.values())
        if key not in self._known:
            found = self._experiment.found(spec, advance)
            self._known[key] = np.array([self._measure.of(one) for one in found])
        return self._known[key]

    def best(self, training: Flags, advance: FractionReporter) -> ModelSpec:
        """A change must do better to be kept."""
        best, parts = self._start, len(self._moves) + 1
        highest = self.values(best, part_of(advance, 0, parts))[training].mean()
        for at, (key, value) in enumerate(self._moves, start=1):
            # Another smoother has other parameters.
            trial = best.with_value(key, value) if key in best.values else best
            mean = self.values(trial, part_of(advance, at, parts))[training].mean()
            if mean > highest:
                best, highest = trial, mean
        return best


def _grid(parameter: Parameter, start: ModelSpec) -> list[Value]:
    """Steps over the useful range, the starting value, and any words that it takes."""
    numbers = _round_steps(parameter.scale) if parameter.scale else set()
    if not isinstance(value := start.values[parameter.name], str):
        numbers.add(value)
    return [*sorted(numbers), *parameter.choices]


def _round_steps(scale: Scale) -> set[float]:
    """Its ends, and between them numbers that a person would type."""
    steps = [float(f"{digit}e{power}") for power in range(-9, 10) for digit in (1, 2, 5)]
    if scale.is_whole:
        steps = [one for one in steps if one >= 1]
    if not scale.logarithmic:
        step = next(one for one in steps if (scale.high - scale.low) / one <= _MOST_STEPS)
        first = int(scale.low // step)
        steps = [round((first + at) * step, 9) for at in range(_MOST_STEPS + 2)]
    return {scale.low, scale.high, *(one for one in steps if scale.low < one < scale.high)}
