"""The documents that feedback learns from, and their words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.display import counted
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.parameters import FreeText, Parameter, Scale, Value, count
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument
from lmdesk.store.word_counts import spelling
from lmdesk.text.folding import fold

# A long document is represented by its commonest terms.
_TERMS_OF_A_DOCUMENT = 250
# The last plus of a row of them separates, so that c++ can be named.
_SEPARATOR = re.compile(r"\+(?=[^+])|[\s,]+")


def _words_of(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, _SEPARATOR.split(fold(text)))))


WITHOUT = Parameter(
    "without",
    "without",
    "",
    "Terms that the model must not add to the query.",
    secondary=True,
    text=FreeText("words joined by +", lambda text: "+".join(_words_of(text))),
)
DOCS = count(
    "docs",
    10,
    "How many of the best hits to learn from, while none is marked relevant.",
    Scale(1, 50),
    1000,
)
TERMS = count("terms", 10, "How many terms to learn from them.", Scale(0, 50), 1000)


class Marks(NamedTuple):
    """The documents that the user marked relevant, and not, each in the order of their ids."""

    relevant: Integers
    not_relevant: Integers


class Sources(NamedTuple):
    """The documents that feedback learns from.

    ``scores`` are those of the first pass, or ``None`` if the user marked the documents.
    """

    documents: Integers
    scores: Floats | None

    @property
    def note(self) -> str:
        if self.scores is None:
            return f"Learned from {counted(len(self.documents), 'hit')} that you marked relevant."
        hits = f"best {len(self.documents):,} hits" if len(self.documents) > 1 else "best hit"
        return f"Learned from the {hits} of a first search. Mark hits to teach it yourself."


def marks_of(collection: Collection, query: Query) -> Marks:
    marks = collection.marks(query.text)
    ordered = np.array(sorted(marks, key=collection.snapshot.id_of), np.intp)
    is_relevant = np.array([marks[document] > 0 for document in ordered.tolist()], np.bool_)
    return Marks(ordered[is_relevant], ordered[~is_relevant])


def feedback_sources(collection: Collection, query: Query, first: Scores, most: int) -> Sources:
    """Those marked relevant, or else the best hits that are not marked otherwise."""
    marks = marks_of(collection, query)
    if len(marks.relevant):
        return Sources(marks.relevant, None)
    # A filter alone finds documents, but says nothing of which are best.
    hits = query.select(first.retrieved) if len(first.retrieved) else first.retrieved
    hits = hits[~collection.snapshot.flags(marks.not_relevant)[hits]]
    hits = hits[collection.snapshot.live[hits]]
    scores = first.of(hits)
    best = rank_order(collection.snapshot, hits, scores, most)
    best = best[scores[best] > -np.inf]
    return Sources(hits[best], scores[best])


def content_terms(collection: Collection, document: int) -> dict[str, int]:
    """With their counts, the commonest first. Stop words, numbers and lone letters are left out."""
    stored = StoredDocument(collection.snapshot, document)
    stops, found = collection.analyzer.of_language(stored.language).stop_stems, {}
    for term, tf in islice(stored.term_counts(), 8 * _TERMS_OF_A_DOCUMENT):
        if term not in stops and not term.isdecimal() and (len(term) > 1 or not term.isascii()):
            found[term] = tf
            if len(found) == _TERMS_OF_A_DOCUMENT:
                break
    return found


def best_terms(merits: Mapping[str, float], most: int) -> list[str]:
    """Rounded, so that equal merits stay equal whatever order they were summed in."""
    deserving = [term for term, merit in merits.items() if merit > 0]
    return sorted(deserving, key=lambda term: (-float(f"{merits[term]:.10g}"), term))[:most]


def unstruck(
    collection: Collection, values: Mapping[str, Value], terms: Iterable[str]
) -> list[str]:
    """The user may name a stem, or a word that has it."""
    words = _words_of(str(values["without"]))
    struck = {*words, *collection.analyzer.stems(words)}
    return [term for term in terms if term not in struck]


def new_term(snapshot: Snapshot, stem: str, weight: float) -> QueryTerm:
    return QueryTerm(stem, spelling(snapshot, stem), weight)


def with_added(scores: Scores, added: Sequence[QueryTerm]) -> Scores:
    """Says which terms are the model's own, in the scores and in each explanation."""
    stems = {term.term for term in added}

    def explain(document: int) -> Breakdown:
        plain = scores.explain(document)
        rows = (replace(row, is_added=True) if row.term in stems else row for row in plain.terms)
        return replace(plain, terms=tuple(rows))

    return replace(scores, explain=explain, added_terms=tuple(added))
