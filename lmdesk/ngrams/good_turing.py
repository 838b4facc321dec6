"""r*, what a count of r is worth in new text, from N(r), the number of things seen r times.

``counts`` are the values of r that occur, ascending, and ``frequencies`` their N(r).
"""

import numpy as np

from lmdesk.arrays import Floats

# Every count keeps this share of itself, and gives up this much of one occurrence, at least.
_MARGIN = 0.1


def turing_counts(counts: Floats, frequencies: Floats) -> Floats:
    """r* = (r + 1)·N(r + 1)/N(r), unsmoothed. For r = 0 with N(0) = 1, it is all that is unseen."""
    following = np.append(np.where(np.diff(counts) == 1, frequencies[1:], 0), 0)
    adjusted: Floats = (counts + 1) * following / frequencies
    return adjusted


def simple_good_turing(counts: Floats, frequencies: Floats) -> Floats:
    """Gale and Sampson, "Good-Turing frequency estimation without tears" (1995).

    Turing's own r* serves while it differs significantly from that of a power law fitted to N(r).
    """
    if len(counts) < 2:
        return counts / 2
    around = np.concatenate([[0], counts, [2 * counts[-1] - counts[-2]]])
    densities = 2 * frequencies / (around[2:] - around[:-2])
    # A flatter law would raise the counts, and leave nothing for unseen words.
    slope = min(np.polyfit(np.log(counts), np.log(densities), 1)[0], -1.5)
    smooth: Floats = counts * (1 + 1 / counts) ** (slope + 1)
    turing = turing_counts(counts, frequencies)
    rate = turing / (counts + 1)
    deviation = (counts + 1) * np.sqrt(rate / frequencies * (1 + rate))
    differs = (turing > 0) & (np.abs(turing - smooth) > 1.96 * deviation)
    return np.where(np.logical_and.accumulate(differs), turing, smooth)


def steady_shares(counts: Floats, kept: Floats, masses: Floats) -> Floats:
    """Neighbouring counts are pooled until the share that is ``kept``, r*/r, never falls."""
    from scipy.optimize import isotonic_regression

    shares: Floats = isotonic_regression(kept, weights=masses).x
    return shares.clip(_MARGIN, 1 - _MARGIN / counts)
