"""The estimators. Each says what one order keeps for a symbol, and what it leaves to those below:

    P(w|h) = own(h, w) + weight(h, w) · P(w|h without its first symbol)

``model`` puts the orders together. The formulas follow Chen and Goodman (1998).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import ClassVar, TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.errors import UsageError
from lmdesk.ngrams.counts import CountTable, at_rows
from lmdesk.ngrams.katz import katz_tables

DISCOUNT = 0.75
_SYMBOLS = {"alpha": "α", "lambda": "λ"}


@dataclass(frozen=True)
class NgramCounts:
    """What one table knows of some n-grams: c(h w), c(h), and the different symbols after h.

    ``is_highest`` marks those that have no longer context.
    """

    table: CountTable
    rows: Integers
    contexts: Integers
    count: Floats
    total: Floats
    types: Floats
    is_highest: Flags


Split: TypeAlias = tuple[Floats, Floats]


@dataclass(frozen=True)
class Estimator:
    name: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    is_distribution: ClassVar[bool] = True
    uses_continuations: ClassVar[bool] = False
    uses_lower_orders: ClassVar[bool] = True

    def fitted(
        self, tables: Sequence[CountTable], is_closed: bool
    ) -> Callable[[NgramCounts], Split]:
        return self.split

    def split(self, seen: NgramCounts) -> Split:
        raise NotImplementedError

    @property
    def unseen_context_weight(self) -> float:
        return 1

    @property
    def parameters(self) -> dict[str, float]:
        return {key.rstrip("_"): value for key, value in vars(self).items()}

    @property
    def label(self) -> str:
        values = [f"{_SYMBOLS.get(key, key)} = {value:g}" for key, value in self.parameters.items()]
        return ", ".join([self.title, *values])

    def __str__(self) -> str:
        values = ",".join(f"{key}={value!r}" for key, value in self.parameters.items())
        return f"{self.name}:{values}" if values else self.name


@dataclass(frozen=True)
class MaximumLikelihoodEstimator(Estimator):
    name, title = "mle", "Maximum likelihood"
    summary = "Believes the counts alone, so whatever was never seen is impossible."

    def split(self, seen: NgramCounts) -> Split:
        return seen.count / seen.total, np.zeros_like(seen.count)


@dataclass(frozen=True)
class AddAlphaEstimator(Estimator):
    name, title = "add-alpha", "Add-α"
    summary = "Adds a little, α, to every count. Simple, and far too generous to the unseen."
    uses_lower_orders = False
    alpha: float = 0.1

    def split(self, seen: NgramCounts) -> Split:
        added = self.alpha * seen.table.symbol_count
        own, weight = seen.count / (seen.total + added), added / (seen.total + added)
        return np.where(seen.is_highest, own, 0), np.where(seen.is_highest, weight, 1)


@dataclass(frozen=True)
class JelinekMercerEstimator(Estimator):
    name, title = "jm", "Jelinek-Mercer"
    summary = "Mixes each order with the one below in fixed shares; λ goes to the higher order."
    lambda_: float = 0.7

    def split(self, seen: NgramCounts) -> Split:
        return self.lambda_ * seen.count / seen.total, np.full_like(seen.count, 1 - self.lambda_)


@dataclass(frozen=True)
class WittenBellEstimator(Estimator):
    name, title = "witten-bell", "Witten-Bell"
    summary = "Trusts a context less the more different things have followed it."

    def split(self, seen: NgramCounts) -> Split:
        return seen.count / (seen.total + seen.types), seen.types / (seen.total + seen.types)


@dataclass(frozen=True)
class GoodTuringEstimator(Estimator):
    name, title = "good-turing", "Good-Turing with back-off"
    summary = "Lowers small counts by Good-Turing, and asks a lower order only about the unseen."

    def fitted(
        self, tables: Sequence[CountTable], is_closed: bool
    ) -> Callable[[NgramCounts], Split]:
        katz = katz_tables(tables, DISCOUNT, is_closed)

        def split(seen: NgramCounts) -> Split:
            own, weights = katz[seen.table.order - 1]
            return at_rows(own, seen.rows), at_rows(weights, seen.contexts) * (seen.count == 0)

        return split


@dataclass(frozen=True)
class AbsoluteDiscountingEstimator(Estimator):
    name, title = "absolute", "Absolute discounting"
    summary = "Takes the same amount, d, off every count, and hands it to the order below."
    d: float = DISCOUNT

    def split(self, seen: NgramCounts) -> Split:
        return np.maximum(seen.count - self.d, 0) / seen.total, self.d * seen.types / seen.total


@dataclass(frozen=True)
class KneserNeyEstimator(AbsoluteDiscountingEstimator):
    name, title = "kneser-ney", "Kneser-Ney"
    summary = "Absolute discounting whose lower orders count the different contexts of a word."
    uses_continuations = True


@dataclass(frozen=True)
class StupidBackoffEstimator(Estimator):
    name, title = "stupid-backoff", "Stupid back-off"
    summary = "Uses the longest context seen, less a penalty. A score, not a probability."
    is_distribution = False
    factor: float = 0.4

    def split(self, seen: NgramCounts) -> Split:
        return seen.count / seen.total, self.factor * (seen.count == 0)

    @property
    def unseen_context_weight(self) -> float:
        return self.factor


ESTIMATORS: dict[str, type[Estimator]] = {
    kind.name: kind
    for kind in (
        MaximumLikelihoodEstimator,
        AddAlphaEstimator,
        JelinekMercerEstimator,
        WittenBellEstimator,
        GoodTuringEstimator,
        AbsoluteDiscountingEstimator,
        KneserNeyEstimator,
        StupidBackoffEstimator,
    )
}
_LARGEST_VALUES = {"alpha": 1000}


def parse_estimator(spec: str) -> Estimator:
    """``NAME[:key=value]``."""
    name, _, setting = (part.strip() for part in spec.lower().partition(":"))
    if name not in ESTIMATORS:
        raise UsageError(f"There is no estimator “{name}”; choose from {', '.join(ESTIMATORS)}.")
    kind = ESTIMATORS[name]
    if not setting:
        return kind()
    key, _, written = (part.strip() for part in setting.partition("="))
    known = {one.name.rstrip("_"): one.name for one in fields(kind)}
    if key not in known:
        way_out = f"write it as in {kind()}" if known else "it takes none"
        raise UsageError(f"{name} has no parameter “{key}”; {way_out}.")
    try:
        value = float(written)
    except ValueError:
        value = math.nan
    largest = _LARGEST_VALUES.get(key, 1)
    if not 0 < value <= largest:
        raise UsageError(f"{key} cannot be “{written}”; give a number above 0, up to {largest}.")
    return kind(**{known[key]: value})
