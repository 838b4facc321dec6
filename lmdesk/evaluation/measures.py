"""trec_eval's measures of one ranking. A relevance of 1 or more is relevant."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.errors import UsageError

DEPTH = 1000
RECALL_LEVELS = tuple(step / 10 for step in range(11))


class RelevantHits(NamedTuple):
    """The relevant hits' ranks, from 1, and relevances. ``ideal`` has all, descending."""

    ranks: Floats
    gains: Floats
    ideal: Floats

    @classmethod
    def among(cls, ranked: Floats, judged: Iterable[int]) -> "RelevantHits":
        """From the relevance of each hit in order, and of every judged document."""
        places = np.flatnonzero(ranked > 0)
        ideal = sorted((one for one in judged if one > 0), reverse=True)
        return cls(places.astype(np.float64) + 1, ranked[places], np.array(ideal, np.float64))

    @property
    def precisions(self) -> Floats:
        """At each relevant hit."""
        return np.arange(1, len(self.ranks) + 1) / self.ranks


def _average_precision(found: RelevantHits) -> float:
    return float(found.precisions.sum()) / max(1, len(found.ideal))


def _ndcg(cut: int, found: RelevantHits) -> float:
    if not len(found.ideal):
        return 0.0
    top, ideal = found.ranks <= cut, found.ideal[:cut]
    gained = (found.gains[top] / np.log2(found.ranks[top] + 1)).sum()
    return float(gained / (ideal / np.log2(np.arange(len(ideal)) + 2)).sum())


def _precision(cut: int, found: RelevantHits) -> float:
    return int(np.count_nonzero(found.ranks <= cut)) / cut


def _recall(cut: int, found: RelevantHits) -> float:
    return int(np.count_nonzero(found.ranks <= cut)) / max(1, len(found.ideal))


def _reciprocal_rank(found: RelevantHits) -> float:
    return 1 / float(found.ranks[0]) if len(found.ranks) else 0.0


def interpolated_precisions(found: RelevantHits) -> Floats:
    """At each recall level, the best precision at that recall or beyond."""
    best_from = np.append(np.maximum.accumulate(found.precisions[::-1])[::-1], 0)
    # trec_eval's own rounding of a level to a number of documents.
    needed = (np.array(RECALL_LEVELS) * len(found.ideal) + 0.9).astype(np.intp)
    return best_from.take(needed - 1, mode="clip")


class Measure(NamedTuple):
    """A measure of one ranking.

    ``name`` is its key in JSON, ``title`` what its mean is called, and ``gist`` is plain.
    """

    name: str
    title: str
    gist: str
    help: str
    of: Callable[[RelevantHits], float]


_TABLE = (
    Measure(
        "AP",
        "MAP",
        "Overall",
        "Overall quality: 1 if every relevant file comes before all the others, and lower the "
        "further down they are. Mean average precision.",
        _average_precision,
    ),
    Measure(
        "nDCG@10",
        "nDCG@10",
        "Top ten",
        "How good the first ten hits are: 1 if they could not be better. Higher places count more.",
        partial(_ndcg, 10),
    ),
    Measure(
        "P@10",
        "P@10",
        "Right in 10",
        "The share of the first ten hits that are relevant.",
        partial(_precision, 10),
    ),
    Measure(
        "P@20",
        "P@20",
        "Right in 20",
        "The share of the first 20 hits that are relevant.",
        partial(_precision, 20),
    ),
    Measure(
        f"R@{DEPTH}",
        "Recall",
        "Found",
        f"The share of the relevant files that are found at all, in the first {DEPTH:,} hits.",
        partial(_recall, DEPTH),
    ),
    Measure(
        "RR",
        "RR",
        "First right",
        "How soon the first relevant file comes: 1 if it is first, ½ if second, ⅓ if third. "
        "Reciprocal rank.",
        _reciprocal_rank,
    ),
)
MEASURES = {measure.name: measure for measure in _TABLE}
DEFAULT_MEASURE = "AP"


def measure_named(text: str) -> str:
    """The name of the measure with this name or title, in any case."""
    for measure in _TABLE:
        if text.lower() in (measure.name.lower(), measure.title.lower()):
            return measure.name
    raise UsageError(f"There is no measure “{text}”; choose from {', '.join(MEASURES)}.")
