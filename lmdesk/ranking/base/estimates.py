"""Folder-wide numbers that take a pass over every posting."""

import math
from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot

# A few tiny files drive the likelihood to either end, where all scores tie or none is smoothed.
MU_BOUNDS = (10.0, 20_000.0)
_BACKGROUNDS = ("cf", "df")


class Estimates(NamedTuple):
    """The numbers that are estimated from the whole folder.

    ``mu`` has a value for each background.
    """

    vocabulary: int
    vocabulary_with_names: int
    mu: dict[str, float]

    @classmethod
    def unpack(cls, arrays: Mapping[str, Array]) -> Self:
        # Those of an empty index may still serve while the first files come in.
        without_names, with_names = arrays["vocabulary"].clip(1).tolist()
        return cls(
            without_names, with_names, dict(zip(_BACKGROUNDS, arrays["mu"].tolist(), strict=True))
        )


def _measure(snapshot: Snapshot, report: FractionReporter) -> dict[str, Array]:
    folder = FolderCounts(snapshot, with_names=True)
    terms, cf, df = folder.terms, folder.terms.frequencies, folder.df
    # A packed (term, count) key for each count above one, and how many documents share it.
    repeats = [(np.empty(0, np.int64), np.empty(0, np.int64))]
    for entries in folder.entries(stage(report, 0.5, 1), least=2):
        packed = entries.terms.astype(np.int64) << 32 | entries.counts.astype(np.int64)
        repeats.append(np.unique(packed, return_counts=True))
    # Sorted keys sum in the same order however the index is divided, so μ is the same to the bit.
    keys, sharing = np.unique(np.concatenate([keys for keys, _ in repeats]), return_inverse=True)
    documents = np.bincount(sharing, np.concatenate([times for _, times in repeats])).astype(
        np.int64
    )
    term, counts = keys >> 32, (keys & 0xFFFFFFFF).astype(np.float64)
    singles = int(df.sum() - documents.sum())
    lengths = np.sort(snapshot.lengths[snapshot.live])
    mu = [
        leave_one_out_mu(counts, documents, weights[term] / max(1, weights.sum()), singles, lengths)
        for weights in (cf, df)
    ]
    return {"vocabulary": np.array([np.count_nonzero(df), len(terms)]), "mu": np.array(mu)}


ESTIMATES = CacheKind("estimates", "Fitting the models to the folder", _measure, is_exact=True)


def leave_one_out_mu(
    counts: Floats, documents: Integers, background: Floats, singles: int, lengths: Floats
) -> float:
    """The μ that maximises Σ_d Σ_w tf·ln((tf − 1 + μ·p(w|C)) / (|d| − 1 + μ)).

    Zhai and Lafferty, "Two-stage language models for information retrieval" (2002). They use
    Newton's method; halving the interval on the slope's sign cannot leave the bounds.
    ``documents[i]`` documents hold a term of probability ``background[i]`` ``counts[i]`` times.
    The ``singles``, terms that occur once in a document, each add 1/μ to the slope.
    """
    occurrences, poles = counts * documents, (counts - 1) / background

    def rises_at(mu: float) -> bool:
        gained = (occurrences / (poles + mu)).sum() + singles / mu
        return bool(gained > (lengths / (lengths - 1 + mu)).sum() * (1 + 1e-14))

    low, high = MU_BOUNDS
    if not rises_at(low):
        return low
    if rises_at(high):
        return high
    while high / low > 1 + 1e-12:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if rises_at(middle) else (low, middle)
    return low
