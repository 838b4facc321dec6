"""``like:``, which stands for the words that most set a document apart."""

import math
from collections import Counter
from collections.abc import Set
from itertools import islice

from lmdesk.query.syntax import quoted
from lmdesk.query.terms import QueryTerm
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument

_CONSIDERED = 250
_CHOSEN = 25


def like_query(id_: str) -> str:
    return f"like:{quoted(id_)}"


def telling_terms(snapshot: Snapshot, document: int, stop_words: Set[str]) -> list[QueryTerm]:
    """By (1 + ln tf)·idf, among its commonest terms that another document also holds."""
    stored = StoredDocument(snapshot, document)
    frequencies: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for word_id, count in islice(stored.word_counts(), 8 * _CONSIDERED):
        word = stored.word(word_id)
        if word not in stop_words and not word.isdecimal():
            term = stored.term_of(word_id)
            frequencies[term] += count
            spellings.setdefault(term, word)
    merits = {}
    for term, tf in frequencies.most_common(_CONSIDERED):
        df = len(snapshot.occurrences(term, with_names=False)[0].documents)
        if df > 1:
            merits[term] = (1 + math.log(tf)) * math.log((snapshot.document_count + 1) / df)
    best = sorted(merits, key=merits.__getitem__, reverse=True)[:_CHOSEN]
    return [
        QueryTerm(term, spellings[term], round(merits[term] / merits[best[0]], 3)) for term in best
    ]
