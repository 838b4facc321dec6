"""How often the documents hold a set of words, which need not be all the words of a stem."""

from collections import Counter

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.store.fields import BODY, Field, FieldName
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_order import each_segment
from lmdesk.store.word_sets import WordSet, only, prefixed, with_stem
from lmdesk.text.analyzer import Stems, stem_in


def count_words(snapshot: Snapshot, words: WordSet) -> Occurrences:
    counts = np.zeros(snapshot.slots)

    def count(base: int, segment: Segment, live: Flags) -> None:
        counts[base : base + len(segment)] = _counted(segment, words.ids(segment)) * live

    each_segment(snapshot, count, list(snapshot.parts()))
    return Occurrences.of(counts)


def count_in_field(snapshot: Snapshot, words: WordSet, field: FieldName) -> Occurrences:
    """For names and folders, which are short enough to read whole."""
    counts = np.zeros(snapshot.slots)
    for base, segment, live in snapshot.parts(unread=True):
        stream, ids = segment.fields[field].stream, words.ids(segment)
        if len(ids := ids[stream.frequencies[ids] > 0]):
            found = stream.documents_at(stream.positions(ids, np.flatnonzero(live)))
            counts[base : base + len(segment)] = np.bincount(found, minlength=len(segment))
    return Occurrences.of(counts)


def count_in_names(snapshot: Snapshot, stem: Stems, prefix: str | None) -> Occurrences:
    """Of this stem, and of those with this prefix, with the name proper counting twice."""
    counts = np.zeros(snapshot.slots)
    for base, segment, live in snapshot.parts(unread=True):
        terms = only(segment.terms, stem_in(stem, segment.language))
        if prefix is not None:
            terms = np.union1d(terms, prefixed(segment.terms, prefix))
        counts[base : base + len(segment)] = (
            segment.names.postings.summed(terms, len(segment)) * live
        )
    return Occurrences.of(counts)


def commonest(snapshot: Snapshot, words: WordSet, limit: int, field: FieldName = BODY) -> list[str]:
    """Those that live documents hold, the most frequent first."""
    frequencies: Counter[str] = Counter()
    for _, segment, live in snapshot.parts(unread=True):
        ids, own = words.ids(segment), segment.fields[field]
        best = _most_frequent(ids, own.frequencies, limit)
        in_use = (_is_in_use(own, one, int(segment.word_terms[one]), live) for one in best)
        if not (live.all() or all(in_use)):
            # This reads every deleted document, so it is done only where it matters.
            best = _most_frequent(ids, own.live_frequencies(live), limit)
        frequencies.update({segment.words[word]: count for word, count in best.items()})
    return sorted(frequencies, key=lambda word: (-frequencies[word], word))[:limit]


def spelling(snapshot: Snapshot, stem: str) -> str:
    """A common word that has this stem, or else the stem itself."""
    words = with_stem(stem)
    for _, segment, _ in snapshot.parts():
        if len(ids := words.ids(segment)):
            return segment.words[int(ids[np.argmax(segment.body.frequencies[ids])])]
    return stem


def _most_frequent(words: Integers, frequencies: Integers, limit: int) -> dict[int, int]:
    counts = frequencies[words].astype(np.int64)
    best = np.argsort(-counts, kind="stable")[: min(limit, np.count_nonzero(counts))]
    return dict(zip(words[best].tolist(), counts[best].tolist(), strict=True))


def _is_in_use(field: Field, word: int, term: int, live: Flags) -> bool:
    """Whether a live document holds the word, and not only deleted ones."""
    deleted = np.flatnonzero(field.postings.holders(np.array([term]), len(live)) & ~live)
    return len(field.stream.positions(np.array([word]), deleted)) < int(field.frequencies[word])


def _flags(places: Integers, size: int) -> Flags:
    flags = np.zeros(size, np.bool_)
    flags[places] = True
    return flags


def _counted(segment: Segment, words: Integers) -> Floats:
    """Postings serve for a stem whose words are all wanted; for any other, the stream is read."""
    terms, wanted = np.unique(segment.word_terms[words], return_counts=True)
    is_whole = wanted == segment.words_per_term[terms]
    counts = segment.body.postings.summed(terms[is_whole], len(segment))
    if not is_whole.all():
        split = terms[~is_whole]
        in_full = segment.body.postings.summed(split, len(segment))
        forms = _flags(split, len(segment.terms)).take(segment.word_terms).nonzero()[0]
        is_wanted = _flags(words, len(segment.words)).take(forms)
        # Each form takes a pass, so the unwanted ones are counted instead if they are fewer.
        subtracts = 2 * np.count_nonzero(is_wanted) > len(forms)
        positions = segment.body.stream.positions(
            forms[is_wanted != subtracts], np.flatnonzero(in_full)
        )
        found = np.bincount(segment.body.stream.documents_at(positions), minlength=len(segment))
        counts += in_full - found if subtracts else found
    return counts
