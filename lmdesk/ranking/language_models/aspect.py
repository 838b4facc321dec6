"""The aspect model: a document is a mixture of topics, and each topic a distribution over words.

The topics alone would blur every name and rare word, so they are mixed with the document's own
smoothed counts, as in Wei and Croft, "LDA-based document models for ad-hoc retrieval" (2006).
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import united
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity, TermScore
from lmdesk.ranking.language_models.likelihood import (
    Likelihood,
    QueryLikelihood,
    weighted_logs,
    with_probability,
)
from lmdesk.ranking.language_models.topic_fitting import TOPICS
from lmdesk.store.strings import StringTable
from lmdesk.store.word_counts import spelling

# A single topic is the folder itself, give or take a rounding error, and lends nothing.
_LIFT = 1 + 1e-6
_TOPICS_NAMED, _LEAST_SHARE_NAMED, _WORDS_NAMED = 3, 0.1, 5
_FORMULA = "(1 − {topic_weight})·{p_own} + {topic_weight}·{p_topics}"
_QUANTITIES = {
    "p_own": Quantity("own", "The word's probability from this document's counts, smoothed."),
    "p_topics": Quantity("topics", "Σ P(w|z)·P(z|d): its probability in this document's topics."),
    "p_document": Quantity("P(w|d)", "The word's probability here, from its counts and topics."),
}
_UNPLACED = (
    "This file has no topics, as it is newer than they are or holds none of their words. The "
    "folder's own frequencies stand in."
)
_TOO_MANY = "With a topic for every file, each may just repeat one file; try fewer topics."


class Topics:
    """The fitted topics, which give each document a P(w|d) of their own.

    A word that they leave out, such as a stop word, keeps its P(w|C), and they share the rest.
    """

    def __init__(self, collection: Collection, count: int) -> None:
        self._snapshot = collection.snapshot
        cached = collection.caches.get(TOPICS.of(count, collection.analyzer.stop_code))
        self._arrays, self._terms = cached.arrays, StringTable.unpack("terms", cached.arrays)
        self._mixtures = cached.arrays["mixtures"]
        self._covered = float(cached.arrays["shares"].sum())
        # The row −1 stands for a document with no topics.
        is_placed = (cached.documents >= 0) & self._mixtures.any(axis=1)
        self.rows = np.full(self._snapshot.slots, -1)
        self.rows[cached.documents[is_placed]] = np.flatnonzero(is_placed)

    def probabilities(self, term: QueryTerm, in_folder: float) -> Floats:
        """For every document. ``in_folder`` is the term's share of the folder's words."""
        places = self._places(term)
        if not places:
            return np.full(self._snapshot.slots, in_folder)
        by_row = self._mixtures @ (self._covered * self._arrays["words"][places].sum(axis=0))
        if term.expansion is not None:
            by_row += max(0, in_folder - self._arrays["shares"][places].sum())
        by_document: Floats = np.append(by_row, in_folder)[self.rows]
        return by_document

    def lenders(self, term: QueryTerm, document: int) -> list[str]:
        """The topics that give the document most of the word, each with its share and top words."""
        places = self._places(term)
        loans = self._arrays["words"][places].sum(axis=0) * self._mixtures[self.rows[document]]
        shares = loans / loans.sum()
        first, *others = np.argsort(-shares, kind="stable")[:_TOPICS_NAMED].tolist()
        named = [first, *(topic for topic in others if shares[topic] >= _LEAST_SHARE_NAMED)]
        return [f"{100 * shares[topic]:.0f} % by {self._name(topic)}" for topic in named]

    def _name(self, topic: int) -> str:
        chances, leading = self._arrays["words"][:, topic], self._arrays["leading"][:, topic]
        # A topic of a tiny folder may have fewer words than there is room for.
        leading = leading[chances[leading] > chances[leading[0]] / 1000]
        # Numbers say least about a topic, so they come last.
        stems = sorted((self._terms[at] for at in leading.tolist()), key=str.isdecimal)
        words = [spelling(self._snapshot, stem) for stem in stems[:_WORDS_NAMED]]
        return f"topic {topic + 1} ({', '.join(words)})"

    def _places(self, term: QueryTerm) -> list[int]:
        return [at for at in map(self._terms.find, dict.fromkeys(term.stems)) if at is not None]


class AspectModel(QueryLikelihood):
    """The scorer of the aspect model.

    It also retrieves the documents whose topics make a word likelier than it is elsewhere.
    """

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        super().__init__(collection, values)
        self._topics = Topics(collection, int(values["topics"]))

    def rank(self, likelihood: Likelihood) -> Scores:
        snapshot, terms, topics = likelihood.snapshot, likelihood.query.terms, self._topics
        weight, known = self.number("topic_weight"), dict(likelihood.known(terms))
        size = snapshot.total(snapshot.lengths)
        in_folder = {term: float(found.body.counts.sum()) / size for term, found in known.items()}
        by_topics = {term: topics.probabilities(term, in_folder[term]) for term in known}
        is_lent = {term: by_topics[term] > _LIFT * in_folder[term] for term in known if weight}

        def mixed(term: QueryTerm, documents: Integers) -> Floats:
            own = likelihood.model.probabilities(known[term], documents)
            return (1 - weight) * own + weight * by_topics[term][documents]

        def scores_of(documents: Integers) -> Floats:
            scores = likelihood.prior_of(documents)
            for term in known:
                scores += weighted_logs(term.weight, mixed(term, documents))
            return scores

        def row_of(term: QueryTerm, document: int) -> TermScore:
            row = likelihood.row(term, document)
            if term not in known:
                return row
            p_topics = float(by_topics[term][document])
            details = {**row.details, "p_own": row.p_document or 0.0, "p_topics": p_topics}
            floor = (1 - weight) * likelihood.floor(known[term], document)
            floor += weight * min(p_topics, in_folder[term])
            probability = float(mixed(term, np.array([document]))[0])
            return with_probability(replace(row, details=details), probability, floor)

        def explain(document: int) -> Breakdown:
            plain = likelihood.breakdown(document, [row_of(term, document) for term in terms])
            columns = ("weight", "tf", "p_own", "p_topics", "p_document")
            plain = plain.with_formula(_FORMULA, columns, _QUANTITIES)
            notes = [
                f"“{term.word}” is lent {' and '.join(topics.lenders(term, document))}."
                for term, flags in is_lent.items()
                if flags[document]
            ]
            if topics.rows[document] < 0:
                notes.append(_UNPLACED)
            if self.number("topics") >= snapshot.document_count:
                notes.append(_TOO_MANY)
            return replace(plain, notes=(*notes, *plain.notes))

        lent = map(np.flatnonzero, is_lent.values())
        return Scores(united(snapshot, [likelihood.holders(terms), *lent]), scores_of, explain)
