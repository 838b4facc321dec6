"""The priors and their keys."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import Parameter, Scale, Value
from lmdesk.ranking.derived.cache_rows import by_slot
from lmdesk.ranking.priors.links import PAGE_RANK

_DAY_NS = 86_400e9
_HALF_LIFE = Parameter(
    "half_life",
    "half-life",
    365,
    "The age, in days, at which a file is half as likely to be wanted.",
    Scale(1, 3650, logarithmic=True),
    minimum=0.001,
    secondary=True,
)


def _length(collection: Collection, values: Mapping[str, Value]) -> Floats:
    return np.log(np.maximum(collection.snapshot.lengths, 1))


def _recency(collection: Collection, values: Mapping[str, Value]) -> Floats:
    """Li and Croft, "Time-based language models" (2003). Only differences of age matter."""
    days = collection.snapshot.metadata.modified_ns / _DAY_NS
    newest = float(days[collection.snapshot.live].max())
    return (days - newest) * (math.log(2) / float(values["half_life"]))


def _opens(collection: Collection, values: Mapping[str, Value]) -> Floats:
    opens, counts = collection.opens(), np.zeros(collection.snapshot.slots)
    counts[list(opens)] = list(opens.values())
    return np.log1p(counts)


def _links(collection: Collection, values: Mapping[str, Value]) -> Floats:
    cached = collection.caches.get(PAGE_RANK.of())
    ranks = cached.arrays["ranks"]
    unlinked = np.full(collection.snapshot.slots, ranks.min(initial=1))
    return np.log(by_slot(cached, ranks, unlinked))


# Each gives the logarithm of a number to which P(d) is proportional.
_PRIORS: Mapping[str, Callable[[Collection, Mapping[str, Value]], Floats]] = {
    "length": _length,
    "recency": _recency,
    "opens": _opens,
    "links": _links,
}
_PRIOR = Parameter(
    "prior",
    "prior",
    "uniform",
    "Favours long files, recent ones (by the key half_life, in days), those that you opened, or "
    "those that others link to.",
    choices=("uniform", *_PRIORS),
    secondary=True,
)


def prior_keys(given: Mapping[str, Value]) -> tuple[Parameter, ...]:
    return (_PRIOR, _HALF_LIFE) if given.get("prior") == "recency" else (_PRIOR,)


def bind_prior(collection: Collection, values: Mapping[str, Value]) -> Callable[[], Floats | None]:
    """What gives the ``log_prior`` for each query. It is worked out once, if it cannot change."""
    if values["prior"] == "opens":
        # What the user has opened changes without the index changing.
        return partial(log_prior, collection, values)
    logs = log_prior(collection, values)
    return lambda: logs


def log_prior(collection: Collection, values: Mapping[str, Value]) -> Floats | None:
    """ln P(d) for every document, or ``None`` if all are alike, which leaves it out."""
    snapshot, weigh = collection.snapshot, _PRIORS.get(str(values["prior"]))
    if weigh is None or snapshot.document_count == 0:
        return None
    logs = weigh(collection, values)
    # Sorted, so that the sum is the same however the documents are numbered.
    return logs - math.log(np.sort(np.exp(logs[snapshot.live])).sum())
