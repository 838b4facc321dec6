"""Folder-wide numbers that take a pass over every posting."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.store.caches import CacheKind, Report
from lmdesk.store.postings import Postings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.vocabulary import live_terms

# A few tiny files drive the likelihood to either end, where all scores tie or none is smoothed.
MU_BOUNDS = (10.0, 20_000.0)
_BACKGROUNDS = ("cf", "df")


@dataclass(frozen=True)
class Estimates:
    """``mu`` has a value for each background."""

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


def _measure(snapshot: Snapshot, report: Report) -> dict[str, Array]:
    terms = live_terms(snapshot.segments, snapshot.lives, with_names=True)
    report(0.5)
    cf, df = terms.frequencies, np.zeros(len(terms) + 1, np.int64)
    repeats = [(np.empty(0, np.int64), np.empty(0, np.int64))]
    for (_, segment, live), places in zip(snapshot.parts(), terms.places, strict=True):
        body = segment.body.of_documents(live)
        df[places] += body.document_frequencies
        repeats.append(np.unique(_repeats(body, places), return_counts=True))
    # Its last slot took the terms of deleted documents.
    df = df[:-1]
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


ESTIMATES = CacheKind("estimates", "Fitting the models to the folder", _measure, is_essential=True)


def _repeats(body: Postings, place: Integers) -> Integers:
    """A packed (term, count) key for each posting with a count above one."""
    repeated = body.counts > 1
    terms = np.repeat(place, body.document_frequencies)[repeated].astype(np.int64)
    return terms << 32 | body.counts[repeated].astype(np.int64)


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
