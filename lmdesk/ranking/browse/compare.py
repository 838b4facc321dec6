"""How far rankings agree, and how one changes as a parameter moves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from lmdesk.errors import UsageError
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.results import Ranking, Results
from lmdesk.ranking.spec import ModelSpec

RBO_PERSISTENCE = 0.9
_SWEEP_STEPS = 40


@dataclass(frozen=True)
class Agreement:
    """How far the hits of models ``a`` and ``b`` agree. Both measures run from 0 to 1."""

    a: str
    b: str
    overlap: float
    rbo: float


@dataclass(frozen=True)
class Comparison:
    query: str
    rankings: list[Results]
    agreement: list[Agreement]


@dataclass(frozen=True)
class Track:
    """A document's rank at each value of a sweep; ``None`` where it is not retrieved."""

    id: str
    title: str
    ranks: list[int | None]


@dataclass(frozen=True)
class Sweep:
    """One query's ranking at each value of a parameter.

    ``tracks`` follow every document that reaches the top ``k`` at some value.
    """

    query: str
    model: str
    parameter: str
    values: list[float]
    k: int
    tracks: list[Track]


def compare_results(query: str, rankings: list[Results]) -> Comparison:
    agreement = []
    for a, b in combinations(rankings, 2):
        first, second = [hit.id for hit in a.hits], [hit.id for hit in b.hits]
        measures = overlap(first, second), rank_biased_overlap(first, second)
        agreement.append(Agreement(a.model, b.model, *measures))
    return Comparison(query, rankings, agreement)


def overlap(first: Sequence[str], second: Sequence[str]) -> float:
    """The share of the longer list that both hold."""
    longest = max(len(first), len(second))
    return len(set(first) & set(second)) / longest if longest else 1.0


def rank_biased_overlap(
    first: Sequence[str], second: Sequence[str], persistence: float = RBO_PERSISTENCE
) -> float:
    """The extrapolated form, for lists of any lengths, so that equal lists give 1.

    Webber, Moffat and Zobel, "A similarity measure for indefinite rankings" (2010).
    """
    short, long = sorted((first, second), key=len)
    if not short:
        return 0.0 if long else 1.0
    seen_short: set[str] = set()
    seen_long: set[str] = set()
    shared = 0
    disagreement = agreement = rate = 0.0
    for depth, document in enumerate(long, start=1):
        seen_long.add(document)
        shared += document in seen_short
        if depth <= len(short):
            seen_short.add(short[depth - 1])
            shared += short[depth - 1] in seen_long
            rate = shared / depth
        # The places that the short list lacks are taken to agree as its own did.
        agreement = (shared + rate * max(0, depth - len(short))) / depth
        disagreement += (1 - persistence) * persistence ** (depth - 1) * (1 - agreement)
    return max(0.0, 1 - disagreement - persistence ** len(long) * (1 - agreement))


def sweep_parameter(
    rank: Callable[[ModelSpec], Ranking], spec: ModelSpec, key: str, k: int
) -> Sweep:
    """Rank at even steps over the parameter's scale."""
    scale = spec.parameter(key).scale
    if scale is None:
        raise UsageError(f"{key} is not a number, so it cannot be swept; choose another parameter.")
    values = sorted({scale.value_at(step / _SWEEP_STEPS) for step in range(_SWEEP_STEPS + 1)})
    # A ranking holds its bound model, which may be large, so only the order of its hits is kept.
    orders = []
    for value in values:
        ranking = rank(spec.with_value(key, value))
        snapshot = ranking.collection.snapshot
        orders.append(ranking.documents[rank_order(snapshot, ranking.documents, ranking.scores)])
    tracks = []
    for leader in dict.fromkeys(one for order in orders for one in order[:k].tolist()):
        info, places = snapshot.info(leader), [np.flatnonzero(order == leader) for order in orders]
        tracks.append(
            Track(info.id, info.title, [int(at[0]) + 1 if len(at) else None for at in places])
        )
    return Sweep(ranking.query.text, str(spec), key, values, k, tracks)
