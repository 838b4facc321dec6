"""The order of hits, for models that build on a first ranking."""

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.store.snapshot import Snapshot


def rank_order(
    snapshot: Snapshot, documents: Integers, scores: Floats, most: int | None = None
) -> Integers:
    """The places in these arrays, by score and then by id."""
    places = np.arange(len(scores))
    if most is not None and most < len(scores):
        places = np.flatnonzero(scores >= np.partition(scores, -most)[-most])
    return places[np.lexsort((snapshot.id_ranks[documents[places]], -scores[places]))[:most]]
