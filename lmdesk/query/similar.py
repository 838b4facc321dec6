"""``like:``, which stands for the words that most set a document apart."""

import math
from collections import Counter
from collections.abc import Set

import numpy as np

from lmdesk.query.syntax import quoted
from lmdesk.query.terms import QueryTerm
from lmdesk.store.snapshot import Snapshot

_CONSIDERED = 250
_CHOSEN = 25


def like_query(id_: str) -> str:
    return f"like:{quoted(id_)}"


def telling_terms(snapshot: Snapshot, document: int, stop_words: Set[str]) -> list[QueryTerm]:
    """By (1 + ln tf)·idf, among its commonest terms that another document also holds."""
    segment, number = snapshot.locate(document)
    word_ids, counts = np.unique(segment.stream.word_ids(number, number + 1), return_counts=True)
    frequencies: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for at in np.argsort(-counts, kind="stable")[: 8 * _CONSIDERED].tolist():
        word = segment.words[int(word_ids[at])]
        if word not in stop_words and not word.isdecimal():
            term = segment.terms[int(segment.word_terms[word_ids[at]])]
            frequencies[term] += int(counts[at])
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
