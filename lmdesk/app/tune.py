"""Tuning a model's parameters, or training it, on judged queries."""

from collections.abc import Sequence

from lmdesk.app.evaluate import JudgedTopics, Origin, experiment_on
from lmdesk.app.workspace import Workspace
from lmdesk.evaluation.experiment import is_learned
from lmdesk.evaluation.known_items import DEFAULT_COUNT
from lmdesk.evaluation.tune import (
    Curve,
    Tuning,
    main_parameters,
    parameters_to_tune,
    sweepable,
    tune,
)
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import Reporter

__all__ = ["Curve", "Tuning", "is_learned", "main_parameters", "parameters_to_tune", "sweepable"]


def tune_model(
    workspace: Workspace,
    origin: Origin | JudgedTopics,
    spec: ModelSpec,
    keys: Sequence[str],
    measure: str,
    report: Reporter,
    synthetic: int = DEFAULT_COUNT,
) -> Tuning:
    experiment = experiment_on(workspace, origin, report, synthetic)
    return tune(experiment, spec, parameters_to_tune(spec, keys), measure, report)
