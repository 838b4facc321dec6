"""A cache's rows as values by document."""

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.store.caches import Cached


def by_slot(cached: Cached, rows: Floats, guesses: Floats) -> Floats:
    """A cache's rows by document. A document that is newer than the cache keeps its guess."""
    values, is_known = guesses.astype(np.float64), cached.documents >= 0
    values[cached.documents[is_known]] = rows[is_known]
    return values


def typical(rows: Floats, otherwise: float) -> float:
    return float(rows.mean()) if len(rows) else otherwise
