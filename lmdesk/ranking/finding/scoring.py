"""One query before the urn: its log-likelihood, and the three things that add to it."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.finding.evidence import WordEvidence
from lmdesk.ranking.finding.urn import Mixture
from lmdesk.ranking.finding.word_order import SHORT_TEXT_MU, WordOrder
from lmdesk.ranking.smoothing.noise import fitted_noise

_MOST_READ, _MOST_WORDS_READ = 60, 600_000
# In a folder so large, the rest of a search takes long enough, and half as many are read.
_LARGE_FOLDER = 20_000
# What holding every word of a short query adds: e⁶ is 400 times as likely.
_EVERY_WORD = 6.0
_SHORT_QUERY = 3
# The share of it that they earn far apart, and within a passage but not as they were typed.
_SCATTERED, _CLOSE = 0.4, 0.75
# The name as a short text of its own, against the document.
_NAME_SHARE = 0.75
# For each word, if the name holds them all: more than any text can gain.
_NAMED_QUERY = 8.0


def shortness(words: int) -> float:
    """1 for a few words. A long query describes a text, and neither names nor quotes it."""
    return min(1, _SHORT_QUERY / max(1, words))


class Bonuses(NamedTuple):
    """What some documents gain beside the log-likelihood of the words."""

    name: Floats
    every_word: Floats
    word_order: Floats
    name_holds_query: Floats


class Scoring:
    """One query's scores, and their parts.

    ``words`` has the terms that some document holds, and ``typed`` those of them that were typed.
    ``scores`` has every slot's, and ``holders`` the documents that hold a typed word themselves.
    """

    def __init__(
        self,
        collection: Collection,
        mixture: Mixture,
        query: Query,
        terms: Sequence[QueryTerm],
        values: Mapping[str, Value],
        prior: Floats | None,
    ) -> None:
        self.urn = urn = mixture.urn
        self.mixture, self.query, self.terms, self.prior = mixture, query, terms, prior
        snapshot = urn.snapshot
        found = [WordEvidence(term, query.forms_of(term), urn) for term in terms]
        self.words = [one for one in found if len(one.documents)]
        own = {term.term for term in query.terms}
        self.typed = [one for one in self.words if one.term.term in own]
        # What speaks for the typed words yields to those that are added, as their weights do.
        weights = [sum(one.term.weight for one in some) for some in (self.typed, self.words)]
        self._typed_share = weights[0] / weights[1] if weights[1] else 1
        self._shortness = shortness(len(self.typed))
        is_held = np.zeros(snapshot.slots, np.bool_)
        self._has_every_word = np.full(snapshot.slots, bool(self.typed))
        for word in self.typed:
            is_held |= word.is_held
            self._has_every_word &= word.is_held
        self.holders = is_held.nonzero()[0]
        self._least_closeness = _SCATTERED if len(self.typed) > 1 else _CLOSE
        self.order: WordOrder | None = None
        self.scores = self._all_scores()
        read = self._worth_reading()
        if len(read):
            self.order = WordOrder(collection, query, self.typed, read, values)
            if values["noise"] == AUTO:
                self.mixture = Mixture(urn, self._fitted_noise(read))
                self.scores = self._all_scores()
            self.scores[read] = self._scores_of(read)

    def probabilities(self, word: WordEvidence, documents: Integers) -> Floats:
        rows, places = word.rows_of(documents)
        probabilities = self.mixture.alphas[documents] * word.background
        probabilities[places] += word.counts(rows) * self.mixture.shares[documents[places]]
        return probabilities

    def bonuses(self, documents: Integers) -> Bonuses:
        name, word_order = np.zeros((2, len(documents)))
        closeness = np.full(len(documents), self._least_closeness)
        for word in self.typed:
            rows, places = word.rows_of(documents)
            name[places] += self._name_gains(word, rows)
        if (order := self.order) is not None:
            rows = order.documents.searchsorted(documents).clip(max=len(order.documents) - 1)
            places = np.flatnonzero(order.documents[rows] == documents)
            word_order[places] = (order.passage + self._typed_share * order.pairs)[rows[places]]
            earned = np.where(order.is_close, np.where(order.is_in_order, 1, _CLOSE), _SCATTERED)
            closeness[places] = earned[rows[places]]
        every_word, named = self._for_every_word(documents)
        return Bonuses(name, every_word * closeness, word_order, named)

    def _for_every_word(self, documents: Integers) -> tuple[Floats, Floats]:
        """What these gain if they hold all the words close together, and if their names do."""
        count, complete = len(self.typed), np.flatnonzero(self._has_every_word[documents])
        every_word, named = np.zeros((2, len(documents)))
        if len(complete) == 0:
            return every_word, named
        anywhere, in_path, in_name = np.zeros((3, len(complete)))
        holders, lacks_one = documents[complete], np.zeros(len(complete), np.bool_)
        for word in self.typed:
            rows = word.rows.take(holders).astype(np.intp)
            named_as = word.in_name.take(rows)
            best = np.maximum(named_as, word.in_folders.take(rows))
            anywhere += np.maximum(best, word.in_text.take(rows))
            in_path += best
            in_name += named_as
            lacks_one |= best == 0
        every_word[complete] = _EVERY_WORD * self._shortness**2 * anywhere / count
        in_path[lacks_one | (in_name == 0)] = 0
        named[complete] = _NAMED_QUERY * min(1, 2 * self.urn.name_scale) * in_path
        return self._typed_share * every_word, self._typed_share * named

    def _all_scores(self) -> Floats:
        """Before any is read. Only the postings of the words are gone through."""
        mixture = self.mixture
        scores = mixture.log_alphas * sum(word.term.weight for word in self.words)
        scores += sum(word.term.weight * math.log(word.background) for word in self.words)
        for word in self.words:
            gains = word.all_counts()
            gains *= mixture.odds.take(word.documents)
            gains *= 1 / word.background
            np.log1p(gains, out=gains)
            gains *= word.term.weight
            np.add.at(scores, word.documents, gains)
        for word in self.typed:
            rows = word.named_rows[word.in_name[word.named_rows] > 0]
            scores[word.documents[rows]] += self._name_gains(word, rows)
        complete = np.flatnonzero(self._has_every_word)
        every_word, named = self._for_every_word(complete)
        scores[complete] += every_word * self._least_closeness + named
        return scores if self.prior is None else scores + self.prior

    def _scores_of(self, documents: Integers) -> Floats:
        scores = np.sum(self.bonuses(documents), axis=0)
        for word in self.words:
            scores += word.term.weight * np.log(self.probabilities(word, documents))
        total: Floats = scores if self.prior is None else scores + self.prior[documents]
        return total

    def _worth_reading(self) -> Integers:
        """The best hits, and a few that hold every word, however long they are."""
        snapshot, hits = self.urn.snapshot, self.query.select(self.holders)
        if not self.typed:
            return hits[:0]
        most = _MOST_READ // (2 if snapshot.document_count > _LARGE_FOLDER else 1)
        best = hits[rank_order(snapshot, hits, self.scores.take(hits), most)]
        if len(self.typed) > 1:
            complete = hits.compress(self._has_every_word.take(hits))
            complete = complete[rank_order(snapshot, complete, self.scores[complete], most // 6)]
            best = np.concatenate([complete, best[(best[:, None] != complete).all(axis=1)]])
        # One huge file must not use up what is meant for dozens.
        work = snapshot.lengths[best].clip(max=_MOST_WORDS_READ / 20)
        return np.sort(best[np.cumsum(work) <= _MOST_WORDS_READ])

    def _fitted_noise(self, documents: Integers) -> float:
        in_id_order = documents[np.argsort(self.urn.snapshot.tie_ranks[documents])]
        return fitted_noise(
            np.array([self.probabilities(word, in_id_order) for word in self.typed]),
            np.array([word.background for word in self.typed]),
            np.array([word.term.weight for word in self.typed], np.float64),
        )

    def _name_gains(self, word: WordEvidence, rows: Integers) -> Floats:
        named = word.named(rows) * (word.in_name[rows] > 0)
        weight = _NAME_SHARE * self._shortness * word.term.weight
        return weight * np.log1p(named / (SHORT_TEXT_MU * word.background))
