"""The vector-space model, with its weights named in SMART's letters.

As in Manning, Raghavan and Schütze, "Introduction to Information Retrieval" (2008), figure 6.15.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.errors import UsageError
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, in_bodies, not_in_folder, united
from lmdesk.ranking.base.parameters import FreeText, Parameter, Scale, Value, fraction
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.derived.cache_rows import by_slot
from lmdesk.ranking.explain.explanation import Breakdown, Layout, Quantity, TermScore
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import Entries, FolderCounts
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import text_sizes


def _logarithmic(tf: Floats) -> Floats:
    # Only a query has counts below one, and they must not turn negative.
    return np.where(tf < 1, tf, 1 + np.log10(tf.clip(1)))


# From the counts, and the largest and the average count of their documents.
_TF: Mapping[str, Callable[[Floats, Floats, Floats], Floats]] = {
    "n": lambda tf, largest, average: tf,
    "l": lambda tf, largest, average: _logarithmic(tf),
    "a": lambda tf, largest, average: 0.5 + 0.5 * tf / largest,
    "b": lambda tf, largest, average: np.ones_like(tf),
    "L": lambda tf, largest, average: _logarithmic(tf) / _logarithmic(average),
}
_DF: Mapping[str, Callable[[Floats, int], Floats]] = {
    "n": lambda df, documents: np.ones_like(df),
    "t": lambda df, documents: np.log10(documents / df),
    "p": lambda df, documents: np.log10(((documents - df) / df).clip(1)),
}
_SIDE = f"[{''.join(_TF)}][{''.join(_DF)}][ncub]"
_ACCEPTED = (
    "three letters for documents, a dot, and three for the query: n, l, a, b or L for tf; "
    "n, t or p for df; n, c, u or b for normalisation"
)
LAYOUT = Layout(
    ("tf", "df", "query_weight", "document_weight"),
    "document_weight",
    "{tf_weight}·{df_weight} / {norm}",
    "{query_weight}·{document_weight}",
    {
        "query_weight": Quantity("q(w)", "The word's weight in the query, by the last 3 letters."),
        "document_weight": Quantity("d(w)", "Its weight in this document, by the first 3 letters."),
        "tf_weight": Quantity("tf part", "The count, as the first letter weighs it."),
        "df_weight": Quantity("df part", "The word's rarity, as the second letter weighs it."),
        "norm": Quantity("norm", "What the third letter divides this document's weights by."),
    },
)


def _read_scheme(text: str) -> str:
    scheme = text.lower() if text.isupper() else text
    if not re.fullmatch(rf"{_SIDE}\.{_SIDE}", scheme):
        raise UsageError(f"scheme cannot be “{text}”; it takes {_ACCEPTED}, as in lnc.ltc.")
    return scheme


_SCHEME = Parameter(
    "scheme",
    "scheme",
    "lnc.ltc",
    "How words are weighted in documents and in the query, in SMART's letters. The letter u brings "
    "the key slope, and b as a third letter the key power.",
    text=FreeText(_ACCEPTED, _read_scheme),
)
_WHOLE = Parameter(
    "whole",
    "whole",
    "false",
    "like: stands for all of a file and not its 25 most telling words, so the score is the cosine "
    "of two files. Both are weighted by the scheme's first three letters.",
    choices=("false", "true"),
)
_NORMALISER_KEYS = {
    "u": fraction("slope", "slope", 0.2, "How much the letter u marks down a varied document."),
    "b": Parameter(
        "power", "power", 0.5, "The letter b divides by the size to this power.", Scale(0, 1), 0, 1
    ),
}


def smart_keys(given: Mapping[str, Value]) -> tuple[Parameter, ...]:
    scheme = str(given.get("scheme", _SCHEME.default))
    brought = [key for letter, key in _NORMALISER_KEYS.items() if letter in scheme[2::4]]
    return _SCHEME, *brought, _WHOLE


def _measure(
    snapshot: Snapshot, report: FractionReporter, tf_letter: int, df_letter: int
) -> dict[str, Array]:
    folder, largest = FolderCounts(snapshot), np.zeros(snapshot.slots)
    for entries in folder.entries(stage(report, 0, 0.3)):
        np.maximum.at(largest, entries.documents, entries.counts)
    averages = snapshot.lengths / snapshot.distinct.clip(1)
    rarity = _DF[chr(df_letter)](folder.df.astype(np.float64), snapshot.document_count)

    def squares(entries: Entries) -> Floats:
        documents, terms, tf = entries
        return (
            _TF[chr(tf_letter)](tf, largest[documents], averages[documents]) * rarity[terms]
        ) ** 2

    norms = np.sqrt(folder.summed(squares, stage(report, 0.3, 1)))
    distinct = snapshot.distinct[snapshot.in_id_order]
    return {
        "largest": largest[snapshot.in_id_order],
        "norms": norms,
        "norm_of_a_term": np.array([np.sqrt((norms**2).sum() / max(1, distinct.sum()))]),
    }


VECTOR_LENGTHS = CacheKind(
    "vector-lengths", "Measuring each file's vector", _measure, has_rows=True
)


class VectorSpace:
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self.snapshot = snapshot = collection.snapshot
        self.values = values
        self.letters, self._query_letters = str(values["scheme"]).split(".")
        tf, df, normaliser = tuple(self.letters)
        self._averages = self._largest = snapshot.lengths.clip(1) / snapshot.distinct.clip(1)
        self._pivot = snapshot.total(snapshot.distinct) / max(1, snapshot.document_count) or 1
        lengths = np.ones(snapshot.slots)
        if tf == "a" or normaliser == "c":
            cached = collection.caches.get(VECTOR_LENGTHS.of(ord(tf), ord(df)))
            guesses = np.sqrt(snapshot.distinct) * cached.arrays["norm_of_a_term"][0]
            lengths = by_slot(cached, cached.arrays["norms"], guesses)
            self._largest = by_slot(cached, cached.arrays["largest"], np.sqrt(snapshot.lengths))
        self.norms = self._norm(normaliser, lengths, snapshot.distinct, text_sizes(snapshot))

    def score(self, query: Query) -> Scores:
        snapshot = self.snapshot
        bodies = {term: in_bodies(snapshot, term) for term in query.terms}
        known = [term for term, body in bodies.items() if len(body.documents)]
        df = np.array([len(bodies[term].documents) for term in known], np.float64)
        weights = self._query_weights(
            np.array([term.weight for term in known], np.float64), df, query
        )
        rarities = self.df_weights(df)
        factors = dict(
            zip(known, zip(weights.tolist(), rarities.tolist(), strict=True), strict=True)
        )
        scores = np.zeros(snapshot.slots)
        for term, (weight, rarity) in factors.items():
            documents, tf = bodies[term]
            own = self.tf_weights(tf, documents) * rarity / self.norms[documents]
            np.add.at(scores, documents, weight * own)

        def explain(document: int) -> Breakdown:
            rows, at, norm = [], np.array([document]), float(self.norms[document])
            for term, body in bodies.items():
                if term not in factors:
                    rows.append(not_in_folder(term))
                    continue
                (weight, rarity), tf = factors[term], counts_at(body, at)
                tf_weight = float(self.tf_weights(tf, at)[0]) if tf[0] else 0.0
                own = tf_weight * rarity / norm
                details = {"df": len(body.documents), "tf_weight": tf_weight, "df_weight": rarity}
                details |= {"query_weight": weight, "document_weight": own}
                row = TermScore(term.term, term.word, term.weight, int(tf[0]), details=details)
                rows.append(replace(row, contribution=weight * own, gain=weight * own))
            constants = {"norm": norm, "length": float(snapshot.lengths[document])}
            return Breakdown(tuple(rows), (), constants, LAYOUT)

        holders = united(snapshot, (body.documents for body in bodies.values()))
        return Scores(holders, scores.take, explain)

    def tf_weights(self, tf: Floats, documents: Integers) -> Floats:
        return _TF[self.letters[0]](tf, self._largest[documents], self._averages[documents])

    def df_weights(self, df: Floats) -> Floats:
        return _DF[self.letters[1]](df, self.snapshot.document_count)

    def _query_weights(self, counts: Floats, df: Floats, query: Query) -> Floats:
        if not counts.any():
            return counts
        tf_letter, df_letter, normaliser = tuple(self._query_letters)
        weights = _TF[tf_letter](counts, counts.max(keepdims=True), counts.mean(keepdims=True))
        weights = weights * _DF[df_letter](df, self.snapshot.document_count)
        size = len(query.text.encode("utf-8", "surrogatepass"))
        length, distinct, sizes = np.array([[np.linalg.norm(weights)], [len(counts)], [size]])
        return weights / self._norm(normaliser, length, distinct, sizes)

    def _norm(self, letter: str, lengths: Floats, distinct: Floats, sizes: Floats) -> Floats:
        if letter == "u":
            # Singhal, Buckley and Mitra, "Pivoted document length normalization" (1996).
            slope = float(self.values["slope"])
            return (1 - slope) * self._pivot + slope * distinct
        if letter == "b":
            return sizes.clip(1) ** float(self.values["power"])
        # A vector of zeros has no direction, and stays as it is.
        return np.where(lengths > 0, lengths, 1.0) if letter == "c" else np.ones_like(lengths)
