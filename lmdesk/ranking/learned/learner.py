"""Trains one learned model on one collection, and keeps what it learned in the user's data."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import asdict, dataclass
from itertools import compress

from lmdesk.errors import UsageError
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.members import Member
from lmdesk.ranking.base.parameters import Value, written
from lmdesk.ranking.learned.features import OWN_FEATURES, Features, TrainingQuery
from lmdesk.ranking.learned.fitting import FITTERS
from lmdesk.ranking.learned.folds import folds_of, query_key
from lmdesk.reporting import FractionReporter

_ENTRY = "trained"


@dataclass(frozen=True)
class Trained:
    """What a model has learned.

    ``weights`` are one for each feature and a constant, learned from this many ``queries``.
    ``held_out`` has the weights learned without each fold, and ``folds`` the fold of each query.
    """

    weights: list[float]
    queries: int
    folds: Mapping[str, int]
    held_out: list[list[float]]

    def unseen_weights(self, query: Query) -> list[float]:
        """Weights that owe nothing to this query's judgments."""
        fold = self.folds.get(query_key(query))
        return self.weights if fold is None else self.held_out[fold]


class Learner:
    def __init__(
        self,
        collection: Collection,
        name: str,
        values: Mapping[str, Value],
        members: Sequence[Member],
    ) -> None:
        self.name, self.values = name, values
        self._collection = collection
        self._entry = f"{name}:of={values['of']},penalty={written(values['penalty'])}"
        # A member that saw the marks would score by the answers, and be trusted far too much.
        blind = copy(collection)
        blind.is_blind = True
        self._members = [member.bind(blind) for member in members]
        self.labels = [*map(str, members), *OWN_FEATURES]

    def features(self, query: Query) -> Features:
        return Features(self._collection.snapshot, self._members, query)

    def fit(self, examples: Sequence[TrainingQuery]) -> Trained | None:
        """``None`` unless some query has both relevant and other documents among its hits."""
        telling = [one for one in examples if one.is_telling]
        if not telling:
            return None
        weights = FITTERS[self.name](telling, float(self.values["penalty"]))
        return Trained(weights.tolist(), len(telling), {}, [])

    def cross_validated(
        self,
        queries: Sequence[Query],
        examples: Sequence[TrainingQuery],
        progress: FractionReporter,
    ) -> Trained:
        keys = list(map(query_key, queries))
        folds = folds_of(keys)
        count = int(folds.max()) + 1
        fits = []
        # There is no fold of the last number, so that fit has every query.
        for fold in range(count + 1):
            progress(fold / (count + 1))
            if (fitted := self.fit(list(compress(examples, folds != fold)))) is None:
                raise UsageError(
                    f"{self.name} is measured on queries that it did not learn from, and too few "
                    "have both relevant and other hits; judge more queries."
                )
            fits.append(fitted)
        whole, by_key = fits.pop(), dict(zip(keys, folds.tolist(), strict=True))
        return Trained(whole.weights, whole.queries, by_key, [one.weights for one in fits])

    def save(self, trained: Trained) -> None:
        self._collection.user.set_entry(_ENTRY, self._entry, asdict(trained))

    def saved(self) -> Trained | None:
        """What a version with other features saved is passed over."""
        entry = self._collection.user.entries(_ENTRY).get(self._entry)
        if entry is None or len(entry["weights"]) != len(self.labels) + 1:
            return None
        return Trained(entry["weights"], entry["queries"], entry["folds"], entry["held_out"])
