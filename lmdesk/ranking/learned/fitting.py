"""Finds the weights. Each function gives one for each feature, and then a constant."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.ranking.learned.features import TrainingQuery

_MOST_PAIRS = 1000
_MOST_STEPS = 100
_TOLERANCE = 1e-10
# From each row's margin: its loss, and the first and second derivatives of that.
_Loss: TypeAlias = Callable[[Floats], tuple[Floats, Floats, Floats]]


def fit_logistic(queries: Sequence[TrainingQuery], penalty: float) -> Floats:
    """The log-odds that a document is relevant. The constant is not penalised."""
    features = np.concatenate([one.features for one in queries])
    signs = np.concatenate([np.where(one.relevances > 0, 1.0, -1.0) for one in queries])
    rows = np.column_stack([features, np.ones(len(signs))]) * signs[:, None]
    penalties = np.append(np.full(features.shape[1], penalty), 0)
    return _minimised(_logistic_loss, rows, np.ones(len(rows)), penalties)


def fit_ranksvm(queries: Sequence[TrainingQuery], penalty: float) -> Floats:
    """Of two documents for a query, the more relevant should score higher by at least 1.

    Joachims, "Optimizing search engines using clickthrough data" (2002), but with the hinge
    squared, so that Newton's method applies, and with each query's pairs weighing 1 in all.
    """
    pairs = [_differences(one) for one in queries]
    rows = np.concatenate(pairs)
    shares = np.concatenate([np.full(len(one), 1 / len(one)) for one in pairs])
    return np.append(_minimised(_hinge_loss, rows, shares, np.full(rows.shape[1], penalty)), 0)


FITTERS = {"logistic": fit_logistic, "ranksvm": fit_ranksvm}


def _differences(examples: TrainingQuery) -> Floats:
    better, worse = np.nonzero(examples.relevances[:, None] > examples.relevances)
    kept = np.linspace(0, len(better) - 1, min(len(better), _MOST_PAIRS)).round().astype(np.intp)
    differences: Floats = examples.features[better[kept]] - examples.features[worse[kept]]
    return differences


def _logistic_loss(margins: Floats) -> tuple[Floats, Floats, Floats]:
    losses = np.logaddexp(0, -margins)
    doubts = -np.expm1(-losses)
    return losses, -doubts, doubts * (1 - doubts)


def _hinge_loss(margins: Floats) -> tuple[Floats, Floats, Floats]:
    shortfalls = np.maximum(0, 1 - margins)
    return shortfalls**2, -2 * shortfalls, 2 * np.sign(shortfalls)


def _minimised(loss: _Loss, rows: Floats, shares: Floats, penalties: Floats) -> Floats:
    """Σ share·loss(row·w) + ½ Σ penalty·w², by Newton's method."""

    def cost(weights: Floats) -> float:
        return float(shares @ loss(rows @ weights)[0] + penalties @ weights**2 / 2)

    weights: Floats = np.zeros(rows.shape[1])
    lowest = cost(weights)
    for _ in range(_MOST_STEPS):
        _, slopes, curvatures = loss(rows @ weights)
        gradient = (shares * slopes) @ rows + penalties * weights
        hessian = (rows.T * (shares * curvatures)) @ rows + np.diag(penalties)
        step = np.linalg.lstsq(hessian, gradient)[0]
        if gradient @ step < _TOLERANCE * lowest:
            break
        while (trial := cost(weights - step)) > lowest:
            step /= 2
        weights, lowest = weights - step, trial
    return weights
