"""Σ ln(1 − P(w|d)) over the whole vocabulary, for any smoother, without a pass over the postings.

With P = x + α·p, where x is what the count earns, ln(1 − P) = ln(1 − x) − Σₖ (α·p/(1 − x))ᵏ/k. So a
document's terms with one count need only their number and the sums of the powers of their p, and
those do not depend on the smoother. The few terms whose p is too large for a short series are
worked out directly. What the series leaves out is below 10⁻¹⁰.
"""

import numpy as np

from lmdesk.arrays import Array, Floats
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.smoothing.document_model import DocumentModel
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import BACKGROUNDS, FolderCounts
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable

_COMMON = 0.01
_POWERS = 5
# A word that is certain makes its absence very unlikely, not impossible, so that sums stay finite.
_MOST_PROBABLE = 1 - 1e-6


def _measure(snapshot: Snapshot, report: FractionReporter, kind: int) -> dict[str, Array]:
    folder = FolderCounts(snapshot)
    background = folder.background(BACKGROUNDS[kind])
    is_rare = background <= _COMMON
    powers = [background**power * is_rare for power in range(_POWERS + 1)]
    keys, sums = [np.empty(0, np.int64)], [np.empty((_POWERS + 1, 0))]
    for documents, terms, counts in folder.entries(report):
        packed = snapshot.id_ranks[documents] << 32 | counts.astype(np.int64)
        groups, places = np.unique(packed, return_inverse=True)
        keys.append(groups)
        sums.append(np.array([np.bincount(places, one[terms], len(groups)) for one in powers]))
    joined = np.concatenate(keys)
    order = np.argsort(joined)
    return {
        "owners": (joined[order] >> 32).astype(np.int32),
        "counts": (joined[order] & 0xFFFFFFFF).astype(np.int32),
        "sums": np.concatenate(sums, axis=1)[:, order],
        "totals": np.array([one.sum() for one in powers]),
        **folder.terms.strings.take(np.flatnonzero(~is_rare)).pack("common"),
    }


ABSENT_TERMS = CacheKind("absences", "Grouping each file's words by count", _measure, has_rows=True)


def log_absence(probabilities: Floats) -> Floats:
    logs: Floats = np.log1p(-probabilities.clip(max=_MOST_PROBABLE))
    return logs


def all_absent(collection: Collection, model: DocumentModel) -> Floats:
    """For every document, the log-probability that no word at all is drawn from its model."""
    slots = collection.snapshot.slots
    cached = collection.caches.get(ABSENT_TERMS.of(BACKGROUNDS.index(model.background.kind)))
    arrays, everyone = cached.arrays, np.arange(slots)
    if slots == 0:
        return np.zeros(0)
    # The groups of a document that has changed since go to the last slot, and then nowhere.
    owners = cached.documents[arrays["owners"]]
    shares = model.shares(arrays["counts"].astype(np.float64), owners).clip(max=_MOST_PROBABLE)
    alphas, sums = model.alphas[owners], arrays["sums"]
    seen = (
        sums[0] * np.log1p(-shares) - _series(alphas / (1 - shares), sums) + _series(alphas, sums)
    )
    logs = np.bincount(owners + 1, seen, slots + 1)[1:] - _series(model.alphas, arrays["totals"])
    for stem in StringTable.unpack("common", arrays).to_list():
        if (evidence := model.evidence(QueryTerm(stem, stem, 1))) is not None:
            logs += log_absence(model.probabilities(evidence, everyone))
    # For a document that is newer than the cache, the first term of the series: −Σ P.
    is_new = np.ones(slots + 1, np.bool_)
    is_new[cached.documents] = False
    return np.where(is_new[:-1], -1.0, logs)


def _series(factors: Floats, sums: Floats) -> Floats:
    """Σₖ factorᵏ·sums[k]/k, by Horner's rule."""
    total = np.zeros(len(factors))
    for power in range(_POWERS, 0, -1):
        total += sums[power] * (1 / power)
        total *= factors
    return total
