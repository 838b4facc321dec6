"""The best few of many values."""

import numpy as np

from lmdesk.arrays import Floats


def largest(values: Floats, limit: int) -> list[int]:
    """The places of the largest values. Among equals, the first comes first."""
    least = np.partition(values, -limit)[-limit] if len(values) > limit else -np.inf
    above = np.flatnonzero(values > least)
    places = np.append(above, np.flatnonzero(values == least)[: limit - len(above)])
    return list(map(int, places[np.argsort(-values[places], kind="stable")]))
