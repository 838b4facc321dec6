"""Synthetic queries, each made of a few words of one document, which is then the right answer.

After Azzopardi, de Rijke and Balog, "Building simulated queries for known-item topics" (2007):
words are drawn by their count in the document times their rarity in the folder. No noise is added.
"""

import math
from collections import Counter

import numpy as np

from lmdesk.errors import UsageError
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.evaluation.topics import Topic
from lmdesk.ranking.base.collection import Collection
from lmdesk.reporting import Reporter
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument

DEFAULT_COUNT = 200
_FEWEST_WORDS, _MOST_WORDS = 2, 5
# Rarity takes a look-up for each word, so it weighs only a sample, which is drawn by count.
_WORDS_WEIGHED = 40
_LONGEST_WORD = 24


def known_items(collection: Collection, count: int, progress: Reporter, seed: int = 0) -> QuerySet:
    """At most one query a document. The same documents and seed give the same queries."""
    snapshot, stops = collection.snapshot, collection.analyzer.stop_words
    random = np.random.default_rng(seed)
    topics: list[Topic] = []
    judgments = {}
    for document in random.permutation(snapshot.in_id_order).tolist():
        if len(topics) == count:
            break
        progress("Making up queries", len(topics) / count)
        if words := _drawn_words(snapshot, document, stops, random):
            topics.append(Topic(str(len(topics) + 1), " ".join(words)))
            # No model can tell a file from its copy.
            copies = np.flatnonzero(
                snapshot.live & (snapshot.metadata.digests == snapshot.metadata.digests[document])
            )
            judgments[topics[-1].id] = dict.fromkeys(map(snapshot.id_of, copies.tolist()), 1)
    if not topics:
        raise UsageError(
            "No indexed document has enough words to make a query of; let indexing finish, or "
            "test on queries of your own."
        )
    return QuerySet("synthetic", topics, judgments)


def _drawn_words(
    snapshot: Snapshot, document: int, stops: frozenset[str], random: np.random.Generator
) -> list[str]:
    stored = StoredDocument(snapshot, document)
    word_ids = stored.word_ids()
    sample = random.choice(word_ids, min(len(word_ids), 4 * _WORDS_WEIGHED), replace=False)
    counts: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for word_id in sample.tolist():
        word = stored.word(word_id)
        if word not in stops and len(word) <= _LONGEST_WORD and _is_memorable(word):
            term = stored.term_of(word_id)
            spellings.setdefault(term, word)
            counts[term] += 1
            if counts.total() == _WORDS_WEIGHED:
                break
    if len(counts) < _FEWEST_WORDS:
        return []
    weights = np.array([count * _rarity(snapshot, term) for term, count in counts.items()])
    length = min(len(counts), int(random.integers(_FEWEST_WORDS, _MOST_WORDS + 1)))
    chosen = random.choice(len(counts), length, replace=False, p=weights / weights.sum())
    words = list(spellings.values())
    return [words[at] for at in chosen.tolist()]


def _is_memorable(word: str) -> bool:
    """Not a number, and not a single Latin letter."""
    return not word[0].isdecimal() and (len(word) > 1 or not word.isascii())


def _rarity(snapshot: Snapshot, term: str) -> float:
    body, _ = snapshot.occurrences(term, with_names=False)
    return math.log((snapshot.document_count + 1) / len(body.documents))
