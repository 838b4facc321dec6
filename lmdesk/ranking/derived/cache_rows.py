"""A cache's rows as values by document, and the stages of its build."""

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import Cached


def by_slot(cached: Cached, rows: Floats, guesses: Floats) -> Floats:
    """A cache's rows by document. A document that is newer than the cache keeps its guess."""
    values, is_known = guesses.astype(np.float64), cached.documents >= 0
    values[cached.documents[is_known]] = rows[is_known]
    return values


def typical(rows: Floats, otherwise: float) -> float:
    return float(rows.mean()) if len(rows) else otherwise


def stage(report: FractionReporter, start: float, end: float) -> FractionReporter:
    """For a step that takes this part of a build."""
    return lambda fraction: report(start + (end - start) * fraction)
