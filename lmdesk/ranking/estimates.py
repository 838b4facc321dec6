"""Folder-wide numbers that take a pass over every posting, and the cache that keeps them."""

import json
import math
import os
import uuid
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.store.postings import Postings
from lmdesk.store.reader import StoreReader
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import unite

# A few tiny files drive the likelihood to either end, where all scores tie or none is smoothed.
MU_BOUNDS = (10.0, 20_000.0)
_CACHE_FILE = "estimates.json"


@dataclass(frozen=True)
class Estimates:
    """``mu`` has a value for each background. ``content`` names the documents measured."""

    content: str
    vocabulary: int
    vocabulary_with_names: int
    mu: dict[str, float]


def estimates_for(snapshot: Snapshot) -> Estimates:
    """Exact, except that during an update the last ones serve, so that no search waits."""
    commit = snapshot.commit
    path = snapshot.directory / _CACHE_FILE
    with suppress(OSError, ValueError, TypeError):
        cached = Estimates(**json.loads(path.read_bytes()))
        if cached.content == commit.content or (commit.updating and cached.vocabulary):
            return cached
    return _measure_and_store(snapshot)


def refresh_estimates(directory: Path) -> None:
    with closing(StoreReader(directory)) as reader:
        _measure_and_store(reader.snapshot())


def _measure_and_store(snapshot: Snapshot) -> Estimates:
    estimates = _measure(snapshot)
    # It is only a cache: an index that cannot be written to must still be searchable.
    draft = snapshot.directory / f"{uuid.uuid4().hex}.tmp"
    try:
        draft.touch(0o600)
        draft.write_text(json.dumps(asdict(estimates)))
        os.replace(draft, snapshot.directory / _CACHE_FILE)
    except OSError:
        with suppress(OSError):
            draft.unlink()
    return estimates


def _measure(snapshot: Snapshot) -> Estimates:
    terms, places = unite([segment.terms.to_list() for segment in snapshot.segments])
    cf, df, name_df = (np.zeros(len(terms), np.int64) for _ in range(3))
    repeats: list[Integers] = [np.empty(0, np.int64)]
    for segment, member, place in zip(
        snapshot.segments, snapshot.commit.segments, places, strict=True
    ):
        body = segment.body.of_documents(member.live)
        cf[place] += body.collection_frequencies
        df[place] += body.document_frequencies
        name_df[place] += segment.names.of_documents(member.live).document_frequencies
        repeats.append(_repeats(body, place))
    # Sorted keys sum in the same order however the index is divided, so μ is the same to the bit.
    keys, documents = np.unique(np.concatenate(repeats), return_counts=True)
    term, counts = keys >> 32, (keys & 0xFFFFFFFF).astype(np.float64)
    singles = int(df.sum() - documents.sum())
    lengths = np.sort(snapshot.lengths[snapshot.live])
    mu = {
        name: leave_one_out_mu(
            counts, documents, weights[term] / max(1, weights.sum()), singles, lengths
        )
        for name, weights in (("cf", cf), ("df", df))
    }
    return Estimates(
        snapshot.commit.content, int(np.count_nonzero(df)), int(np.count_nonzero(df + name_df)), mu
    )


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
