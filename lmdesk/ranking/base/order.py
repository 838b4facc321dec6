"""The order of hits: by score, and then by id."""

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.store.snapshot import Snapshot

# For more documents than this, sorting all the ids once beats decoding theirs.
_FEW = 200
_SAMPLE_STEP = 16


def rank_order(
    snapshot: Snapshot, documents: Integers, scores: Floats, most: int | None = None
) -> Integers:
    """The places in these arrays of the best documents, or of all, in order."""
    places = np.arange(len(scores)) if most is None else contenders(scores, most)
    if len(places) > _FEW:
        return places[np.lexsort((snapshot.tie_ranks[documents[places]], -scores[places]))[:most]]
    negated = (-scores[places]).tolist()
    has_ties = len(set(negated)) < len(negated)
    ids = map(snapshot.id_of, documents[places].tolist()) if has_ties else [""] * len(negated)
    ordered = sorted(zip(negated, ids, places.tolist(), strict=True))
    return np.array([place for _, _, place in ordered[:most]], np.intp)


def id_keys(snapshot: Snapshot, documents: Integers) -> Integers:
    """Numbers that put these documents in the order of their ids."""
    if len(documents) > _FEW:
        return snapshot.tie_ranks[documents]
    ids = list(map(snapshot.id_of, documents.tolist()))
    return np.argsort(sorted(range(len(ids)), key=ids.__getitem__))


def contenders(values: Floats, k: int, share: float = 1) -> Integers:
    """The places of the values that reach this share of the k-th highest."""
    if len(values) <= k:
        return np.arange(len(values))
    if len(values) < _SAMPLE_STEP**2 * k:
        return (values >= share * _kth_highest(values, k)).nonzero()[0]
    # The k-th highest of a sample is no higher than that of all, and rules most of them out.
    places = (values >= share * _kth_highest(values[::_SAMPLE_STEP], k)).nonzero()[0]
    values = values.take(places)
    return places[values >= share * _kth_highest(values, k)]


def _kth_highest(values: Floats, k: int) -> float:
    values = values.copy()
    values.partition(-k)
    return float(values[-k])
