"""A document scores as its best window of words does.

Liu and Croft, "Passage retrieval based on language models" (2002), with the window smoothed by its
document. Every window is tried, not only half-overlapping ones: the best begins at a query word.
"""

from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity, TermScore
from lmdesk.ranking.language_models.likelihood import (
    Likelihood,
    QueryLikelihood,
    weighted_logs,
    with_probability,
)
from lmdesk.ranking.language_models.positions import Positions
from lmdesk.store.word_order import DOCUMENT_SHIFT

_FORMULA = "{focus}·{passage_tf}/{passage_length} + (1 − {focus})·{p_whole}"
_QUANTITIES = {
    "passage_tf": Quantity("tfₚ", "How often the word is in the best passage."),
    "passage_length": Quantity("|p|", "The number of words in the passage."),
    "p_whole": Quantity("P(w|d)", "The word's smoothed probability in the whole document."),
    "p_document": Quantity("P(w|p)", "Its probability in the passage, smoothed with the document."),
}


class _Passages:
    """The best window of each document.

    ``starts`` has the packed position of each document's best window, or −1.
    """

    def __init__(self, likelihood: Likelihood, size: int, focus: float) -> None:
        self._likelihood, self._size, self._focus = likelihood, size, focus
        self._known = likelihood.known(likelihood.query.terms)
        self._lengths = likelihood.snapshot.lengths.clip(1, size)
        self._positions = Positions(likelihood, [term for term, _ in self._known], 1)
        self.starts = np.full(likelihood.snapshot.slots, -1, np.int64)
        found = [self._positions.of(term.term) for term, _ in self._known]
        starts = np.sort(np.concatenate([np.empty(0, np.int64), *found]))
        if len(starts):
            self._choose(starts)

    def scores_of(self, documents: Integers) -> Floats:
        scores = self._window_scores(documents, self.starts[documents], np.arange(len(documents)))
        return scores + self._likelihood.prior_of(documents)

    def first_word(self, document: int) -> int:
        return max(0, int(self.starts[document]) - (document << DOCUMENT_SHIFT))

    def explain(self, document: int) -> Breakdown:
        likelihood, length = self._likelihood, int(self._lengths[document])
        plain = likelihood.breakdown(
            document, [self._row(t, document) for t in likelihood.query.terms]
        )
        columns = ("weight", "tf", "passage_tf", "p_whole", "p_document")
        plain = plain.with_formula(_FORMULA, columns, _QUANTITIES)
        # A window that would run off the end is moved back, which takes in no other query word.
        first = min(self.first_word(document), int(plain.constants["length"]) - length)
        where = f"The best passage is words {first + 1:,} to {first + length:,}."
        notes = [where] if self.starts[document] >= 0 else self._positions.notes(document)
        constants = {**plain.constants, "passage_length": length}
        return replace(plain, constants=constants, notes=(*notes, *plain.notes))

    def _choose(self, starts: Integers) -> None:
        is_first = np.diff(starts >> DOCUMENT_SHIFT, prepend=-1) != 0
        documents, owners = starts[is_first] >> DOCUMENT_SHIFT, np.cumsum(is_first) - 1
        scores = self._window_scores(documents, starts, owners)
        best = np.flatnonzero(
            scores == np.maximum.reduceat(scores, np.flatnonzero(is_first))[owners]
        )
        self.starts[documents] = starts[best[np.diff(owners[best], prepend=-1) != 0]]

    def _window_scores(self, documents: Integers, starts: Integers, owners: Integers) -> Floats:
        """``owners`` has the place among the documents of each window."""
        scores, lengths = np.zeros(len(starts)), self._lengths[documents][owners]
        for term, evidence in self._known:
            whole = self._likelihood.model.probabilities(evidence, documents)[owners]
            mixed = self._mixed(self._counts(term, starts) / lengths, whole)
            scores += weighted_logs(term.weight, mixed)
        return scores

    def _counts(self, term: QueryTerm, starts: Integers) -> Integers:
        positions = self._positions.of(term.term)
        counts = positions.searchsorted(starts + self._size) - positions.searchsorted(starts)
        return np.where(starts < 0, 0, counts)

    def _mixed(self, in_passage: Floats, in_document: Floats) -> Floats:
        return self._focus * in_passage + (1 - self._focus) * in_document

    def _row(self, term: QueryTerm, document: int) -> TermScore:
        row, evidence = self._likelihood.row(term, document), self._likelihood.evidence(term)
        if evidence is None or row.p_document is None:
            return row
        tf = int(self._counts(term, self.starts[[document]])[0])
        whole = np.array([row.p_document, self._likelihood.floor(evidence, document)])
        mixed = self._mixed(np.array([tf, 0]) / self._lengths[document], whole)
        details = {**row.details, "passage_tf": tf, "p_whole": row.p_document}
        return replace(with_probability(row, *mixed.tolist()), details=details)


class BestPassage(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        passages = _Passages(likelihood, int(self.number("size")), self.number("focus"))
        holders = likelihood.holders(likelihood.query.terms)
        return Scores(
            holders, passages.scores_of, passages.explain, best_passage=passages.first_word
        )
