"""Whether one model's lead over another, query by query, could be luck."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats

LEVEL = 0.05
# The same value can come out of two different sums a few bits apart.
_TIE = 1e-12


class Contest(NamedTuple):
    """A model against the baseline. There is no ``p`` with a single query."""

    difference: float
    wins: int
    losses: int
    ties: int
    p: float | None
    p_corrected: float | None

    @property
    def is_significant(self) -> bool:
        return self.p_corrected is not None and self.p_corrected < LEVEL


def contests(baseline: Floats, others: Sequence[Floats]) -> list[Contest]:
    """Two-sided paired t-tests, corrected by Holm's method for the number of models."""
    leads = [np.where(abs(one - baseline) > _TIE, one - baseline, 0) for one in others]
    ps = [paired_t_test(lead) for lead in leads] if len(baseline) > 1 else []
    return [
        Contest(
            float(lead.mean()),
            int((lead > 0).sum()),
            int((lead < 0).sum()),
            int((lead == 0).sum()),
            p,
            p_corrected,
        )
        for lead, p, p_corrected in zip_longest(leads, ps, holm(ps))
    ]


def paired_t_test(differences: Floats) -> float:
    from scipy.special import stdtr

    mean, spread = float(differences.mean()), float(differences.std(ddof=1))
    if spread == 0:
        return 0.0 if mean else 1.0
    t = mean / spread * math.sqrt(len(differences))
    return 2 * float(stdtr(len(differences) - 1, -abs(t)))


def holm(ps: Sequence[float]) -> list[float]:
    corrected, floor = [1.0] * len(ps), 0.0
    for place, at in enumerate(sorted(range(len(ps)), key=ps.__getitem__)):
        corrected[at] = floor = max(floor, min(1.0, ps[at] * (len(ps) - place)))
    return corrected
