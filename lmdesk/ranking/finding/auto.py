"""``auto``: the urn model of a document, with its name, the forms of words, and word order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from lmdesk.arrays import Integers
from lmdesk.query.terms import Query, QueryTerm, Reach
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown
from lmdesk.ranking.finding.scoring import Scoring, shortness
from lmdesk.ranking.finding.urn import Mixture, Urn
from lmdesk.ranking.priors.prior import bind_prior
from lmdesk.ranking.smoothing.neighbours import Neighbourhood


class Automatic:
    """The scorer of ``auto``. It needs no cache: its one estimate is from the lengths."""

    def __init__(
        self,
        collection: Collection,
        values: Mapping[str, Value],
        neighbourhood: Neighbourhood | None = None,
    ) -> None:
        self.collection = collection
        urn = Urn(collection.snapshot, values, neighbourhood)
        self._mixture = Mixture(urn, 0 if values["noise"] == AUTO else float(values["noise"]))
        self.values = {**values, "mu": urn.mu}
        self._log_prior = bind_prior(collection, values)

    def score(self, query: Query) -> Scores:
        query = self.reading(query)
        scoring = self.scoring(query, self.terms_of(query))
        return self.scores(scoring, scoring.holders)

    def reading(self, query: Query) -> Query:
        """As a member of another model, it is given the query as that one reads it."""
        return query.reaching(query.reach | Reach.FORMS)

    def terms_of(self, query: Query) -> Sequence[QueryTerm]:
        if self.values["compounds"] == "false":
            return query.terms
        share, compounds = shortness(len(query.terms)) ** 2, query.compounds
        return [*query.terms, *(replace(one, weight=share * one.weight) for one in compounds)]

    def scoring(self, query: Query, terms: Sequence[QueryTerm]) -> Scoring:
        return Scoring(self.collection, self._mixture, query, terms, self.values, self._log_prior())

    def scores(self, scoring: Scoring, retrieved: Integers) -> Scores:
        fitted = {"noise": scoring.mixture.noise} if self.values["noise"] == AUTO else {}
        return Scores(
            retrieved,
            scoring.scores.take,
            partial(self._breakdown, scoring),
            fitted=fitted,
        )

    def _breakdown(self, scoring: Scoring, document: int) -> Breakdown:
        # Loaded only now, since the hits come before any is explained.
        from lmdesk.ranking.finding.description import breakdown

        return breakdown(scoring, document, self.values)
