"""How often the documents hold a set of words, which need not be all the words of a stem."""

from collections import Counter

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_order import each_segment
from lmdesk.store.word_sets import WordSet, only, prefixed


def count_words(snapshot: Snapshot, words: WordSet) -> Occurrences:
    counts = np.zeros(snapshot.slots)

    def count(base: int, segment: Segment, live: Flags) -> None:
        counts[base : base + len(segment)] = _counted(segment, words.ids(segment)) * live

    each_segment(snapshot, count, snapshot.parts())
    return Occurrences.of(counts)


def count_in_names(snapshot: Snapshot, stem: str, prefix: str | None) -> Occurrences:
    """Of this stem, and of those with this prefix: names are kept as stems alone."""
    counts = np.zeros(snapshot.slots)
    for base, segment, live in snapshot.parts():
        terms = only(segment.terms, stem)
        if prefix is not None:
            terms = np.union1d(terms, prefixed(segment.terms, prefix))
        counts[base : base + len(segment)] = segment.names.summed(terms, len(segment)) * live
    return Occurrences.of(counts)


def commonest(snapshot: Snapshot, words: WordSet, limit: int, *, in_use: bool = True) -> list[str]:
    """The most frequent first. It is quicker without ``in_use``, but may name deleted words."""
    frequencies: Counter[str] = Counter()
    for _, segment, live in snapshot.parts():
        ids = words.ids(segment)
        counts = segment.word_frequencies[ids].astype(np.int64)
        for at in np.argsort(-counts, kind="stable")[:limit].tolist():
            if not in_use or live.all() or _is_in_use(segment, int(ids[at]), live):
                frequencies[segment.words[int(ids[at])]] += int(counts[at])
    return sorted(frequencies, key=lambda word: (-frequencies[word], word))[:limit]


def spelling(snapshot: Snapshot, words: WordSet) -> str | None:
    """One of the words, and a common one."""
    for _, segment, _ in snapshot.parts():
        if len(ids := words.ids(segment)):
            return segment.words[int(ids[np.argmax(segment.word_frequencies[ids])])]
    return None


def _is_in_use(segment: Segment, word: int, live: Flags) -> bool:
    """Whether a live document holds the word, and not only deleted ones."""
    holders = np.flatnonzero(segment.body.summed(segment.word_terms[[word]], len(segment)))
    deleted = segment.stream.positions(np.array([word]), holders[~live[holders]])
    return len(deleted) < int(segment.word_frequencies[word])


def _counted(segment: Segment, words: Integers) -> Floats:
    """Postings serve for a stem whose words are all wanted; for any other, the stream is read."""
    terms, wanted = np.unique(segment.word_terms[words], return_counts=True)
    is_whole = wanted == segment.words_per_term[terms]
    counts = segment.body.summed(terms[is_whole], len(segment))
    if not is_whole.all():
        split = terms[~is_whole]
        in_full = segment.body.summed(split, len(segment))
        forms = np.concatenate([segment.words_of_term(term) for term in split.tolist()])
        is_wanted = np.isin(forms, words)
        # Each form takes a pass, so the unwanted ones are counted instead if they are fewer.
        subtracts = 2 * np.count_nonzero(is_wanted) > len(forms)
        positions = segment.stream.positions(forms[is_wanted != subtracts], np.flatnonzero(in_full))
        found = np.bincount(segment.stream.documents_at(positions), minlength=len(segment))
        counts += in_full - found if subtracts else found
    return counts
